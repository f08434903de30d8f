# Structural Verilog, a statement at a time. verilog/parsing/parse.ts cuts a module into statements, and picks the
# start rule: Header, Item, or one of the pieces of a block. The trees are typed in syntax.ts.

@preprocessor typescript
@{%
import { TYPES_ONLY } from '../parsing/statement-parser.js';

const first = ([item]) => ({ before: null, item });
const append = (parts) => ({ before: parts[0], item: parts.at(-1) });
const second = (parts) => parts[1];

// Operators of one precedence make one flat node, so that nothing need recurse on the length of a chain.
const extend = (level) => ([left, operator, operand]) => {
  const isOpen = left.level === level;
  const rest = { before: isOpen ? left.rest : null, item: { operator, operand } };
  return { kind: 'chain', level, first: isOpen ? left.first : left, rest };
};
%}
@lexer TYPES_ONLY

# The head of a module or a primitive

Header -> (%module | %primitive) %name HeaderParameters:? HeaderPorts:? %semicolon %end
                                        {% ([, , parameters, ports]) => ({ parameters: parameters ?? [], ports: ports ?? [] }) %}

HeaderParameters -> %hash %lparen Settings:? %rparen
                                        {% ([, , settings]) => settings %}
HeaderPorts -> %lparen Ports %rparen    {% second %}

Ports -> Port {% first %} | Ports %comma Port {% append %}
Port ->
    %name                               {% ([name]) => ({ name }) %}
  | null                                {% () => ({ nets: null }) %}
  | %name Select                        {% ([name, select]) => ({ nets: { kind: 'reference', name, select } }) %}
  | Concatenation                       {% ([nets]) => ({ nets }) %}
  | PortType %name Initial:?            {% ([type, name, value]) => ({ name, type, value }) %}
  | %dot %name %lparen Expression:? %rparen
                                        {% ([, name, , nets]) => ({ name, nets }) %}

# In a module

Item -> Statement %semicolon %end       {% id %}
Statement ->
    (PortType | NetType) Declarators    {% ([[type], declarators]) => ({ kind: 'declaration', type, declarators }) %}
  | FirstSetting MoreSettings:?         {% ([head, more]) => ({ kind: 'parameters', head, more: more ?? [] }) %}
  | %defparam Overrides                 {% ([, overrides]) => ({ kind: 'defparam', overrides }) %}
  | %assign Strengths:? Hash:? Assignments
                                        {% ([, strengths, delays, assignments]) => ({ kind: 'assign', strengths, delays, assignments }) %}
  | (%gate | %pull | %name) Strengths:? %unset:? Hash:? Instances
                                        {% ([[type], strengths, unset, parameters, instances]) =>
                                           ({ kind: 'instances', type, strengths, unset, parameters: parameters ?? [], instances }) %}
  # What readSpecify leaves of a timing check.
  | %delayed Primary Primary            {% ([, target, value]) => ({ kind: 'delayed', assignment: { target, value } }) %}

PortType -> %direction Net:? %signed:? Range:?
                                        {% ([direction, net, signed, range]) => ({ direction, net, signed, range }) %}
NetType  -> Net Strengths:? %signed:? Range:? Hash:?
                                        {% ([net, strengths, signed, range, delays]) => ({ net, strengths, signed, range, delays }) %}
Net      -> %net {% id %} | %supply {% id %}
Range    -> %lbracket Expression %colon Expression %rbracket
                                        {% ([, left, , right]) => ({ left, right }) %}

Strengths -> %lparen Strength (%comma Strength):? %rparen
                                        {% ([, one, more]) => (more ? [one, more[1]] : [one]) %}
Strength  -> %strength {% id %} | %supply {% id %}

Declarators -> Declarator {% first %} | Declarators %comma Declarator {% append %}
Declarator  -> %name Range:? Initial:?  {% ([name, array, value]) => ({ name, array, value }) %}
Initial     -> %equals Expression       {% second %}

MoreSettings  -> %comma Settings        {% second %}
Settings      -> Setting {% first %} | Settings %comma Setting {% append %}
Setting       -> FirstSetting {% id %} | %name Initial {% ([name, value]) => ({ name, value }) %}
FirstSetting  -> ParameterType %name Initial
                                        {% ([type, name, value]) => ({ type, name, value }) %}
ParameterType -> %parameter DataType:? %signed:? Range:?
                                        {% ([keyword, data, signed, range]) => ({ keyword, data, signed, range }) %}
DataType      -> (%integer | %real_ | %net | %name)
                                        {% ([[word]]) => word %}

Overrides -> Override {% first %} | Overrides %comma Override {% append %}
Override  -> Path %name Initial         {% ([path, name, value]) => ({ path, name, value }) %}
Path      -> %name %dot {% first %} | Path %name %dot {% ([before, item]) => ({ before, item }) %}

Assignments -> Assignment {% first %} | Assignments %comma Assignment {% append %}
Assignment  -> Primary Initial          {% ([target, value]) => ({ target, value }) %}

Instances -> Instance {% first %} | Instances %comma Instance {% append %}
Instance  -> Label:? %lparen Arguments %rparen
                                        {% ([label, at, args]) => ({ ...label, at, args }) %}
Label     -> %name Range:?              {% ([label, array]) => ({ label, array }) %}

Arguments -> Argument {% first %} | Arguments %comma Argument {% append %}
Argument ->
    Typical:?                           {% ([value]) => ({ value }) %}
  | %dot %name %lparen Typical:? %rparen
                                        {% ([, name, , value]) => ({ name, value }) %}
  | %dot %name                          {% ([, name]) => ({ name, value: { kind: 'reference', name } }) %}
  | %dot %times                         {% ([, wildcard]) => ({ wildcard, value: null }) %}

# Delays and parameters are written alike.
Hash ->
    %hash %number                       {% ([, digits]) => [{ value: { kind: 'number', digits } }] %}
  | %hash %real                         {% ([, text]) => [{ value: { kind: 'text', text } }] %}
  | %hash %name                         {% ([, name]) => [{ value: { kind: 'reference', name } }] %}
  | %hash %lparen Arguments %rparen     {% ([, , args]) => args %}
Typical ->
    Expression                          {% id %}
  | Expression %colon Expression %colon Expression
                                        {% ([, , typical]) => typical %}

# The pieces of an always or an initial block

Sensitivity -> %at %lparen Events %rparen %end
                                        {% ([, , events]) => events %}
Events  -> Event {% first %} | Events (%gate | %comma) Event {% append %}
Event   -> %edge:? Primary              {% ([edge, of]) => ({ edge, of }) %}
Test    -> %if_ %lparen Expression %rparen %end
                                        {% ([, , test]) => test %}
Update  -> Primary (%le | %equals) Hash:? Expression %semicolon %end
                                        {% ([target, [operator], delays, value]) => ({ kind: 'update', target, operator, delays, value }) %}

# Expressions, from the loosest operator to the tightest

Expression ->
    Either                              {% id %}
  | Cases Either                        {% ([cases, otherwise]) => ({ kind: 'conditional', cases, otherwise }) %}
Cases -> Case {% first %} | Cases Case {% append %}
Case  -> Either %question Expression %colon
                                        {% ([test, at, value]) => ({ test, at, value }) %}

Either   -> Both {% id %}     | Either %barbar Both            {% extend('either') %}
Both     -> Or {% id %}       | Both %ampamp Or                {% extend('both') %}
Or       -> Xor {% id %}      | Or %bar Xor                    {% extend('or') %}
Xor      -> And {% id %}      | Xor %caret And                 {% extend('xor') %}
And      -> Equality {% id %} | And %amp Equality              {% extend('and') %}
Equality -> Order {% id %}    | Equality %equality Order       {% extend('equality') %}
Order    -> Shift {% id %}    | Order OrderOperator Shift      {% extend('order') %}
Shift    -> Sum {% id %}      | Shift %shift Sum               {% extend('shift') %}
Sum      -> Product {% id %}  | Sum %sign Product              {% extend('sum') %}
Product  -> Power {% id %}    | Product %times Power           {% extend('product') %}
Power    -> Unary {% id %}    | Power %power Unary             {% extend('power') %}

OrderOperator -> %order {% id %} | %le {% id %}

Unary ->
    Primary                             {% id %}
  | (%prefix | %amp | %bar | %caret | %sign) Unary
                                        {% ([[operator], operand]) => ({ kind: 'unary', operator, operand }) %}

Primary ->
    %name Select:?                      {% ([name, select]) => ({ kind: 'reference', name, select }) %}
  | %number                             {% ([digits]) => ({ kind: 'number', digits }) %}
  | %number:? %based                    {% ([size, digits]) => ({ kind: 'number', size, digits }) %}
  | (%real | %string)                   {% ([[text]]) => ({ kind: 'text', text }) %}
  | %lparen Expression %rparen          {% second %}
  | Concatenation                       {% id %}
  | %lbrace Expression Concatenation %rbrace
                                        {% ([at, count, { parts }]) => ({ kind: 'concatenation', at, count, parts }) %}
  | %system %lparen Expression %rparen  {% ([name, , operand]) => ({ kind: 'call', name, operand }) %}

Select ->
    %lbracket Expression %rbracket      {% ([, left]) => ({ left }) %}
  | %lbracket Expression (%colon | %span) Expression %rbracket
                                        {% ([, left, [mark], right]) => ({ left, mark, right }) %}

Concatenation -> %lbrace Expressions %rbrace
                                        {% ([at, parts]) => ({ kind: 'concatenation', at, parts }) %}
Expressions -> Expression {% first %} | Expressions %comma Expression {% append %}
