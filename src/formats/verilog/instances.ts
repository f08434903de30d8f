import { quoted } from '../../base/words.js';
import type { Signal } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import type { Connection, Parameter, Site, Use } from '../linking/definition.js';
import type { Topic } from '../linking/notes.js';
import type { Direction } from '../linking/wiring.js';
import type { Token } from '../parsing/tokens.js';
import { type Bit, isConstant } from './bits.js';
import type { Expressions } from './expressions.js';
import { isMiscasedKeyword } from './lex.js';
import { constantOf } from './parameters.js';
import { addPrimitive } from './primitives.js';
import { widthOf } from './scope.js';
import { type Argument, type Expression, type Instance, type Instances, startOf } from './syntax.js';

const RESIZED: Topic = {
  severity: 'warning',
  one: (pin) => `the pin ${pin} has another width than its connection, which is padded or cut`,
  many: (pins, count) => `${count} pins have another width than their connections, which are padded or cut: ${pins}`,
};

/** Adds the gates and the instances of one module. */
export class InstanceBuilder {
  readonly #labels = new Map<string, Token>();

  constructor(
    readonly expressions: Expressions,
    readonly site: Site,
  ) {}

  add({ type, parameters: written, instances }: Instances): void {
    const isGate = type.type === 'gate';
    const parameters = isGate ? [] : this.#parameters(written);
    for (const instance of instances) {
      const at = instance.label ?? type;
      const labels = this.#labelsOf(instance);
      const connectionsFor = this.#connections(instance, type, labels.length);
      for (const [element, label] of labels.entries()) {
        const connections = connectionsFor(element);
        const use: Use = {
          type: type.text,
          label,
          at: isGate ? at : type,
          parameters,
          connections,
          frontEnd: 'verilog -icells',
        };
        if (isGate) addPrimitive(this.site, use);
        else
          this.site.instantiate(
            isMiscasedKeyword(type) ? { ...use, suggestion: 'is it a keyword, and meant to be in lower case?' } : use,
          );
      }
    }
  }

  #parameters(written: readonly Argument[]): Parameter[] {
    return written.flatMap(({ name, value }, position) => {
      if (!value) return [];
      const text = value.kind === 'text' ? value.text.text.replace(/^"(.*)"$/, '$1') : undefined;
      return {
        key: name?.text ?? position,
        at: name ?? startOf(value),
        value: constantOf(value, this.expressions),
        text,
      };
    });
  }

  /** One for each element of an array of instances, the one with the lowest bits first. */
  #labelsOf({ label, array }: Instance): (string | undefined)[] {
    if (!label) return [undefined];
    const twin = this.#labels.get(label.text);
    if (twin) {
      const also = { at: twin, label: 'it is first used here' };
      throw new InputError({
        message: `two instances are named ${quoted(label.text)}`,
        at: label,
        also,
        hint: 'rename one',
      });
    }
    this.#labels.set(label.text, label);
    if (!array) return [label.text];
    const bounds = this.expressions.bounds(array);
    const step = bounds.left < bounds.right ? -1 : 1;
    return Array.from({ length: widthOf(bounds) }, (_, element) => `${label.text}[${bounds.right + step * element}]`);
  }

  #connections({ label, args, at }: Instance, type: Token, elements: number): (element: number) => Connection[] {
    const given = args.filter(({ name, value }) => name || value);
    const stray = given.find(({ name }) => !name !== !given[0].name);
    if (stray) {
      const message = 'pins are connected both by name and by position';
      throw new InputError({
        message,
        at: stray.name ?? startOf(stray.value as Expression),
        hint: 'use one way for all',
      });
    }
    const pins = (given.length === 0 || given[0].name ? given : args).map(({ name, value }, position) => {
      const pin = name?.text ?? position;
      const describe = (): string => `${(label ?? type).text}.${name?.text ?? position + 1}`;
      let whole: Signal[] | undefined;
      const signalsFor = (element: number, direction: Direction, width: number | undefined): Signal[] => {
        if (!value) return [];
        if (elements === 1) return this.#fitted(value, direction, width, type.type === 'gate' ? undefined : describe);
        // Each element of an array gets its share of a wide connection, or all of one that fits.
        const isShared = width === undefined || this.expressions.typeOf(value).width !== width * elements;
        whole ??= this.#fitted(value, direction, isShared ? width : width * elements, undefined);
        return isShared ? whole : whole.slice(element * width, (element + 1) * width);
      };
      return { pin, at: name ?? (value ? startOf(value) : at), signalsFor };
    });
    return (element) =>
      pins.map(({ pin, at, signalsFor }) => ({
        pin,
        at,
        signals: (direction, width) => signalsFor(element, direction, width),
      }));
  }

  /** A connection at its pin's width. Without a way to `describe` the pin in a warning, only constants are resized. */
  #fitted(value: Expression, direction: Direction, width: number | undefined, describe?: () => string): Signal[] {
    const { expressions } = this;
    const { wiring, gates, notes } = this.site;
    const at = startOf(value);
    const own = expressions.typeOf(value).width;
    const fits = width === undefined || own === width;
    const warn = (): void => describe && notes.gather(RESIZED, describe(), at);

    if (direction === 'out' || (direction === 'inout' && expressions.isTarget(value))) {
      const nets = expressions.target(value);
      if (fits || !describe) return nets;
      warn();
      if (direction === 'out') for (const net of nets.slice(width)) gates.constant('0', at, net);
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
