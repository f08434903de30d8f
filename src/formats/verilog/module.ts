import { quoted } from '../../base/words.js';
import type { Digit } from '../../logic/special-gates.js';
import type { Signal } from '../../netlist/module.js';
import type { Site } from '../linking/definition.js';
import { Drivers } from '../linking/drivers.js';
import type { Direction } from '../linking/wiring.js';
import type { Token } from '../parsing/tokens.js';
import { BitGates, isConstant } from './bits.js';
import { Connections } from './connections.js';
import { ConstantGates } from './constants.js';
import { DelayedNets } from './delayed.js';
import { Drives } from './drives.js';
import { Expressions } from './expressions.js';
import { InstanceBuilder } from './instances.js';
import { Parameters } from './parameters.js';
import { addPorts } from './ports.js';
import { addProcesses } from './processes.js';
import { notStructural } from './refusals.js';
import { type Entry, Scope, widthOf } from './scope.js';
import {
  type Assignment,
  type Declarator,
  type Instances,
  type Item,
  type ModuleSyntax,
  type NetType,
  namesIn,
  type Override,
  type Process,
  startOf,
  updatesIn,
} from './syntax.js';

const DIRECTIONS: Readonly<Record<string, Direction>> = { input: 'in', output: 'out', inout: 'inout' };

/** Turns a module's statements into its nets and parts. */
export function buildModule(syntax: ModuleSyntax, site: Site): void {
  new ModuleReader(syntax, site).read();
}

class ModuleReader {
  readonly #scope: Scope;
  readonly #expressions: Expressions;
  readonly #parameters: Parameters;
  readonly #drives: Drives;
  readonly #instances: InstanceBuilder;
  readonly #delayed: DelayedNets;
  readonly #defparams: Override[] = [];
  /** The nets that are declared with a value, which must wait until every name is declared. */
  readonly #valued = new Map<Entry, Assignment & Pick<NetType, 'strengths'>>();
  /** The supply nets, and the nets and inputs that are pulled. */
  readonly #held = new Map<Entry, '0' | '1'>();
  readonly #assigned = new Set<string>();

  constructor(
    readonly syntax: ModuleSyntax,
    readonly site: Site,
  ) {
    const { wiring, gates } = site;
    this.#scope = new Scope(wiring);
    this.#expressions = new Expressions(this.#scope, new BitGates(gates));
    this.#parameters = new Parameters(
      new Expressions(this.#scope, new ConstantGates(gates)),
      wiring.builder.name,
      site.parameters,
    );
    this.#drives = new Drives(site, syntax.directives.isCell);
    this.#instances = new InstanceBuilder(
      new Connections(this.#expressions, site, this.#assigned),
      this.#parameters,
      this.#drives,
    );
    this.#delayed = new DelayedNets(this.#expressions, site);
  }

  read(): void {
    const { header, directives, declarations, items, processes, initials } = this.syntax;
    const { faults } = this.site;
    for (const setting of header.parameters) this.#parameters.declare(setting);
    let type: NetType | undefined;
    for (const { name, nets, value, type: own } of header.ports) {
      type = own ?? type;
      if (type && name && nets === undefined) this.#declare(type, [{ name, value }]);
    }
    for (const parsed of declarations) faults.attempt(() => this.#item(parsed.tree()));
    this.#parameters.settle(this.#defparams);
    this.#findPulledInputs();
    addPorts(header.ports, this.#expressions, this.site, (input) => this.#defaultsOf(input));

    for (const [entry, level] of this.#held) this.#hold(entry, level);
    const declared = [...this.#valued].flatMap(
      ([entry, assignment]) => faults.attempt(() => this.#giveValue(entry, assignment)) ?? [],
    );
    for (const { step } of [...declared, ...processes, ...initials])
      for (const { text } of updatesIn(step).flatMap(({ target }) => namesIn(target))) this.#assigned.add(text);
    const faultCount = faults.count;
    for (const parsed of items) faults.attempt(() => this.#item(parsed.tree()));
    if (faults.count === faultCount) this.#parameters.checkAllTaken();
    addProcesses(this.syntax, declared, this.#expressions, this.#drives);
    this.#typeImplicitNets(directives.netType);
    if (directives.isCell) this.#delayed.copyUndriven();
    this.#checkSupplies();
  }

  #item(item: Item): void {
    switch (item.kind) {
      case 'declaration':
        this.#declare(item.type, item.declarators);
        break;
      case 'parameters':
        for (const setting of [item.head, ...item.more]) this.#parameters.declare(setting);
        break;
      case 'defparam':
        for (const override of item.overrides) this.#defparams.push(override);
        break;
      case 'assign':
        this.#drives.delay(item.delays);
        for (const assignment of item.assignments) this.#assign(assignment, item.strengths);
        break;
      case 'instances':
        this.#instances.add(item);
        break;
      case 'delayed':
        this.#delayed.copy(item.assignment);
    }
  }

  #declare(type: NetType, declarators: readonly Declarator[]): void {
    const bounds = type.range ? this.#expressions.bounds(type.range) : undefined;
    const direction = type.direction && DIRECTIONS[type.direction.text];
    const net = type.net?.text;
    const level = net?.at(-1);
    this.#drives.delay(type.delays);
    for (const { name, array, value } of declarators) {
      if (array) throw notStructural('an array', name);
      const entry = this.#scope.declare({ at: name, bounds, direction, net, isSigned: type.signed?.text === 'signed' });
      if (level === '0' || level === '1') this.#held.set(entry, level);
      if (value && direction === 'in') entry.fallback = value;
      else if (value)
        this.#valued.set(entry, { target: { kind: 'reference', name }, value, strengths: type.strengths });
    }
  }

  #findPulledInputs(): void {
    for (const item of this.syntax.pulls.map((parsed) => parsed.tree() as Instances)) {
      for (const { value } of item.instances.flatMap(({ args }) => args)) {
        const entry =
          value?.kind === 'reference' && !value.select ? this.#scope.entries.get(value.name.text) : undefined;
        if (entry?.direction === 'in') this.#held.set(entry, item.type.text === 'pullup' ? '1' : '0');
      }
    }
  }

  #defaultsOf(input: Entry): Digit[] | undefined {
    const width = widthOf(input.bounds);
    const bits = input.fallback && this.#parameters.expressions.assigned(input.fallback, width);
    if (bits && isConstant(bits)) return bits;
    const level = this.#held.get(input) ?? this.syntax.directives.unconnected;
    return level && new Array<Digit>(width).fill(level);
  }

  #hold(entry: Entry, level: '0' | '1'): void {
    if (entry.direction === 'in') this.#drives.holdInput(entry, level);
    else {
      for (const net of this.#scope.bitsOf(entry.at) as Signal[]) {
        if (entry.net?.startsWith('supply')) this.site.gates.constant(level, entry.at, net);
        else this.#drives.pull(net, level, entry.at);
      }
    }
  }

  /** On a net the value is an assignment. On a variable it is an initial block, which is returned. */
  #giveValue({ at, net }: Entry, assignment: Assignment & Pick<NetType, 'strengths'>): Process | undefined {
    if (net === 'reg' || net === 'logic') return { at, step: { kind: 'update', operator: at, ...assignment } };
    this.#assign(assignment, assignment.strengths);
    return undefined;
  }

  #assign({ target, value }: Assignment, strengths: NetType['strengths']): void {
    const { wiring, gates } = this.site;
    const at = startOf(target);
    const nets = this.#expressions.target(target);
    const bits = this.#expressions.assigned(value, nets.length);
    for (let index = 0; index < nets.length; index++) {
      const [net, bit] = [this.#drives.through(nets[index], strengths, at), bits[index]];
      if (typeof bit === 'string') gates.constant(bit, at, net);
      else wiring.assign(net, bit, at);
    }
  }

  #typeImplicitNets(type: Token | undefined): void {
    if (!type || /^(?:wire|tri|uwire|none)$/.test(type.text)) return;
    const level = type.text.at(-1);
    for (const entry of this.#scope.implicit) {
      if (level !== '0' && level !== '1') throw notStructural(`an implicit net of type ${quoted(type.text)}`, entry.at);
      this.#hold(entry, level);
    }
  }

  #checkSupplies(): void {
    const { parts, builder } = this.site.wiring;
    const supplies = [...this.#held.keys()].filter(
      ({ net, direction }) => net?.startsWith('supply') && direction !== 'in',
    );
    if (supplies.length === 0) return;
    const drivers = new Drivers(parts, builder.signalCount);
    for (const { at, signals = [] } of supplies)
      if (signals.some((net) => drivers.of(net).length > 1)) this.#drives.contest(at);
  }
}
