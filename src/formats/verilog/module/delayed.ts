import type { Signal } from '../../../netlist/module.js';
import type { BuildContext } from '../../linking/definition.js';
import { Drivers } from '../../linking/nets/drivers.js';
import type { NoteTopic } from '../../linking/notes.js';
import type { Expressions } from '../expressions/expressions.js';
import { type AssignmentSyntax, startOf } from '../syntax.js';

const UNDRIVEN: NoteTopic = {
  severity: 'note',
  one: (net) => `no timing check drives ${net} in its cell, so it is read as a copy of its pin`,
  many: (nets) => `no timing checks drive ${nets} in their cells, so they are read as copies of their pins`,
  assumes: 'delayed nets copy pins',
};

/** The nets through which a cell's timing checks pass its pins on. Without timing, each is a copy. */
export class DelayedNets {
  readonly #copies = new Set<Signal>();

  constructor(
    readonly expressions: Expressions,
    readonly context: BuildContext,
  ) {}

  /** Several checks may name the same net. */
  copy({ target, value }: AssignmentSyntax): void {
    const { expressions } = this;
    const at = startOf(target);
    const nets = expressions.target(target);
    const originals = expressions.gates.signals(expressions.assigned(value, nets.length), at);
    for (const [bit, net] of nets.entries()) {
      if (!this.#copies.has(net)) this.context.wiring.assign(net, originals[bit], at);
      this.#copies.add(net);
    }
  }

  /** Open libraries ship with their specify blocks cut out, which leaves `D_delayed` or `delayed_D` with no driver. */
  copyUndriven(): void {
    const { entries } = this.expressions.scope;
    const { wiring, notes } = this.context;
    let drivers: Drivers | undefined;
    for (const [name, { at, signals, direction }] of entries) {
      const pin = entries.get(name.replace(/^delayed_|_delayed$/, ''));
      if (direction || !signals || pin?.direction !== 'in') continue;
      drivers ??= new Drivers(wiring.parts, wiring.builder.signalCount);
      if (signals.some((net) => drivers?.isDriven(net) || drivers?.tentative.has(net))) continue;
      this.copy({ target: { kind: 'reference', name: at }, value: { kind: 'reference', name: pin.at } });
      notes.gather(UNDRIVEN, name, at);
    }
  }
}
