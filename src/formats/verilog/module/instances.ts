import { remember } from '../../../base/caches.js';
import { quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import type { Place } from '../../../source/source.js';
import type { Connection, Parameter, Use } from '../../linking/definition.js';
import type { Topic } from '../../linking/notes.js';
import type { Token } from '../../parsing/tokens.js';
import { isMiscasedKeyword } from '../lexing/lex.js';
import type { InstanceSyntax, Instances } from '../syntax.js';
import type { Connections } from './connections.js';
import type { Drives } from './drives.js';
import { InstanceLabels } from './labels.js';
import type { ModuleParameters } from './parameters.js';
import { addPrimitive } from './primitives.js';
import { boundsWidth } from './scope.js';

const UNSET: Topic = {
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
    readonly drives: Drives,
  ) {}

  add({ type, strengths, unset, parameters: args, instances }: Instances): void {
    const { site } = this.drives;
    const isGate = type.type !== 'name';
    if (unset) site.notes.gather(UNSET, unset.text.slice(1), unset);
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
        const use = isGate
          ? { type: type.text, at: instance.label ?? type, label, parameters: [], connections }
          : this.useOf(type.text, type, label, written, connections);
        const star = instance.args.find(({ wildcard }) => wildcard)?.wildcard;
        if (isGate) addPrimitive(this.drives, use, strengths);
        else if (!star) site.instantiate(use);
        else
          this.#addWithWildcard(use, star, (name) =>
            this.connections.of(
              { name, value: { kind: 'reference', name } },
              0,
              instance,
              type,
              labels.length,
            )(element),
          );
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
    const { site, expressions } = this.connections;
    let isExpanded = false;
    const wildcard = (text: string): Connection | undefined => {
      isExpanded = true;
      const isImplied = expressions.scope.declares(text) && !use.connections.some(({ pin }) => pin === text);
      return isImplied ? connectionOf({ ...star, type: 'name', text }) : undefined;
    };
    site.instantiate({ ...use, wildcard });
    if (isExpanded || site.faults.count > 0) return;
    throw new InputError({
      message: `no file declares the ports of ${quoted(use.type)} for '.*'`,
      at: star,
      hint: 'list its pins by name',
    });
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
