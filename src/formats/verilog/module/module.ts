import type { VerilogFacts } from '../../../netlist/module.js';
import type { BuildContext } from '../../linking/definition.js';
import type { Parsed } from '../../parsing/shape.js';
import { BitGates, ConstantGates } from '../expressions/bits.js';
import { Expressions } from '../expressions/expressions.js';
import { planFor } from '../plain/plan.js';
import { PlainNets, PlainStatements } from '../plain/statements.js';
import { addProcesses } from '../processes/processes.js';
import {
  type AssignmentSyntax,
  type Item,
  type ModuleSyntax,
  type NetType,
  namesIn,
  type Override,
  type Process,
  startOf,
  updatesIn,
} from '../syntax.js';
import { Connections } from './connections.js';
import { NetDeclarations } from './declarations.js';
import { DelayedNets } from './delayed.js';
import { DriveStrengths } from './drives.js';
import { InstanceBuilder } from './instances.js';
import { ModuleParameters } from './parameters.js';
import { addPorts } from './ports.js';
import { ModuleScope } from './scope.js';
import { storesOf } from './spelling.js';

/** Turns a module's statements into its nets and parts. */
export function buildModule(syntax: ModuleSyntax, context: BuildContext, escaped: Iterable<string> = []): void {
  new ModuleReader(syntax, context).read(escaped);
}

class ModuleReader {
  readonly #scope: ModuleScope;
  readonly #expressions: Expressions;
  readonly #parameters: ModuleParameters;
  readonly #drives: DriveStrengths;
  readonly #nets: NetDeclarations;
  readonly #instances: InstanceBuilder;
  readonly #delayed: DelayedNets;
  readonly #defparams: Override[] = [];
  readonly #assigned = new Set<string>();
  /** Under some directives even a wire of one bit needs an entry, so no statement is plain. */
  readonly #mayBePlain: boolean;

  constructor(
    readonly syntax: ModuleSyntax,
    readonly context: BuildContext,
  ) {
    const { wiring, gates } = context;
    const { isCell, netType } = syntax.directives;
    this.#scope = new ModuleScope(wiring, syntax.tokens);
    this.#expressions = new Expressions(this.#scope, new BitGates(gates));
    const constants = new Expressions(this.#scope, new ConstantGates(gates));
    this.#parameters = new ModuleParameters(constants, wiring.builder.name, context.parameters);
    this.#drives = new DriveStrengths(context, isCell);
    this.#nets = new NetDeclarations(constants, this.#drives);
    const connections = new Connections(this.#expressions, context, this.#assigned);
    this.#instances = new InstanceBuilder(connections, this.#parameters, this.#drives);
    this.#delayed = new DelayedNets(this.#expressions, context);
    this.#mayBePlain = !isCell && !netType;
  }

  read(escaped: Iterable<string>): void {
    const { directives, items, processes, initials } = this.syntax;
    const { faults, wiring } = this.context;
    const { nets, header } = this.#declareAll();
    const plain = new PlainStatements(nets, this.#instances, this.context);
    const declared = this.#giveValues();
    for (const { step } of [...declared, ...processes, ...initials])
      for (const { text } of updatesIn(step).flatMap(({ target }) => namesIn(target))) this.#assigned.add(text);

    const faultCount = faults.count;
    for (const parsed of items)
      faults.attempt(() => (this.#mayBePlain && plain.add(parsed)) || this.#item(parsed.tree()));
    this.#instances.labels.checkDistinct(faults);
    if (faults.count === faultCount) this.#parameters.checkAllTaken();
    const variables = addProcesses(this.syntax, declared, this.#expressions, this.#drives);
    if (directives.netType) this.#nets.typeImplicit(directives.netType);
    if (directives.isCell) this.#delayed.copyUndriven();
    this.#nets.checkSupplies();
    for (const word of escaped) wiring.builder.words.set(this.#scope.nameOfWord(word), word);
    wiring.builder.verilog = { header, stores: storesOf(wiring, variables) };
  }

  #declareAll(): { nets: PlainNets; header: VerilogFacts['header'] } {
    const { tokens, header, directives, declarations, pulls } = this.syntax;
    const { faults } = this.context;
    const nets = this.#nets;
    const scope = this.#scope;
    for (const setting of header.parameters) this.#parameters.declare(setting);
    let type: NetType | undefined;
    for (const { name, nets: inside, value, type: own } of header.ports) {
      type = own ?? type;
      if (type && name && inside === undefined) nets.declare(type, [{ name, value }]);
    }
    for (const parsed of declarations) if (!this.#declareWires(parsed)) faults.attempt(() => this.#item(parsed.tree()));
    this.#parameters.settle(this.#defparams);
    nets.findPulledInputs(pulls);

    const heldInputs = [...nets.held.keys()].flatMap(({ at, direction }) => (direction === 'in' ? at.text : []));
    const plain = new PlainNets(scope, heldInputs);
    // A wire that is also declared as something more must agree with that.
    for (const index of scope.wires.view())
      if (!plain.isWire(tokens, index))
        faults.attempt(() => scope.declare({ at: tokens.at(index), bounds: undefined, isSigned: false }));
    const ports = addPorts(header.ports, this.#expressions, this.context, (input) =>
      nets.defaultsOf(input, directives.unconnected),
    );
    return { nets: plain, header: ports };
  }

  #declareWires(parsed: Parsed<Item>): boolean {
    const { tokens, start } = parsed;
    if (!this.#mayBePlain || planFor(parsed)?.kind !== 'wires' || tokens.text(start) !== 'wire') return false;
    for (let next = start; tokens.type(next) !== 'semicolon'; next += 2) this.#scope.wires.push(next + 1);
    return true;
  }

  /** Assigns the nets their declared values. A variable's value is an initial block, and those blocks are returned. */
  #giveValues(): Process[] {
    for (const [entry, level] of this.#nets.held) this.#nets.hold(entry, level);
    const initials: Process[] = [];
    for (const [{ at, net }, assignment] of this.#nets.valued) {
      if (net === 'reg' || net === 'logic')
        initials.push({ at, step: { kind: 'update', operator: at, ...assignment } });
      else this.context.faults.attempt(() => this.#assign(assignment, assignment.strengths));
    }
    return initials;
  }

  #item(item: Item): void {
    switch (item.kind) {
      case 'declaration':
        this.#nets.declare(item.type, item.declarators);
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

  #assign({ target, value }: AssignmentSyntax, strengths: NetType['strengths']): void {
    const { wiring, gates } = this.context;
    const at = startOf(target);
    const nets = this.#expressions.target(target);
    const bits = this.#expressions.assigned(value, nets.length);
    for (let index = 0; index < nets.length; index++) {
      const [net, bit] = [this.#drives.through(nets[index], strengths, at), bits[index]];
      if (typeof bit === 'string') gates.constant(bit, at, net);
      else wiring.assign(net, bit, at);
    }
  }
}
