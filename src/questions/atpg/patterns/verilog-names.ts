import { latin1, utf8Bytes } from '../../../base/bytes.js';
import { remember } from '../../../base/caches.js';
import { detectFormat } from '../../../formats/detect.js';
import type { Format } from '../../../formats/read-options.js';
import { parseBit } from '../../../netlist/buses.js';
import type { Module, Signal } from '../../../netlist/module.js';
import type { Scope } from '../../../netlist/netlist.js';
import { InputFaults } from '../../../source/diagnostic.js';
import type { Source } from '../../../source/source.js';

/** How a format writes a name that is one word, whatever it looks like. In the others, every name is. */
const WHOLE_NAMES: Partial<Record<Format, RegExp>> = {
  verilog: /\\(\S+)/g,
  yosys: /"([^"\\]*\])"\s*:/g,
  net: /"(.*?)"/g,
};
const SIMPLE = /^[a-z_][\w$]*$/i;
const PATH = /^[a-z_][\w$]*(?:\[-?\d+\])?(?:\.[a-z_][\w$]*(?:\[-?\d+\])?)*$/i;
/** All of Verilog's keywords look like this. */
const LIKE_KEYWORD = /^[a-z_]{2,}[01]?$/;

/** A net in Verilog, or one bit of it. */
interface NetOrBit {
  readonly net: string;
  readonly index?: number;
}

export function spelled({ net, index }: NetOrBit): string {
  return index === undefined ? net : `${net}[${index}]`;
}

/** The names of a design as Verilog has them. The model does not tell the bit `a[0]` from the word `\a[0] `: its file does. */
export class VerilogNames {
  /** Whether the netlist is Verilog itself. */
  readonly isNative: boolean;
  readonly #format: Format;
  readonly #wholeNames = new Map<Source, Set<string>>();
  readonly #names = new Map<Module, Map<Signal, string[]>>();

  constructor(top: Module) {
    this.#format = formatOf(top.at.source);
    this.isNative = this.#format === 'verilog';
  }

  identifier(name: string, module: Module): string {
    if (this.isNative ? PATH.test(name) && !this.#isWhole(name, module) : SIMPLE.test(name) && !LIKE_KEYWORD.test(name))
      return name;
    const unsafe = this.isNative ? /[^!-~]/g : /[^!-~]|[`"\\]|\/(?=[/*])/g;
    return `\\${name.replace(unsafe, (character) => `%${character.charCodeAt(0).toString(16)}`) || '%'} `;
  }

  reference(name: string, module: Module): NetOrBit {
    const bit = name.endsWith(']') && !this.#isWhole(name, module) ? parseBit(name) : undefined;
    const isBus = bit && !module.names.has(bit.bus);
    return isBus ? { net: this.identifier(bit.bus, module), index: bit.index } : { net: this.identifier(name, module) };
  }

  /** All the names that a module's file has for a signal. */
  namesOf(signal: Signal, module: Module): readonly string[] {
    const all = remember(this.#names, module, () => {
      const names = new Map<Signal, string[]>();
      for (const [name, named] of module.names)
        if (!module.nextStateNames.has(name)) remember(names, named, (): string[] => []).push(name);
      return names;
    });
    return all.get(signal) ?? [];
  }

  /** A name for a signal that has none. */
  madeUp(signal: Signal): string {
    return `wire$${signal}`;
  }

  /** The hierarchical name of an instance, with a dot after it. */
  pathTo({ parent, label }: Scope): string {
    return parent ? `${this.pathTo(parent)}${this.identifier(label, parent.module)}.` : '';
  }

  #isWhole(name: string, { at: { source }, nextStateNames }: Module): boolean {
    const pattern = WHOLE_NAMES[this.#format];
    if (!pattern) return !nextStateNames.has(name);
    const wholeNamesIn = ({ text }: Source) => new Set(Array.from(text.matchAll(pattern), (match) => match[1]));
    return remember(this.#wholeNames, source, wholeNamesIn).has(name);
  }
}

/** A file that could be read only with `--from` is taken for one with no Verilog of its own. */
function formatOf(source: Source): Format {
  return new InputFaults().attempt(() => detectFormat(source)) ?? 'bench';
}

/** A user's text as a string in Verilog. */
export function verilogString(text: string): string {
  const bytes = latin1(utf8Bytes(text));
  return `"${bytes.replace(/[^ -~]|["\\`]/g, (character) => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;
}
