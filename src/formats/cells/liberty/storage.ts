import { figure, quoted } from '../../../base/words.js';
import { MAX_BUS_WIDTH } from '../../../netlist/limits.js';
import type { Signal } from '../../../netlist/module.js';
import type { Control, Load } from '../../../netlist/register.js';
import { InputError } from '../../../source/diagnostic.js';
import {
  ALWAYS_TRUE,
  addFunction,
  type Formula,
  joinFormulas,
  muxFormula,
  NEVER_TRUE,
  not,
  signalFormula,
} from '../function/formula.js';
import type { CellFunctions } from './cell-functions.js';
import type { LibertyGroup } from './group.js';
import { checkCellBits, type Member } from './pins.js';
import { lossOfState, stateDown } from './power.js';

const ATTRIBUTES = {
  'flip-flop': { data: 'next_state', clock: 'clocked_on', slaveClock: 'clocked_on_also' },
  latch: { data: 'data_in', clock: 'enable', slaveClock: 'enable_also' },
} as const;

/** Adds a cell's flip-flops and latches, single or in banks, and makes their variables known. */
export function addStorage(cell: LibertyGroup, functions: CellFunctions): void {
  const groups = cell.groups('ff', 'ff_bank', 'latch', 'latch_bank');
  let bitCount = 0;
  const banks = groups.map((group) => {
    const width = widthOf(group);
    bitCount += width;
    checkCellBits(bitCount, group.at);
    return Array.from({ length: width }, (_, index) => new Storage(cell, group, { index, width }, functions));
  });
  const publish = (variablesOf: (bit: Storage) => readonly Formula[]): void => {
    for (const [index, { name, names }] of groups.entries()) {
      const pairs = banks[index].map(variablesOf);
      const column = (position: number): Formula[] => pairs.map((pair) => pair[position]);
      functions.states.set(name.text, column(0));
      if (names.length > 1) functions.states.set(names[1].text, column(1));
    }
  };
  // The second variable depends on the set and the clear, whose own functions may name it.
  publish(({ state }) => [state, not(state)]);
  publish((bit) => [bit.state, bit.complement()]);
  for (const bit of banks.flat()) bit.add();
}

function widthOf({ type, names, at }: LibertyGroup): number {
  const width = type.endsWith('_bank') ? Number(names[2]?.text) : 1;
  if (Number.isInteger(width) && width > 0 && width <= MAX_BUS_WIDTH) return width;
  const hint = `write ${type} (IQ, IQN, BITS), with up to ${figure(MAX_BUS_WIDTH)} bits`;
  throw new InputError({ message: 'this bank does not say how many bits it has', at: names[2] ?? at, hint });
}

/** One bit of an `ff` or a `latch` group. */
class Storage {
  readonly state: Formula;
  readonly #q: Signal;

  constructor(
    readonly cell: LibertyGroup,
    readonly group: LibertyGroup,
    readonly member: Member,
    readonly functions: CellFunctions,
  ) {
    this.#q = functions.context.wiring.wire();
    this.state = signalFormula(this.#q);
  }

  /** The second variable is the inverse of the first, except perhaps while the cell is both set and cleared. */
  complement(): Formula {
    const [clear, preset] = [this.#read('clear'), this.#read('preset')];
    const [first, second] = [this.#whenBoth(1), this.#whenBoth(2)];
    if (!clear || !preset || ['', 'LH', 'HL', 'NN'].includes(first + second)) return not(this.state);
    const { gates } = this.functions.context;
    const value = { L: NEVER_TRUE, H: ALWAYS_TRUE }[second] ?? signalFormula(gates.constant('x', this.group.at));
    return muxFormula(joinFormulas('and', [clear, preset]), not(this.state), value);
  }

  add(): void {
    const { gates, wiring } = this.functions.context;
    const { at, type } = this.group;
    const kind = type.startsWith('ff') ? 'flip-flop' : 'latch';
    const names = ATTRIBUTES[kind];
    const [data, clock, slaveClock] = [names.data, names.clock, names.slaveClock].map((name) => this.#read(name));
    if (!(data && clock) && (kind === 'flip-flop' || data || clock)) {
      const message = `this ${quoted(type)} group has no ${data ? names.clock : names.data}`;
      throw new InputError({ message, at, hint: `it needs both ${names.data} and ${names.clock}` });
    }
    const { loads, holds } = this.#loads();
    loads.push(...lossOfState(stateDown(this.cell, this.group, this.member, this.functions), gates, at));
    const stage = (next: Formula, when: Formula | undefined, q: Signal): void => {
      const d = addFunction(gates, holds ? muxFormula(holds, next, signalFormula(q)) : next, at);
      gates.register({ kind, d, q, clock: when && this.#control(when), loads, at });
    };
    const master = slaveClock ? wiring.wire() : this.#q;
    stage(data ?? signalFormula(master), clock, master);
    if (slaveClock) stage(signalFormula(master), slaveClock, this.#q);
  }

  /** The asynchronous loads, the stronger last. `holds` is true while a set and a clear together keep the state. */
  #loads(): { loads: Load[]; holds?: Formula } {
    const [clear, preset] = [this.#read('clear'), this.#read('preset')];
    const load = (when: Formula | undefined, digit: '0' | '1' | 'x'): Load[] =>
      when ? [{ ...this.#control(when), value: this.functions.context.gates.constant(digit, this.group.at) }] : [];
    const winner = this.#whenBoth(1);
    if (!clear || !preset || winner === 'H') return { loads: [...load(clear, '0'), ...load(preset, '1')] };
    if (winner === 'L') return { loads: [...load(preset, '1'), ...load(clear, '0')] };
    const both = joinFormulas('and', [clear, preset]);
    if (winner !== 'N') return { loads: [...load(clear, '0'), ...load(preset, '1'), ...load(both, 'x')] };
    const alone = (one: Formula): Formula => joinFormulas('and', [one, not(both)]);
    return { loads: [...load(alone(clear), '0'), ...load(alone(preset), '1')], holds: both };
  }

  #whenBoth(position: 1 | 2): string {
    const word = this.group.attribute(`clear_preset_var${position}`);
    if (!word || /^[LHNTX]$/i.test(word.text)) return word?.text.toUpperCase() ?? '';
    throw new InputError({ message: `${quoted(word.text)} is not a state`, at: word, hint: 'it is L, H, N, T or X' });
  }

  #control(when: Formula): Control {
    return { signal: addFunction(this.functions.context.gates, when, this.group.at), isActiveHigh: true };
  }

  #read(attribute: string): Formula | undefined {
    const text = this.group.attribute(attribute);
    return text?.text ? this.functions.read(text, this.member) : undefined;
  }
}
