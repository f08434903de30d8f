import type { Digit } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import { InputError } from '../../../source/diagnostic.js';
import type { BuildContext, Connection } from '../../linking/definition.js';
import type { Direction } from '../../linking/nets/wiring.js';
import type { NoteTopic } from '../../linking/notes.js';
import type { Token } from '../../parsing/tokens.js';
import { type Bit, isConstant } from '../expressions/bits.js';
import type { Expressions } from '../expressions/expressions.js';
import { type Argument, type Expression, type InstanceSyntax, startOf } from '../syntax.js';

const RESIZED: NoteTopic = {
  severity: 'warning',
  one: (pin) => `the pin ${pin} has another width than its connection, which is padded or cut`,
  many: (pins, count) => `${count} pins have another width than their connections, which are padded or cut: ${pins}`,
};

/** What the pins of one module's instances are connected to. */
export class Connections {
  /** `assigned` has the names of the variables that some block or declaration gives a value. */
  constructor(
    readonly expressions: Expressions,
    readonly context: BuildContext,
    readonly assigned: ReadonlySet<string>,
  ) {}

  /** The arguments of an instance that stand for pins. */
  listed({ args }: InstanceSyntax): readonly Argument[] {
    const given = args.filter(({ name, value }) => name || value);
    const isByName = given.length === 0 || given[0].name || args.some(({ wildcard }) => wildcard);
    const stray = given.find(({ name }) => !name !== !isByName);
    if (!stray) return isByName ? given : args;
    const at = stray.name ?? startOf(stray.value as Expression);
    const hint = 'use one way for all';
    throw new InputError({ message: 'pins are connected both by name and by position', at, hint });
  }

  /** One argument's connection for each of the `elements` of an array of instances. */
  of(
    { name, value }: Argument,
    position: number,
    { label, at }: InstanceSyntax,
    type: Token,
    elements: number,
  ): (element: number) => Connection {
    const describe = (): string => `${(label ?? type).text}.${name?.text ?? position + 1}`;
    let whole: Signal[] | undefined;
    return (element) => ({
      pin: name?.text ?? position,
      at: name ?? (value ? startOf(value) : at),
      level: () => (value ? this.#levelOf(value) : 'z'),
      signals: (direction, width, isSigned) => {
        if (!value) return [];
        if (elements === 1)
          return this.#fitted(value, direction, width, type.type === 'name' ? describe : undefined, isSigned);
        // Each element of an array gets its share of a wide connection, or all of one that fits.
        const isShared = width === undefined || this.expressions.typeOf(value).width !== width * elements;
        whole ??= this.#fitted(value, direction, isShared ? width : width * elements);
        return isShared ? whole : whole.slice(element * width, (element + 1) * width);
      },
    });
  }

  #levelOf(value: Expression): Digit | undefined {
    if (value.kind === 'number') {
      const [bit, ...others] = this.expressions.own(value) as Digit[];
      return others.every((other) => other === '0') ? bit : undefined;
    }
    const entry = value.kind === 'reference' ? this.expressions.scope.entries.get(value.name.text) : undefined;
    if (entry?.net?.startsWith('supply')) return entry.net.at(-1) as Digit;
    return entry?.net === 'reg' && !entry.direction && !this.assigned.has(entry.at.text) ? 'x' : undefined;
  }

  /** A connection at its pin's width. Without a way to `describe` the pin in a warning, only constants are resized. */
  #fitted(
    value: Expression,
    direction: Direction,
    width: number | undefined,
    describe?: () => string,
    isSigned = false,
  ): Signal[] {
    const { expressions } = this;
    const { wiring, gates, notes } = this.context;
    const at = startOf(value);
    const own = expressions.typeOf(value).width;
    const fits = width === undefined || own === width;
    const warn = (): void => describe && notes.gather(RESIZED, describe(), at);

    if (direction === 'out' || (direction === 'inout' && expressions.isTarget(value))) {
      const nets = expressions.target(value);
      if (fits || !describe) return nets;
      warn();
      for (const net of direction === 'out' ? nets.slice(width) : []) {
        if (isSigned) wiring.assign(net, nets[width - 1], at);
        else gates.constant('0', at, net);
      }
      return Array.from({ length: width }, (_, bit) => nets[bit] ?? wiring.wire());
    }
    const bits: Bit[] = expressions.assigned(value, width ?? own);
    if (!fits && !isConstant(bits)) {
      if (!describe) return expressions.gates.signals(expressions.own(value), at);
      warn();
    }
    const signals = expressions.gates.signals(bits, at);
    if (direction === 'in') return signals;
    // What the module drives on an inout must not reach back into the expression.
    return signals.map((signal) => {
      const net = wiring.wire();
      wiring.assign(net, signal, at);
      return net;
    });
  }
}
