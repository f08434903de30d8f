import { remember } from '../base/remember.js';
import { oneOf } from '../formats/choices.js';
import { readNetLogic } from '../formats/net/read-net.js';
import { readDesign } from '../formats/read.js';
import { FORMATS, type ReadOptions } from '../formats/reader.js';
import type { LoadOptions } from '../library/options.js';
import type { Logic } from '../logic/logic.js';
import { type Design, netlistOf } from '../netlist/design.js';
import type { Netlist } from '../netlist/netlist.js';
import { decode } from '../source/decode.js';
import type { FileContent } from '../source/files.js';
import type { Caller } from './caller.js';

/** What a question may want otherwise than the user's options have it. */
export type Variant = Pick<ReadOptions, 'needsX' | 'needsZ' | 'readsSupplies'> & {
  readonly logic?: string;
};

const origins = new WeakMap<Netlist, { reading: Reading; variant: Variant | undefined }>();

/** A netlist file and how to read it. A design is bound to one logic, so the file is read again for each other. */
export class Reading {
  readonly #options: ReadOptions;
  readonly #designs = new Map<string, Design>();
  readonly #netlists = new Map<Design, Netlist>();

  constructor(
    readonly file: FileContent,
    { logic, top, from, lib = [], blackbox, define, include, yosys }: LoadOptions,
    readonly caller: Caller,
    { isOneOfTwo }: Pick<ReadOptions, 'isOneOfTwo'> = {},
  ) {
    this.#options = {
      logic: logicNamed(logic, caller),
      top,
      from: from && oneOf(FORMATS)(from, caller.spell('from')),
      libraries: lib.map((path) => caller.open(path)),
      blackBoxes: blackbox,
      define,
      include,
      yosys,
      isOneOfTwo,
      deadline: caller.deadline({}),
    };
  }

  /** Only the first reading's notes are reported, since the others would repeat them. */
  design(variant: Variant = {}): Design {
    return remember(this.#designs, JSON.stringify(variant), () => {
      const design = readDesign(this.file, { ...this.#options, ...variant });
      if (this.#designs.size === 0) this.caller.report(design.notes);
      return design;
    });
  }

  netlist(variant?: Variant): Netlist {
    return remember(this.#netlists, this.design(variant), (design) => {
      const netlist = netlistOf(design);
      origins.set(netlist, { reading: this, variant });
      return netlist;
    });
  }
}

/** A netlist read again, with cells that do what their library says that they do when a supply is off. */
export function readingSupplies(netlist: Netlist): Netlist {
  const { reading, variant } = origins.get(netlist) ?? {};
  return reading?.netlist({ ...variant, readsSupplies: true }) ?? netlist;
}

/** The logic that a file defines, or else the name as it is: the netlist may define a logic of that name. */
export function logicNamed(name: string | undefined, caller: Caller): string | Logic | undefined {
  return name !== undefined && /\.net(?:\.gz)?$/i.test(name) ? loadLogic(name, caller) : name;
}

export function loadLogic(path: string, caller: Caller): Logic {
  return readNetLogic(decode(caller.open(path)));
}
