import type { Signal } from '../../../netlist/module.js';
import type { Control, Load } from '../../../netlist/register.js';
import { assuming } from '../../../source/assumption.js';
import type { Notes } from '../../linking/notes.js';
import { numberOf } from '../expressions/bits.js';
import type { Expressions } from '../expressions/expressions.js';
import { notStructural } from '../refusals.js';
import { EMPTY_BLOCK, type Expression, type ProceduralStatement, type Process, updatesIn } from '../syntax.js';
import { nextStates } from './execute.js';

/** An always block as synthesis reads it: its leading `if`s test all the edges but one, which is the clock. */
interface Template {
  readonly clock: Control;
  /** The strongest first. */
  readonly asynchronous: readonly { readonly control: Control; readonly step: ProceduralStatement }[];
  readonly clocked: ProceduralStatement;
}

const BY_LEVEL = {
  severity: 'note',
  message:
    'asynchronous controls are read as in hardware: each acts for as long as it is asserted, not only on its edge',
  assumption: assuming('controls act by level'),
} as const;

const RACE = {
  severity: 'note',
  message:
    "a register that is assigned with '=' is read as if with '<=', though in a simulator it races with its readers",
  hint: "write '<='",
  assumption: assuming('no blocking race'),
} as const;

/** Adds the flip-flops of a clocked always block, and returns their outputs. */
export function addRegisters({ at, events = [], step }: Process, expressions: Expressions): Signal[] {
  const { gates } = expressions;
  const { notes } = gates.gates;
  checkBlocking(step, notes);
  const controls = events.map(({ edge, of }) => ({
    signal: gates.signal(expressions.own(of)[0], at),
    isActiveHigh: edge?.text === 'posedge',
  }));
  const template = templateOf(controls, step, expressions);
  const { clock, asynchronous, clocked } = template ?? { clock: controls[0], asynchronous: [], clocked: step };
  const hint = 'test each asynchronous control first, as in: if (!rst_n) q <= 0; else q <= d;';
  const doubt = template ? undefined : { message: 'this block does not tell its clock from its resets', at, hint };

  const branches = asynchronous.map(({ control, step }) => ({
    control: gates.tested(control, at),
    updates: nextStates(step, expressions),
  }));
  const data = nextStates(clocked, expressions);
  const outputs = [...new Set([...branches.flatMap(({ updates }) => [...updates.keys()]), ...data.keys()])];
  const levelOf = ({ signal, isActiveHigh }: Control, isAsserted: boolean): Signal =>
    isActiveHigh === isAsserted ? signal : gates.gates.not(signal, at);
  for (const q of outputs) {
    let d = data.get(q) ?? q;
    let loads: Load[] = [];
    for (const { control, updates } of branches.toReversed()) {
      const value = updates.get(q);
      if (value !== undefined) loads.push({ ...control, value: gates.signal(value, at) });
      else {
        // A branch that leaves a register alone holds it, against the clock and against weaker controls.
        d = control.isActiveHigh ? gates.mux(control.signal, d, q, at) : gates.mux(control.signal, q, d, at);
        loads = loads.map((load) => {
          const signal = gates.gates.apply('and', [levelOf(load, true), levelOf(control, false)], at);
          return { signal, isActiveHigh: true, value: load.value };
        });
      }
    }
    // A simulator runs the block only on an edge, so it misses a change of value, or the end of a stronger control.
    const values = new Set(branches.map(({ updates }) => updates.get(q)));
    if (loads.length > 0 && (values.size > 1 || typeof [...values][0] === 'number')) notes.add({ ...BY_LEVEL, at });
    gates.gates.register({ kind: 'flip-flop', d: gates.signal(d, at), q, clock, loads, at, doubt });
  }
  return outputs;
}

function checkBlocking(step: ProceduralStatement, notes: Notes, isOneOfSeveral = false): void {
  if (step.kind === 'block') {
    const assigning = step.steps.filter((inner) => updatesIn(inner).length > 0);
    for (const inner of assigning) checkBlocking(inner, notes, isOneOfSeveral || assigning.length > 1);
  } else if (step.kind === 'if') {
    for (const inner of [...step.cases.map(({ step }) => step), step.otherwise ?? EMPTY_BLOCK])
      checkBlocking(inner, notes, isOneOfSeveral);
  } else if (step.operator.text === '=') {
    if (isOneOfSeveral) throw notStructural('a blocking assignment among other statements', step.operator);
    if (!step.delays) notes.add({ ...RACE, at: step.operator });
  }
}

function templateOf(
  edges: readonly Control[],
  body: ProceduralStatement,
  expressions: Expressions,
): Template | undefined {
  const asynchronous: { control: Control; step: ProceduralStatement }[] = [];
  const left = [...edges];
  let rest = body;
  while (left.length > 1) {
    while (rest.kind === 'block' && rest.steps.length === 1) rest = rest.steps[0];
    if (rest.kind !== 'if') return undefined;
    const [{ test, step }, ...cases] = rest.cases;
    for (const control of controlsIn(test, true, expressions)) {
      const edge = left.findIndex(
        ({ signal, isActiveHigh }) => signal === control?.signal && isActiveHigh === control.isActiveHigh,
      );
      if (edge < 0 || left.length === 1) return undefined;
      asynchronous.push({ control: left.splice(edge, 1)[0], step });
    }
    rest = cases.length > 0 ? { ...rest, cases } : (rest.otherwise ?? EMPTY_BLOCK);
  }
  return { clock: left[0], asynchronous, clocked: rest };
}

/** The controls of which any one gives a test this `outcome`. Undefined stands for a part that is no control. */
function controlsIn(test: Expression, outcome: boolean, expressions: Expressions): (Control | undefined)[] {
  if (expressions.typeOf(test).width !== 1) return [undefined];
  if (test.kind === 'reference' && expressions.isTarget(test))
    return [{ signal: expressions.target(test)[0], isActiveHigh: outcome }];
  if (test.kind === 'unary' && /^[!~]$/.test(test.operator.text))
    return controlsIn(test.operand, !outcome, expressions);
  if (test.kind !== 'chain') return [undefined];
  const operands = [test.first, ...test.rest.map(({ operand }) => operand)];
  if ((outcome ? ['either', 'or'] : ['both', 'and']).includes(test.level))
    return operands.flatMap((operand) => controlsIn(operand, outcome, expressions));
  if (test.level !== 'equality' || operands.length > 2) return [undefined];
  const levels = operands.map((operand) => numberOf(expressions.own(operand), false));
  const constant = levels.findIndex((level) => level === 0n || level === 1n);
  // Beside a wider constant, `~r` would be negated at that width.
  const other = operands[1 - constant];
  if (constant < 0 || (other.kind !== 'reference' && expressions.typeOf(operands[constant]).width > 1))
    return [undefined];
  const isEquality = test.rest[0].operator.text.startsWith('=');
  return controlsIn(other, (levels[constant] === 1n) === (isEquality === outcome), expressions);
}
