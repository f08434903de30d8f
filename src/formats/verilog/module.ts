import type { Signal } from '../../netlist/module.js';
import type { Site } from '../linking/definition.js';
import type { Direction } from '../linking/wiring.js';
import type { Token } from '../parsing/tokens.js';
import { BitGates, isConstant } from './bits.js';
import { Expressions } from './expressions.js';
import { InstanceBuilder } from './instances.js';
import { Parameters } from './parameters.js';
import { addPorts } from './ports.js';
import { notStructural } from './refusals.js';
import { addRegisters } from './registers.js';
import { Scope } from './scope.js';
import { type Assignment, type Declarator, type Item, type ModuleSyntax, type NetType, startOf } from './syntax.js';

const DIRECTIONS: Readonly<Record<string, Direction>> = { input: 'in', output: 'out', inout: 'inout' };

/** Turns a module's statements into its nets and parts. */
export function buildModule(syntax: ModuleSyntax, site: Site): void {
  new ModuleReader(site).read(syntax);
}

class ModuleReader {
  readonly #expressions: Expressions;
  readonly #instances: InstanceBuilder;
  readonly #parameters: Parameters;
  /** The declarations that drive their nets, which must wait until every name is declared. */
  readonly #driving: { type: NetType; declarator: Declarator }[] = [];
  readonly #initials: Assignment[] = [];
  readonly #registers = new Set<Signal>();

  constructor(readonly site: Site) {
    this.#expressions = new Expressions(new Scope(site.wiring), new BitGates(site.gates));
    this.#instances = new InstanceBuilder(this.#expressions, site);
    this.#parameters = new Parameters(this.#expressions, site.parameters);
  }

  read({ header, declarations, items, processes }: ModuleSyntax): void {
    const { faults, wiring } = this.site;
    for (const setting of header.parameters) this.#parameters.declare(setting);
    let type: NetType | undefined;
    for (const port of header.ports) {
      type = port.type ?? type;
      if (type && !port.isExplicit) this.#declare(type, [port]);
    }
    for (const parsed of declarations) faults.attempt(() => this.#item(parsed.tree()));
    this.#parameters.checkOverrides(wiring.builder.name);
    addPorts(header.ports, this.#expressions, this.site);

    for (const { type, declarator } of this.#driving) faults.attempt(() => this.#driveDeclared(type, declarator));
    for (const parsed of items) faults.attempt(() => this.#item(parsed.tree()));
    for (const process of processes)
      for (const net of faults.attempt(() => addRegisters(process, this.#expressions)) ?? []) this.#registers.add(net);
    for (const initial of this.#initials) faults.attempt(() => this.#initialise(initial));
  }

  #item(item: Item): void {
    if ('strength' in item) this.#noteStrength(item.strength);
    switch (item.kind) {
      case 'declaration':
        this.#declare(item.type, item.declarators);
        break;
      case 'parameters':
        for (const setting of [item.head, ...item.more]) this.#parameters.declare(setting);
        break;
      case 'assign':
        for (const assignment of item.assignments) this.#assign(assignment);
        break;
      case 'instances':
        this.#instances.add(item);
        break;
      case 'initial':
        this.#initials.push(item.assignment);
    }
  }

  #declare(type: NetType, declarators: readonly Declarator[]): void {
    this.#noteStrength(type.strength);
    const bounds = type.range ? this.#expressions.bounds(type.range) : undefined;
    const direction = type.direction && DIRECTIONS[type.direction.text];
    const isHeld = heldAt(type) !== undefined;
    for (const declarator of declarators) {
      if (declarator.array) throw notStructural('an array', declarator.name);
      this.#expressions.scope.declare({ at: declarator.name, bounds, direction, isSigned: type.signed !== null });
      if (isHeld || declarator.value) this.#driving.push({ type, declarator });
    }
  }

  #driveDeclared(type: NetType, { name, value }: Declarator): void {
    const { wiring, gates } = this.site;
    const target = { kind: 'reference', name } as const;
    const kind = type.net?.text ?? 'wire';
    const digit = heldAt(type);
    // An input has its value from outside, whatever default its declaration gives it.
    if (this.#expressions.scope.find(name).direction === 'in' && (type.direction || !value)) return;
    if (digit) {
      for (const net of this.#expressions.target(target)) {
        if (kind.startsWith('supply')) gates.constant(digit, name, net);
        else wiring.pull(net, gates.constant(digit, name), name);
      }
    }
    if (value && (kind === 'reg' || kind === 'logic')) this.#initials.push({ target, value });
    else if (value) this.#assign({ target, value });
  }

  #assign({ target, value }: Assignment): void {
    const { wiring, gates } = this.site;
    const at = startOf(target);
    const nets = this.#expressions.target(target);
    const bits = this.#expressions.assigned(value, nets.length);
    for (let index = 0; index < nets.length; index++) {
      const [net, bit] = [nets[index], bits[index]];
      if (typeof bit === 'string') gates.constant(bit, at, net);
      else wiring.assign(net, bit, at);
    }
  }

  /** A register that nothing else assigns keeps its initial value. */
  #initialise({ target, value }: Assignment): void {
    const nets = this.#expressions.target(target);
    const bits = this.#expressions.assigned(value, nets.length);
    if (!isConstant(bits)) throw notStructural('an initial value that is not a constant', startOf(value));
    for (const [index, net] of nets.entries()) {
      if (this.#registers.has(net)) this.site.gates.initialise(net, bits[index]);
      else this.site.gates.constant(bits[index], startOf(target), net);
    }
  }

  #noteStrength(at: Token | null | undefined): void {
    const assumption = 'drive strengths make no difference';
    if (at) this.site.notes.add({ severity: 'note', message: 'drive strengths are ignored', at, assumption });
  }
}

/** The value of a net of type `supply0`, `supply1`, `tri0` or `tri1`. */
function heldAt({ net }: NetType): '0' | '1' | undefined {
  const last = net?.text.at(-1);
  return last === '0' || last === '1' ? last : undefined;
}
