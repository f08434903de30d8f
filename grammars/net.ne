# The .net language, a statement at a time. src/formats/net/parse.ts cuts a file into statements, follows its
# braces, and picks the start rule: Declaration, Statement, LogicItem or Row. The trees are typed in syntax.ts.

@preprocessor typescript
@{%
import { unchain } from '../parsing/shape.js';
import { TYPES_ONLY } from '../parsing/statement-parser.js';

const first = ([item]) => ({ before: null, item });
const append = (parts) => ({ before: parts[0], item: parts.at(-1) });
%}
@lexer TYPES_ONLY

# At the top of a file

Declaration ->
    %import_ %quoted %end               {% ([, path]) => ({ kind: 'import', path }) %}
  | %logic %name %end                   {% ([, name]) => ({ kind: 'use', name }) %}
  | %logic %name %lbrace %end           {% ([, name]) => ({ kind: 'logic', name }) %}
  | %domain %name %lbrace %end          {% ([, name]) => ({ kind: 'domain', name }) %}
  | %relation %name %lparen Columns %rparen %lbrace %end
                                        {% ([, name, , columns]) => ({ kind: 'relation', name, columns: unchain(columns) }) %}
  | %circuit %name %lparen Ports:? %rparen %lbrace %end
                                        {% ([, name, , ports]) => ({ kind: 'circuit', name, ports: unchain(ports) }) %}
  | %circuit %name %lparen Ports:? %arrow Ports:? %rparen %lbrace %end
                                        {% ([, name, , ports, , outputs]) =>
                                           ({ kind: 'circuit', name, ports: unchain(ports), outputs: unchain(outputs) }) %}

Columns -> Column {% first %} | Columns %comma Column {% append %}
Column  -> %name Typed:?                {% ([name, domain]) => ({ name, domain }) %}

Ports   -> Port {% first %} | Ports %comma Port {% append %}
Port    -> %name Index:? Typed:?        {% ([name, width, domain]) => ({ name, width, domain }) %}

Typed   -> %colon %name                 {% ([, name]) => name %}
Index   -> %lbracket %numeral %rbracket {% ([, index]) => index %}

# In a circuit

Statement ->
    Label:? References %equals Expression %end
                                        {% ([label, targets, , value]) => ({ label, targets: unchain(targets), value }) %}
  | Label:? Call %end                   {% ([label, value]) => ({ label, targets: [], value }) %}

Label -> %name %colon                   {% id %}

Expressions -> Expression {% first %} | Expressions %comma Expression {% append %}
Expression ->
    Reference                           {% id %}
  | Call                                {% id %}
  | (%numeral | %quoted)                {% ([[value]]) => ({ kind: 'constant', value }) %}

Call -> %name %lparen Expressions:? %rparen
                                        {% ([name, , args]) => ({ kind: 'call', name, args: unchain(args) }) %}

References -> Reference {% first %} | References %comma Reference {% append %}
Reference ->
    %name                               {% ([name]) => ({ kind: 'reference', name }) %}
  | %name Index                         {% ([name, index]) => ({ kind: 'reference', name, from: index, to: index }) %}
  | %name %lbracket %numeral %colon %numeral %rbracket
                                        {% ([name, , from, , to]) => ({ kind: 'reference', name, from, to }) %}

# In a logic

LogicItem ->
    %values Values %end                 {% ([keyword, values]) => ({ kind: 'values', keyword, values: unchain(values) }) %}
  | %false_ Value %end                  {% ([, value]) => ({ kind: 'false', value }) %}
  | %true_ Value %end                   {% ([, value]) => ({ kind: 'true', value }) %}
  | %alias Value %equals Value %end     {% ([, alias, , value]) => ({ kind: 'alias', alias, value }) %}
  | %gate %name %lparen Pins:? %arrow %name %rparen %lbrace %end
                                        {% ([, name, , inputs, , output]) =>
                                           ({ kind: 'gate', name, pins: [...unchain(inputs), output] }) %}

Pins -> %name {% first %} | Pins %comma %name {% append %}

# In a domain, a relation or a gate

Row    -> Values %end                   {% ([values]) => unchain(values) %}
Values -> Value {% first %} | Values %comma:? Value {% append %}
Value  -> (%name | %numeral | %symbol | %quoted)
                                        {% ([[value]]) => value %}
