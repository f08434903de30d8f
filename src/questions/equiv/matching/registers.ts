// Register correspondence. Paired registers are assumed to hold the same value, which becomes one shared input. What
// decides their next value (clock, asynchronous set or reset, and data) becomes outputs that must be equal. If the
// pairs start alike and those outputs are equal, then by induction the pairs stay alike. The converse fails: a
// difference may need a state that the circuits never reach. The pairs come from names or positions (pairing.ts), not
// from behaviour.

import { remember } from '../../../base/caches.js';
import { NONE } from '../../../base/lists.js';
import { Gate, pinNames } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import { passingMux, readAs } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { registerPinName } from '../../../netlist/naming/next-states.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { type Control, controlsOf, type Register } from '../../../netlist/register.js';
import { functionalCut } from '../../../netlist/views/cut.js';
import { ViewBuilder } from '../../../netlist/views/view-builder.js';
import { type Assumption, assuming } from '../../../source/assumption.js';
import type { ComparedOutput, Difference, Obligations } from '../comparison.js';
import { both, fileOf, type Named, SIDES, type Sides } from './pairing.js';

interface NamedRegister extends Named, Register {
  readonly index: number;
}

export interface RegisterObligations extends Obligations {
  /** The circuits at one instant, with gates that work out what is compared. */
  readonly netlists: Sides<Netlist>;
  /** Differences in kind or in initial value, which no input can change. */
  readonly differences: readonly Difference[];
  /** For each circuit, the clocks of registers whose partners have an implicit clock, each paired with the first. */
  readonly sharedClocks: Sides<readonly ComparedOutput[]>;
  /** Whether both latches of some pair have a set or a reset, so that it matters how those are read. */
  readonly hasLatchResets: boolean;
}

/** A latch's set or reset acts on its output at once, or is only one more way to open it. */
export type LatchResets = 'at once' | 'as gates';

/** Each register with all the names of its output. */
export function namedRegisters(netlist: Netlist): NamedRegister[] {
  const names = Names.of(netlist);
  const aliases = new Map(netlist.registers.map(({ q }): [Signal, string[]] => [q, []]));
  // A name inside an instance, such as `ff3.Q`, says nothing of the register if there is one outside.
  if (aliases.size > 0) {
    names.visit((name, signal, scope) => {
      if (aliases.has(signal) && (!scope.parent || names.given(signal) === name)) aliases.get(signal)?.push(name);
    });
  }
  return netlist.registers.map((register, index) => {
    return { ...register, index, name: names.name(register.q), aliases: aliases.get(register.q) };
  });
}

export function compareRegisters(
  bases: Sides<Netlist>,
  pairs: readonly Sides<NamedRegister>[],
  latchResets: LatchResets,
): RegisterObligations {
  const latches = pairs.filter((pair) => pair.every(({ kind }) => kind === 'latch'));
  // Where just one of a pair has a reset as such, the two can agree only if it is read as a gate.
  const opaque = latches.filter((pair) => latchResets === 'as gates' || !pair.every(hasLoads));
  const pins = both((side) => new RegisterPins(bases[side], new Set(opaque.map((pair) => pair[side].index))));
  const outputs: ComparedOutput[] = [];
  const sharedClocks = both((): ComparedOutput[] => []);
  const explicitClocks: (Control | undefined)[] = [undefined, undefined];
  for (const pair of pairs.filter(([first, second]) => first.kind === second.kind)) {
    const [{ name, kind }] = pair;
    const compare = (pin: string, meaning: string, signalOf: (side: 0 | 1) => Signal): void => {
      const explains = pin === 'gate' ? registerPinName('next', name) : undefined;
      outputs.push({ name: registerPinName(pin, name), meaning, signals: both(signalOf), explains });
    };
    const clocks = both((side) => describeClock(pair[side], bases[side]));
    const how = clocks[0] === clocks[1] ? '' : `: ${clocks[0]} against ${clocks[1]}`;
    const unclocked = SIDES.filter((side) => !pair[side].clock);
    if (unclocked.length === 0 || (kind === 'latch' && unclocked.length === 1)) {
      const pin = kind === 'latch' ? 'gate' : 'clock';
      compare(pin, `${name} differs in its ${pin}${how}`, (side) => pins[side].active(pair[side].clock));
    } else if (unclocked.length === 1) {
      const side = unclocked[0] === 0 ? 1 : 0;
      const first = explicitClocks[side] ?? (pair[side].clock as Control);
      explicitClocks[side] = first;
      const edge = describeClock({ kind, clock: first }, bases[side]);
      sharedClocks[side].push({
        name: registerPinName('clock', name),
        meaning: `${name} differs in its clock: ${fileOf(bases[1 - side])} has only one, which cannot be both ${edge} and ${clocks[side]}`,
        signals: both((which) => pins[side].active(which === side ? pair[side].clock : first)),
      });
    }
    if (kind === 'latch' ? pair.every(hasLoads) : pair.some(hasLoads))
      compare('async', `${name} differs in its asynchronous set or reset`, (side) => pair[side].q);
    compare('next', `${name} differs in its next state`, (side) => pins[side].stored(pair[side]));
  }
  const clockAssumptions = SIDES.flatMap((side) => {
    const clock = explicitClocks[side];
    if (!clock) return [];
    const edge = describeClock({ kind: 'flip-flop', clock }, bases[side]);
    return assuming('implicit clock', [fileOf(bases[1 - side]), edge]);
  });
  return {
    netlists: both((side) => pins[side].draft.finish()),
    inputs: pairs.map((pair) => ({ name: pair[0].name, signals: both((side) => pins[side].held(pair[side].index)) })),
    outputs,
    differences: pairs.flatMap((pair) => declaredDifferences(pair, bases[0].logic)),
    sharedClocks,
    hasLatchResets: latches.some((pair) => pair.every(hasLoads)),
    assumptions: [...clockAssumptions, ...startAlike(pairs, bases)],
  };
}

function hasLoads({ loads }: Register): boolean {
  return loads.length > 0;
}

function declaredDifferences(pair: Sides<NamedRegister>, { alphabet }: Logic): Difference[] {
  const [{ name }] = pair;
  const kinds = both((side) => pair[side].kind);
  const initials = both((side) => alphabet.values[pair[side].initial ?? NONE]);
  const differences: Difference[] = [];
  if (kinds[0] !== kinds[1]) {
    const meaning = `${name} differs in kind: a ${kinds[0]} against a ${kinds[1]}`;
    differences.push({ name: `kind(${name})`, values: kinds, meaning });
  }
  if (initials[0] && initials[1] && initials[0] !== initials[1])
    differences.push({ name: `initial(${name})`, values: initials, meaning: `${name} differs in its initial value` });
  return differences;
}

function startAlike(pairs: readonly Sides<NamedRegister>[], bases: Sides<Netlist>): Assumption[] {
  const isDeclared = ({ initial }: Register): boolean => initial !== undefined;
  const onlyOne = SIDES.flatMap((side) => {
    const names = pairs
      .filter((pair) => isDeclared(pair[side]) && !isDeclared(pair[1 - side]))
      .map(([{ name }]) => name);
    if (names.length === 0) return [];
    return assuming('initial values shared', [fileOf(bases[side]), ...names]);
  });
  const neither = pairs.some((pair) => !pair.some(isDeclared));
  return [...onlyOne, ...(neither ? [assuming('registers start alike')] : [])];
}

function describeClock({ kind, clock }: Pick<Register, 'kind' | 'clock'>, netlist: Netlist): string {
  if (!clock) return kind === 'latch' ? 'none' : 'the implicit clock';
  const name = Names.of(netlist).name(clock.signal);
  if (kind === 'latch') return `the ${clock.isActiveHigh ? 'high' : 'low'} level of ${name}`;
  return `the ${clock.isActiveHigh ? 'rising' : 'falling'} edge of ${name}`;
}

/** A circuit's registers as signals that can be compared, whatever their polarities. */
class RegisterPins {
  readonly draft: ViewBuilder;
  readonly #levels = new Map<string, Signal>();
  readonly #gates = new Map<string, Gate>();

  /** The outputs of the `opaque` registers show what they hold, whatever their asynchronous controls do. */
  constructor(base: Netlist, opaque: ReadonlySet<number>) {
    const registers = base.registers.map((register, index) =>
      opaque.has(index) ? { ...register, loads: [] } : register,
    );
    this.draft = new ViewBuilder(functionalCut(opaque.size > 0 ? { ...base, registers } : base).netlist);
  }

  held(register: number): Signal {
    return this.draft.netlist.registers[register].q;
  }

  /** True at the level that opens a latch, or that a flip-flop's edge leads to. With no control, false. */
  active(control: Control | undefined): Signal {
    const { logic } = this.draft.netlist;
    const { falseValue, trueValue, alphabet } = logic;
    const unknown = alphabet.values.findIndex((_, value) => readAs(logic, value) === 'x');
    return remember(this.#levels, `${control?.signal} ${control?.isActiveHigh}`, () => {
      if (!control) return this.#add('never', [], () => falseValue);
      const active = control.isActiveHigh ? '1' : '0';
      return this.#add(`at ${active}`, [control.signal], ([value]) => {
        const level = readAs(logic, value);
        return level === 'x' ? unknown : level === active ? trueValue : falseValue;
      });
    });
  }

  /** What a flip-flop's edge stores, or what a latch comes to hold: its data if it is open in any way, and else its state. */
  stored(register: NamedRegister): Signal {
    const { kind, d, index } = register;
    if (kind !== 'latch') return d;
    const { logic, top } = this.draft.netlist;
    return controlsOf(register).reduce((state, control) => {
      const next = this.draft.wireLike(d);
      this.draft.add(passingMux(logic), [this.active(control), state, d, next], top.at, 0);
      return next;
    }, this.held(index));
  }

  #add(name: string, inputs: readonly Signal[], evaluate: (inputs: readonly number[]) => number): Signal {
    const { logic, top, registers } = this.draft.netlist;
    const gate = remember(this.#gates, name, () =>
      Gate.tabulate(name, logic.alphabet, pinNames(inputs.length), evaluate),
    );
    const output = this.draft.wireLike(inputs[0] ?? registers[0].q);
    this.draft.add(gate, [...inputs, output], top.at, 0);
    return output;
  }
}
