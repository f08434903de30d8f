// The plain way to get exact answers: hands a whole Boolean netlist to Z3, and asks for its consequences.
import { readFileSync } from 'node:fs';
import { init } from 'z3-solver';

const { signals, gates, given } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const { Z3 } = await init();
const context = Z3.mk_context(Z3.mk_config());
const solver = Z3.mk_solver_for_logic(context, Z3.mk_string_symbol(context, 'QF_FD'));
Z3.solver_inc_ref(context, solver);

const bool = Z3.mk_bool_sort(context);
const terms = new Map(signals.map((name) => [name, Z3.mk_const(context, Z3.mk_string_symbol(context, name), bool)]));
const not = (term) => Z3.mk_not(context, term);
for (const { type, output, inputs } of gates) {
  const pins = inputs.map((name) => terms.get(name));
  let value = /^N?OR$/.test(type) ? Z3.mk_or(context, pins) : Z3.mk_and(context, pins);
  if (type.startsWith('X')) value = pins.reduce((a, b) => Z3.mk_xor(context, a, b));
  Z3.solver_assert(
    context,
    solver,
    Z3.mk_eq(context, terms.get(output), type.includes('N') && type !== 'AND' ? not(value) : value),
  );
}
for (const [name, value] of given) Z3.solver_assert(context, solver, value ? terms.get(name) : not(terms.get(name)));

const [assumptions, variables, consequences] = [0, 1, 2].map(() => {
  const vector = Z3.mk_ast_vector(context);
  Z3.ast_vector_inc_ref(context, vector);
  return vector;
});
for (const term of terms.values()) Z3.ast_vector_push(context, variables, term);
await Z3.solver_get_consequences(context, solver, assumptions, variables, consequences);
console.log(Z3.ast_vector_to_string(context, consequences));
process.exit(0);
