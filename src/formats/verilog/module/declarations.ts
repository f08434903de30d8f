import { quoted } from '../../../base/words.js';
import type { Digit } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import { Drivers } from '../../linking/nets/drivers.js';
import { PORT_DIRECTIONS } from '../../linking/nets/wiring.js';
import type { Parsed } from '../../parsing/shape.js';
import type { Token } from '../../parsing/tokens.js';
import { isConstant } from '../expressions/bits.js';
import type { Expressions } from '../expressions/expressions.js';
import { notStructural } from '../refusals.js';
import type { AssignmentSyntax, Declarator, Expression, Instances, Item, NetType } from '../syntax.js';
import type { DriveStrengths } from './drives.js';
import { boundsWidth, type Declared, type ModuleScope } from './scope.js';

/** Declares a module's nets, and drives those whose type gives them a value. */
export class NetDeclarations {
  /** The nets that are declared with a value. Assigning it must wait until every name is declared. */
  readonly valued: [Declared, AssignmentSyntax & Pick<NetType, 'strengths'>][] = [];
  /** The supply nets, and the nets and inputs that are pulled. */
  readonly held = new Map<Declared, '0' | '1'>();
  /** The values that inputs are declared with. */
  readonly #defaults = new Map<Declared, Expression>();
  readonly #scope: ModuleScope;

  constructor(
    readonly constants: Expressions,
    readonly drives: DriveStrengths,
  ) {
    this.#scope = constants.scope;
  }

  declare(type: NetType, declarators: readonly Declarator[]): void {
    const bounds = type.range ? this.constants.bounds(type.range) : undefined;
    const direction = type.direction && PORT_DIRECTIONS.get(type.direction.text);
    const net = type.net?.text;
    const level = net?.at(-1);
    this.drives.delay(type.delays);
    for (const { name, array, value } of declarators) {
      if (array) throw notStructural('an array', name);
      const isSigned = type.signed?.text === 'signed';
      const entry = this.#scope.declare({ at: name, bounds, direction, net, portAt: undefined, isSigned });
      if (level === '0' || level === '1') this.held.set(entry, level);
      if (value && direction === 'in') this.#defaults.set(entry, value);
      else if (value)
        this.valued.push([entry, { target: { kind: 'reference', name }, value, strengths: type.strengths }]);
    }
  }

  /** A `pullup` or a `pulldown` on an input acts like the net type `tri1` or `tri0`. */
  findPulledInputs(pulls: readonly Parsed<Item>[]): void {
    for (const { type, instances } of pulls.map((parsed) => parsed.tree() as Instances)) {
      for (const { value } of instances.flatMap(({ args }) => args)) {
        const entry =
          value?.kind === 'reference' && !value.select ? this.#scope.entries.get(value.name.text) : undefined;
        if (entry?.direction === 'in') this.held.set(entry, type.text === 'pullup' ? '1' : '0');
      }
    }
  }

  /** What an input gets where an instance leaves it unconnected. */
  defaultsOf(input: Declared, unconnected: Digit | undefined): Digit[] | undefined {
    const width = boundsWidth(input.bounds);
    const value = this.#defaults.get(input);
    const bits = value && this.constants.assigned(value, width);
    if (bits && isConstant(bits)) return bits;
    const level = this.held.get(input) ?? unconnected;
    return level && new Array<Digit>(width).fill(level);
  }

  hold(entry: Declared, level: '0' | '1'): void {
    const nets = this.#scope.bitsOf(entry.at) as Signal[];
    if (entry.direction === 'in') this.drives.holdInput(entry, nets, level);
    else if (entry.net?.startsWith('supply'))
      for (const net of nets) this.drives.context.gates.constant(level, entry.at, net);
    else for (const net of nets) this.drives.pull(net, level, entry.at);
  }

  /** Gives the nets that were never declared a type other than `wire`. */
  typeImplicit({ text }: Token): void {
    const level = text.at(-1);
    for (const entry of this.#scope.implicit) {
      if (level !== '0' && level !== '1') throw notStructural(`an implicit net of type ${quoted(text)}`, entry.at);
      this.hold(entry, level);
    }
  }

  /** Notes each supply net that something else drives too. Call this after every part has been added. */
  checkSupplies(): void {
    const { parts, builder } = this.#scope.wiring;
    const supplies = [...this.held.keys()].filter(
      ({ net, direction }) => net?.startsWith('supply') && direction !== 'in',
    );
    if (supplies.length === 0) return;
    const drivers = new Drivers(parts, builder.signalCount);
    for (const { at, signals = [] } of supplies)
      if (signals.some((net) => drivers.of(net).length > 1)) this.drives.contest(at);
  }
}
