import { remember } from '../../../base/caches.js';
import { IntList, Palette } from '../../../base/lists.js';
import { hashOf } from '../../../base/name-table.js';
import { counted, quoted } from '../../../base/words.js';
import type { Signal } from '../../../netlist/module.js';
import { InputError, type InputFaults } from '../../../source/diagnostic.js';
import type { Place, Source } from '../../../source/source.js';
import type { Connection, Parameter, Use } from '../../linking/definition.js';
import { takesAnyWidth } from '../../linking/gates.js';
import type { NoteTopic } from '../../linking/notes.js';
import type { Token } from '../../parsing/tokens.js';
import { isMiscasedKeyword } from '../lexing/lex.js';
import type { InstanceSyntax, Instances } from '../syntax.js';
import type { Connections } from './connections.js';
import type { DriveStrengths } from './drives.js';
import type { ModuleParameters } from './parameters.js';
import { boundsWidth } from './scope.js';

const UNSET: NoteTopic = {
  severity: 'note',
  one: (macro) => `the macro ${macro} is undefined, and is read as an empty delay`,
  many: (macros) => `the macros ${macros} are undefined, and are read as empty delays`,
};

/** Adds the gates and the instances of one module. */
export class InstanceBuilder {
  readonly labels = new InstanceLabels();
  readonly #suggestions = new Map<string, string>();

  constructor(
    readonly connections: Connections,
    readonly parameters: ModuleParameters,
    readonly drives: DriveStrengths,
  ) {}

  add({ type, strengths, unset, parameters: args, instances }: Instances): void {
    const { context } = this.drives;
    const isGate = type.type !== 'name';
    if (unset) context.notes.gather(UNSET, unset.text.slice(1), unset);
    if (isGate) this.drives.delay(args);
    else if (strengths) this.drives.ignore(strengths);
    const written = isGate ? [] : this.parameters.written(args);
    for (const instance of instances) {
      const labels = this.#labelsOf(instance);
      const pins = this.connections
        .listed(instance)
        .map((argument, position) => this.connections.of(argument, position, instance, type, labels.length));
      for (const [element, label] of labels.entries()) {
        const connections = pins.map((pin) => pin(element));
        if (isGate) {
          const use = { type: type.text, at: instance.label ?? type, label, parameters: [], connections };
          addPrimitive(this.drives, use, strengths);
          continue;
        }
        const use = this.useOf(type.text, type, label, written, connections);
        const star = instance.args.find(({ wildcard }) => wildcard)?.wildcard;
        const implied = (name: Token): Connection =>
          this.connections.of({ name, value: { kind: 'reference', name } }, 0, instance, type, labels.length)(element);
        if (star) this.#addWithWildcard(use, star, implied);
        else context.instantiate(use);
      }
    }
  }

  useOf(
    type: string,
    at: Place,
    label: string | undefined,
    written: readonly Parameter[],
    connections: readonly Connection[],
  ): Use {
    const suggestion = remember(this.#suggestions, type, suggestionFor) || undefined;
    return { type, label, at, parameters: this.parameters.of(label, written), connections, suggestion };
  }

  /** `.*` connects each pin that is not listed to the net of its name. */
  #addWithWildcard(use: Use, star: Token, connectionOf: (name: Token) => Connection): void {
    const { context, expressions } = this.connections;
    let isExpanded = false;
    const wildcard = (text: string): Connection | undefined => {
      isExpanded = true;
      const isImplied = expressions.scope.declares(text) && !use.connections.some(({ pin }) => pin === text);
      return isImplied ? connectionOf({ ...star, type: 'name', text }) : undefined;
    };
    context.instantiate({ ...use, wildcard });
    if (isExpanded || context.faults.count > 0) return;
    const hint = 'list its pins by name';
    throw new InputError({ message: `no file declares the ports of ${quoted(use.type)} for '.*'`, at: star, hint });
  }

  /** One for each element of an array of instances, the one with the lowest bits first. */
  #labelsOf({ label, array }: InstanceSyntax): (string | undefined)[] {
    if (!label) return [undefined];
    this.labels.add(label);
    if (!array) return [label.text];
    const bounds = this.connections.expressions.bounds(array);
    const step = bounds.left < bounds.right ? -1 : 1;
    return Array.from(
      { length: boundsWidth(bounds) },
      (_, element) => `${label.text}[${bounds.right + step * element}]`,
    );
  }
}

function suggestionFor(text: string): string {
  return isMiscasedKeyword({ type: 'name', text }) ? 'is it a keyword, and meant to be in lower case?' : '';
}

/** Adds one of the language's own gates. Its outputs come first. */
function addPrimitive(drives: DriveStrengths, use: Use, strengths: readonly Token[] | null): void {
  const { type, label, at, connections } = use;
  const { gates } = drives.context;
  const refuse = (message: string, place = at): never => {
    throw new InputError({ message, at: place, hint: `write ${type} name(${usageOf(type)});` });
  };
  const bit = (connection: Connection, direction: 'in' | 'out'): Signal => {
    if (typeof connection.pin === 'string') refuse(`the pins of ${quoted(type)} have no names`, connection.at);
    const signals = connection.signals(direction, 1);
    if (signals.length === 1) return signals[0];
    return refuse(`a pin of ${quoted(type)} takes 1 bit, but is given ${signals.length}`, connection.at);
  };
  const isPull = type.startsWith('pull');
  const isTristate = type.includes('if');
  const least = isPull ? 1 : isTristate ? 3 : 2;
  if (connections.length < least || (isTristate && connections.length > least)) {
    refuse(
      `${quoted(type)} takes ${isTristate ? '' : 'at least '}${counted(least, 'pin')}, but is given ${connections.length}`,
    );
  }

  const outputCount = isPull ? connections.length : isTristate || takesAnyWidth(type) ? 1 : connections.length - 1;
  const outputs = connections.slice(0, outputCount).map((connection) => bit(connection, 'out'));
  const inputs = connections.slice(outputCount).map((connection) => bit(connection, 'in'));
  for (const output of outputs) {
    if (isPull) drives.pull(output, type === 'pullup' ? '1' : '0', at, strengths);
    else if (isTristate) gates.tristate(type, inputs[0], inputs[1], at, drives.through(output, strengths, at), label);
    else gates.apply(type, inputs, at, drives.through(output, strengths, at), label);
  }
}

function usageOf(type: string): string {
  if (type.startsWith('pull')) return 'y';
  if (type.includes('if')) return 'y, data, control';
  return takesAnyWidth(type) ? 'y, a, b' : 'y, a';
}

/** A label is its source, its offset and its length. */
const FIELDS = 3;

/** The labels of a module's instances. Sorting their hashes once finds duplicates sooner than a table would. */
class InstanceLabels {
  readonly #sources = new Palette<Source>();
  readonly #places = new IntList();
  readonly #hashes = new IntList();

  /** Returns the label at a place. */
  add({ source, offset, length }: Place): string {
    const { text } = source;
    this.#hashes.push(hashOf(text, offset, offset + length));
    this.#places.push(this.#sources.indexOf(source));
    this.#places.push(offset);
    this.#places.push(length);
    return text.slice(offset, offset + length);
  }

  checkDistinct(faults: InputFaults): void {
    const hashes = this.#hashes.view();
    const repeated = new Set(
      hashes.toSorted().filter((hash, index, sorted) => index > 0 && hash === sorted[index - 1]),
    );
    const seen = new Map<string, Place>();
    for (let index = 0; repeated.size > 0 && index < hashes.length; index++) {
      if (!repeated.has(hashes[index])) continue;
      const [source, offset, length] = this.#places.items.subarray(FIELDS * index);
      const at = this.#sources.things[source].at(offset, length);
      const label = at.source.text.slice(offset, offset + length);
      const earlier = seen.get(label);
      const message = `two instances are named ${quoted(label)}`;
      if (earlier)
        faults.add({ message, at, also: { at: earlier, label: 'it is first used here' }, hint: 'rename one' });
      else seen.set(label, at);
    }
  }
}
