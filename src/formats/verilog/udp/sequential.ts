import { remember } from '../../../base/caches.js';
import { quoted } from '../../../base/words.js';
import { type Digit, meaningOf } from '../../../logic/special-gates.js';
import type { Signal } from '../../../netlist/module.js';
import type { Control, Load } from '../../../netlist/register.js';
import { type Diagnostic, InputError } from '../../../source/diagnostic.js';
import { checkWidth, unknownPin } from '../../linking/connect.js';
import type { BuildContext, Connection, Use } from '../../linking/definition.js';
import { addMuxTree } from '../../linking/gates.js';
import { supplyNamed } from '../../linking/nets/supplies.js';
import type { SupplyLevel } from '../../linking/nets/wiring.js';
import type { NoteTopic } from '../../linking/notes.js';
import type { Token } from '../../parsing/tokens.js';
import { readNumber } from '../expressions/numbers.js';
import { beyondSynthesis } from '../refusals.js';
import { type Expression, type ModuleSyntax, startOf, updatesIn } from '../syntax.js';
import { type LookUp, recognise, STATE, type UdpRegister } from './recognise.js';
import { badPorts, readUdpRows } from './table.js';

/** The standard asks for 9 of every tool. Each one more doubles the work. */
const MAX_INPUTS = 12;

const NOTIFIED: NoteTopic = {
  severity: 'note',
  one: (pin) => `a change of ${pin} would make its register x, which is ignored`,
  many: (pins) => `a change of ${pins} would make their registers x, which is ignored`,
  assumes: 'quiet notifiers',
};

const REPOWERED: NoteTopic = {
  severity: 'note',
  one: (type) => `in a simulator, ${type} stays x when its power returns, until another input changes`,
  many: (types) => `in a simulator, ${types} stay x when their power returns, until another input changes`,
  assumes: 'levels act with power',
};

const UNSETTLED: NoteTopic = {
  severity: 'note',
  one: (type) => `in a simulator, ${type} may react as its inputs first leave x, which is ignored`,
  many: (types) => `in a simulator, ${types} may react as their inputs first leave x, which is ignored`,
  assumes: 'primitives start settled',
};

/** A sequential user-defined primitive. Each instance is one register in the module that has it. */
export class SequentialPrimitive {
  /** The output first. */
  readonly #ports: readonly string[];
  readonly #register: UdpRegister;
  readonly #initial: Digit;
  /** For each input, its level if it is named as a supply is. */
  readonly #supplies: readonly (SupplyLevel | undefined)[];

  constructor(
    readonly name: Token,
    syntax: ModuleSyntax,
  ) {
    this.#ports = syntax.header.ports.map((port) => port.name?.text ?? '');
    if (this.#ports.length < 2 || this.#ports.length > MAX_INPUTS + 1) throw badPorts(name.text, name, MAX_INPUTS);
    const rows = readUdpRows(syntax.table, this.#ports.length - 1, true);
    this.#initial = initialOf(syntax);
    this.#supplies = this.#ports.slice(1).map(supplyNamed);
    const supplies = [...this.#supplies.keys()].filter((input) => this.#supplies[input]);
    const register = recognise(rows, this.#initial === 'z' ? 'x' : this.#initial, supplies);
    if (!register) throw beyondSynthesis('a primitive that stores on more than one edge', name, name.text);
    this.#register = register;
  }

  /** The primitive as a circuit of its own. */
  build(context: BuildContext): void {
    const { name } = this;
    const connections = this.#ports.map((port, pin) => {
      context.wiring.port(port, pin ? 'in' : 'out', name);
      return { pin, at: name, signals: () => [context.wiring.net(port)] };
    });
    this.add(context, { type: name.text, at: name, connections });
  }

  add({ wiring, gates, notes, readsSupplies }: BuildContext, use: Pick<Use, 'type' | 'at' | 'connections'>): void {
    const { at } = use;
    const [output, ...inputs] = this.#connectionsOf(use);
    const signalOf = (connection: Connection | undefined, direction: 'in' | 'out'): Signal => {
      const signals = connection?.signals(direction, 1) ?? [];
      if (connection && signals.length > 0) checkWidth(use as Use, `${connection.pin}`, signals.length, 1, connection);
      return signals[0] ?? wiring.wire();
    };
    const q = signalOf(output, 'out');
    const signals = new Map([[STATE, q]]);
    const read = (input: number): Signal => remember(signals, input, () => signalOf(inputs[input], 'in'));
    const { kind, clock, data, loads, notifiers, stuckInputs, mayStartOtherwise } = this.#register;

    const resultOf = ({ inputs, entries }: LookUp): Signal => {
      if (entries.join('') === '10') return gates.not(read(inputs[0]), at);
      if (entries.join('') !== '01')
        return addMuxTree(gates, inputs.map(read), (index) => gates.constant(entries[index], at), at);
      // A primitive stores x for z.
      const mayFloat = inputs[0] !== STATE && meaningOf(gates.logic, 'z') !== undefined;
      return mayFloat ? gates.apply('buf', [read(inputs[0])], at) : read(inputs[0]);
    };
    const controlOf = (lookUp: LookUp): Control =>
      /^(?:01|10)$/.test(lookUp.entries.join(''))
        ? { signal: read(lookUp.inputs[0]), isActiveHigh: lookUp.entries[1] === '1' }
        : { signal: resultOf(lookUp), isActiveHigh: true };

    for (const input of notifiers)
      if (inputs[input] && !inputs[input].level?.())
        notes.gather(NOTIFIED, `${this.name.text}.${this.#ports[input + 1]}`, at);
    // Vendors' latches stay x when their power returns, even if they are open. That matters only if it can be off.
    for (const input of stuckInputs) {
      const level = this.#supplies[input];
      if (!level || inputs[input]?.level?.() === level) continue;
      wiring.supplies.add(read(input), level, at);
      if (readsSupplies) notes.gather(REPOWERED, this.name.text, this.name);
    }
    if (mayStartOtherwise) notes.gather(UNSETTLED, this.name.text, this.name);
    const loadOf = ({ control, value }: (typeof loads)[number]): Load => ({
      ...controlOf(control),
      value: resultOf(value),
      ...(kind === 'flip-flop' && control.inputs.includes(clock?.inputs[0] as number) && { readsClock: true }),
    });
    gates.register({
      kind,
      q,
      d: resultOf(data),
      clock: clock && controlOf(clock),
      loads: loads.map(loadOf).reverse(),
      at,
      doubt: this.#doubt(),
    });
    gates.initialise(q, this.#initial);
  }

  #doubt(): Diagnostic | undefined {
    const { kind, xInput, stuckInputs } = this.#register;
    const input = xInput ?? stuckInputs.find((stuck) => !this.#supplies[stuck]);
    if (input === undefined) return undefined;
    const [name, port] = [this.name.text, this.#ports[input + 1]].map(quoted);
    const [message, hint] =
      xInput === undefined
        ? [`${name} does not store over an x on a change of ${port}, as a ${kind} would`, 'write ? for the state there']
        : [
            `${name} turns x on a change of ${port} that a ${kind} would bear`,
            'give its table a row for each change of each input',
          ];
    return { message, at: this.name, hint };
  }

  #connectionsOf(use: Pick<Use, 'type' | 'at' | 'connections'>): (Connection | undefined)[] {
    const connections = this.#ports.map((): Connection | undefined => undefined);
    for (const connection of use.connections) {
      const position = typeof connection.pin === 'number' ? connection.pin : this.#ports.indexOf(connection.pin);
      if (!(position in connections)) throw unknownPin(use as Use, connection, this.#ports);
      connections[position] = connection;
    }
    return connections;
  }
}

function initialOf({ header, declarations, initials }: ModuleSyntax): Digit {
  const values: (Expression | null | undefined)[] = [
    header.ports[0].value,
    ...[...declarations]
      .map((parsed) => parsed.tree())
      .map((item) => ('declarators' in item ? item.declarators[0].value : null)),
    ...initials.flatMap(({ step }) => updatesIn(step)).map(({ value }) => value),
  ];
  const value = values.findLast(Boolean);
  if (!value) return 'x';
  if (value.kind === 'number') return readNumber(value).bits[0];
  const hint = "write initial q = 1'b0;";
  throw new InputError({ message: 'a primitive starts at 0, 1 or x', at: startOf(value), hint });
}
