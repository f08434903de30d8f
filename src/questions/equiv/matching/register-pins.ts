import { remember } from '../../../base/remember.js';
import { Gate, pinNames } from '../../../logic/gate.js';
import { readAs } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import type { Control, Register } from '../../../netlist/register.js';
import { functionalCut } from '../../../netlist/views/cut.js';
import { ViewBuilder } from '../../../netlist/views/view-builder.js';

/** A circuit's registers as signals that can be compared, whatever their polarities. */
export class RegisterPins {
  readonly draft: ViewBuilder;
  readonly #levels = new Map<string, Signal>();
  readonly #gates = new Map<string, Gate>();

  constructor(base: Netlist) {
    this.draft = new ViewBuilder(functionalCut(base).netlist);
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

  /** A latch's data does not matter while it is closed. */
  stored({ kind, clock, d }: Register): Signal {
    const { falseValue } = this.draft.netlist.logic;
    if (kind !== 'latch') return d;
    return this.#add('stored', [this.active(clock), d], ([gate, data]) => (gate === falseValue ? falseValue : data));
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
