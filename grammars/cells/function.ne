# A cell's function, as Liberty and genlib write it. Negation binds tightest, then exclusive or, then and, then or.
# Operands side by side are a product. The tree is typed in src/formats/cells/function/parse.ts.

@preprocessor typescript
@{%
import { TYPES_ONLY } from '../../parsing/statement-parser.js';

const first = ([item]) => ({ before: null, item });
const append = (parts) => ({ before: parts[0], item: parts.at(-1) });
%}
@lexer TYPES_ONLY

Function -> Sum %end {% id %}

Sum     -> Product {% first %} | Sum %or Product       {% append %}
Product -> Parity  {% first %} | Product %and:? Parity {% append %}
Parity  -> Literal {% first %} | Parity %xor Literal   {% append %}

Literal -> Nots Atom Primes {% ([nots, atom, primes]) => ({ atom, isNegated: nots !== primes }) %}
Atom    -> %name {% id %} | %lparen Sum %rparen {% ([, sum]) => sum %}

# Each is whether there is an odd number.
Nots   -> null {% () => false %} | Nots %not     {% ([isOdd]) => !isOdd %}
Primes -> null {% () => false %} | Primes %prime {% ([isOdd]) => !isOdd %}
