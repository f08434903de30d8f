import { latin1, utf8Bytes } from '../../../base/bytes.js';
import { remember } from '../../../base/caches.js';
import { detectFormat } from '../../../formats/detect.js';
import type { Format } from '../../../formats/read-options.js';
import { parseBit } from '../../../netlist/buses.js';
import type { Module, Signal } from '../../../netlist/module.js';
import type { Netlist, Scope } from '../../../netlist/netlist.js';
import { InputFaults } from '../../../source/diagnostic.js';
import type { Source } from '../../../source/source.js';

/** Yosys does not say which words its source escapes, nor the reader of `.net` which names are in quotes. */
const ESCAPED = /\\(\S+)/g;
const QUOTED = /"(.*?)"/g;
/** A block that Verilog leaves without a name, and that each tool numbers in its own way. */
const UNNAMED_BLOCK = /(?:^|\.)genblk\d/;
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

/** The names of a design as Verilog has them. */
export class VerilogNames {
  /** Whether the netlist is Verilog itself; and whether what was read of it is what Yosys made. */
  readonly isNative: boolean;
  readonly isRtl: boolean;
  readonly #format: Format;
  readonly #marked = new Map<Source, Set<string>>();
  readonly #words = new Map<Module, Set<string>>();
  readonly #names = new Map<Module, Map<Signal, string[]>>();

  constructor({ top, assumptions }: Netlist) {
    this.#format = formatOf(top.at.source);
    this.isNative = this.#format === 'verilog';
    this.isRtl = this.isNative && assumptions.some(({ kind }) => kind === 'gates of Yosys');
  }

  /** A word, or in a Verilog netlist a path through arrays of instances and named blocks. */
  identifier(name: string, module: Module): string {
    const isPlain = this.isNative
      ? PATH.test(name) && !this.#isEscaped(name, module)
      : SIMPLE.test(name) && !LIKE_KEYWORD.test(name);
    if (isPlain) return name;
    const unsafe = this.isNative ? /[\s\p{Cc}]/gu : /[^!-~]|[`"\\]|\/(?=[/*])/g;
    return `\\${name.replace(unsafe, (character) => `%${character.charCodeAt(0).toString(16)}`) || '%'} `;
  }

  reference(name: string, module: Module): NetOrBit {
    const { net, index } = this.#split(name, module);
    return { net: this.identifier(net, module), index };
  }

  /** Whether the source has a net that `force` can name. Yosys also names the words of memories, and things of its own. */
  hasNet(name: string, module: Module): boolean {
    const { net } = this.#split(name, module);
    return this.hasInstance(net, module) && !this.isArrayWord(name, module);
  }

  hasInstance(label: string, module: Module): boolean {
    return !this.isRtl || this.#isEscaped(label, module) || (PATH.test(label) && !UNNAMED_BLOCK.test(label));
  }

  isArrayWord(name: string, module: Module): boolean {
    const { net } = this.#split(name, module);
    return this.isRtl && net.endsWith(']') && PATH.test(net) && !this.#isEscaped(net, module);
  }

  /** Whether Yosys has named something after a block of the source that has no name there. */
  isInUnnamedBlock(name: string, module: Module): boolean {
    return this.isRtl && UNNAMED_BLOCK.test(name) && !this.#isEscaped(this.#split(name, module).net, module);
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

  #split(name: string, module: Module): NetOrBit {
    const word = module.words.get(name);
    const bit = word === undefined && name.endsWith(']') && !this.#isWhole(name, module) ? parseBit(name) : undefined;
    return bit && !module.names.has(bit.bus) ? { net: bit.bus, index: bit.index } : { net: word ?? name };
  }

  /** In the formats that have no buses, every name is one word. */
  #isWhole(name: string, module: Module): boolean {
    if (this.#format === 'net') return this.#markedIn(module, QUOTED).has(name);
    return !this.isNative && this.#format !== 'yosys' && !module.nextStateNames.has(name);
  }

  #isEscaped(word: string, module: Module): boolean {
    if (this.isRtl) return this.#markedIn(module, ESCAPED).has(word);
    return remember(this.#words, module, () => new Set(module.words.values())).has(word);
  }

  #markedIn({ at: { source } }: Module, mark: RegExp): Set<string> {
    return remember(this.#marked, source, () => new Set(Array.from(source.text.matchAll(mark), (match) => match[1])));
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
