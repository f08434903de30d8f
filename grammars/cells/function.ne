# A cell's function. Negation binds tightest and or loosest. Between them, Liberty binds exclusive or tighter than and,
# and ABC's genlib the other way round. Operands side by side are a product.
# The tree is typed in src/formats/cells/function/parse.ts.

@preprocessor typescript
@{%
import { TYPES_ONLY } from '../../parsing/statement-parser.js';

const first = ([item]) => ({ before: null, item });
const append = (parts) => ({ before: parts[0], item: parts.at(-1) });
const literal = ([nots, atom, primes]) => ({ atom, isNegated: nots !== primes });
const inner = ([, sum]) => sum;
%}
@lexer TYPES_ONLY

Liberty -> Sum %end    {% id %}
Genlib  -> AbcSum %end {% id %}

Sum     -> Product {% first %} | Sum %or Product       {% append %}
Product -> Parity  {% first %} | Product %and:? Parity {% append %}
Parity  -> Literal {% first %} | Parity %xor Literal   {% append %}
Literal -> Nots Atom Primes {% literal %}
Atom    -> %name {% id %} | %lparen Sum %rparen {% inner %}

AbcSum     -> AbcParity  {% first %} | AbcSum %or AbcParity         {% append %}
AbcParity  -> AbcProduct {% first %} | AbcParity %xor AbcProduct    {% append %}
AbcProduct -> AbcLiteral {% first %} | AbcProduct %and:? AbcLiteral {% append %}
AbcLiteral -> Nots AbcAtom Primes {% literal %}
AbcAtom    -> %name {% id %} | %lparen AbcSum %rparen {% inner %}

# Each is whether there is an odd number.
Nots   -> null {% () => false %} | Nots %not     {% ([isOdd]) => !isOdd %}
Primes -> null {% () => false %} | Primes %prime {% ([isOdd]) => !isOdd %}
