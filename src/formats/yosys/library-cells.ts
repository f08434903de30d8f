// For a netlist that we can read and Yosys cannot: has Yosys elaborate only the libraries' modules that it uses.
//
// The netlist is linked once with a stand-in for each type that it lacks, which records the instances' parameters. A
// generated file then instantiates each type with each set of parameters once. It holds only plain names, digits and
// escaped strings, so that nothing of the user's is taken for Verilog or for a directive.

import { remember } from '../../base/caches.js';
import { quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { host, type SynthesisJob } from '../../source/host.js';
import { type Place, Source } from '../../source/source.js';
import { type Definition, type Parameter, type ParsedFile, type Use, variantKey } from '../linking/definition.js';
import { link } from '../linking/link.js';
import { readYosys } from './read-yosys.js';

/** A type with one set of parameters, and where it is first used. */
export type CellVariant = Pick<Use, 'type' | 'parameters' | 'at'>;

const WRAPPER = 'circuit$cells';
const PLAIN_NAME = /^\w[\w$.:+[\]-]*$/;
const REAL = /^\d[\d_]*(?:\.\d+(?:e[+-]?\d+)?|e[+-]?\d+)$/i;

/** What a netlist uses but gives no body. Throws if the netlist cannot be read. */
export function cellsUsedBy(main: ParsedFile, { top, blackBoxes }: SynthesisJob): CellVariant[] {
  const own = new Set(main.definitions.filter(({ isBlackBox }) => !isBlackBox).map(({ name }) => name));
  const types = new Set(main.definitions.flatMap((definition) => [...definition.uses()]));
  const variants = new Map<string, CellVariant>();
  const record = ({ type, parameters, at }: CellVariant): void => {
    if (PLAIN_NAME.test(type)) remember(variants, variantKey({ type, parameters }), () => ({ type, parameters, at }));
  };
  const at = main.source.at(0);
  const standIn = (type: string): Definition => ({
    name: type,
    at,
    uses: () => [],
    build: ({ parameters }) => record({ type, parameters, at }),
    inline: (_, use) => {
      use.wildcard?.('');
      record(use);
    },
  });
  const definitions = [...types].filter((type) => !own.has(type) && !type.startsWith('$')).map(standIn);
  link(main, [{ source: main.source, definitions }], { top, blackBoxes, logic: 'verilog' });
  return [...variants.values()];
}

/** A library of those variants that the job's libraries define, as gates. */
export function elaborate(variants: readonly CellVariant[], job: SynthesisJob): ParsedFile {
  const source = job.main;
  if (variants.length === 0 || job.libraries.length === 0) return { source, definitions: [] };
  const wrapper = new Wrapper(variants, source);
  const { json, locate } = host().synthesise({ ...job, main: wrapper, top: WRAPPER });
  const made = readYosys(json, { locate, fallback: source.at(0) }).definitions;
  const byName = new Map(made.map((definition) => [definition.name, definition]));
  const elaborated = new Map<string, Definition>();
  const types = new Map<string, Definition>();
  for (const [index, variant] of variants.entries()) {
    const [type] = byName.get(`${WRAPPER}${index}`)?.uses() ?? [];
    const definition = byName.get(type);
    if (!definition) continue;
    elaborated.set(variantKey(variant), definition);
    types.set(variant.type, {
      ...definition,
      name: variant.type,
      build: (context) => {
        const chosen = elaborated.get(variantKey({ type: variant.type, parameters: context.parameters }));
        // The libraries' modules may use one another, by the names that Yosys gave them.
        if (chosen) chosen.build({ ...context, parameters: [] });
        else (byName.get(variant.type) ?? definition).build(context);
      },
    });
  }
  const inner = made.filter(({ name }) => !types.has(name) && !name.startsWith(WRAPPER));
  return { source, definitions: [...types.values(), ...inner] };
}

/** A line for each variant, and then the top. To the user, each line is where its variant is first used. */
class Wrapper extends Source {
  constructor(
    readonly variants: readonly CellVariant[],
    readonly netlist: Source,
  ) {
    const modules = variants.map(({ type, parameters }, index) => {
      const overrides = parameters.length > 0 ? `#(${parameters.map(overrideOf).join(', ')})` : '';
      return `module ${WRAPPER}${index}; (* keep *) \\${type} ${overrides} u(); endmodule\n`;
    });
    const instances = variants.map((_, index) => `(* keep *) ${WRAPPER}${index} u${index}();`);
    super(netlist.name, `${modules.join('')}module ${WRAPPER}; ${instances.join(' ')} endmodule`, netlist.directory);
  }

  override wordAt(line: number): Place {
    return this.variants[line - 1]?.at ?? this.netlist.at(0);
  }
}

function overrideOf({ key, value, text = '', at }: Parameter): string {
  // An expression of strings or of real numbers is known only by its spelling, which is in parentheses.
  if ((typeof key === 'string' && !PLAIN_NAME.test(key)) || (!value && text.startsWith('('))) {
    const hint = 'give it a plain name and a plain number or string, on the instance itself';
    throw new InputError({ message: `the parameter ${quoted(`${key}`)} cannot be handed to Yosys`, at, hint });
  }
  const written = value
    ? `${value.digits.length}'${value.isSigned ? 's' : ''}b${value.digits}`
    : REAL.test(text)
      ? text
      : stringOf(text.replace(/^"(.*)"$/, '$1'));
  return typeof key === 'number' ? written : `.\\${key} (${written})`;
}

/** A string from what stood between its quotes. Its escapes stay, and all else but letters and digits gets one. */
function stringOf(text: string): string {
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, '0')}`;
  const escaped = text.replace(/\\\w|\\?(\W)/gu, (piece, character?: string) =>
    character === undefined ? piece : [...new TextEncoder().encode(character)].map(octal).join(''),
  );
  return `"${escaped}"`;
}
