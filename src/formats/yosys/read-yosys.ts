import { remember } from '../../base/caches.js';
import { writtenName } from '../../netlist/origin.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place, Source } from '../../source/source.js';
import { type Definition, elaboratedOf, type ParsedFile } from '../linking/definition.js';
import { bitsIn, bitsOn, isSet, JsonObject, membersOf, objectIn, parseJson, stringIn, type YosysBit } from './json.js';
import { YosysModuleReader } from './module.js';
import { dropTemporaries } from './temporaries.js';

/** How Yosys's own libraries mark their cells. */
const CELL_MARKS = ['lib_whitebox', 'abc9_lut', 'abc9_box', 'abc9_flop'];

/** What Yosys's `write_json` writes. With a `provenance`, it is what our own run of Yosys wrote. */
export function readYosys(source: Source, provenance?: Provenance): ParsedFile {
  const root = parseJson(source);
  if (!(root instanceof JsonObject) || !root.has('modules')) {
    const hint = "a netlist from Yosys's write_json has the key 'modules'";
    throw new InputError({ message: 'this JSON is not a netlist', at: source.at(0), hint });
  }
  const all = membersOf(root, 'modules').map(([name, module]) => ({ name, module, at: module.at }));
  const modules = elaboratedOf(all, 'write_json');
  if (provenance)
    for (const { module } of modules) {
      relocate(module, provenance);
      dropTemporaries(module);
    }
  const definitions = modules.map(({ name, module }) => definitionOf(name, module, provenance !== undefined));
  const top = definitions.find((_, index) => isSet(objectIn(modules[index].module, 'attributes'), 'top'));
  return { source, definitions, top };
}

function definitionOf(name: string, module: JsonObject, isFromOurRun: boolean): Definition {
  const attributes = objectIn(module, 'attributes');
  const types = (): string[] => membersOf(module, 'cells').map(([, cell]) => stringIn(cell, 'type'));
  const isBlackBox = isSet(attributes, 'blackbox');
  const isMarked = (): boolean =>
    CELL_MARKS.some((mark) => attributes.has(mark)) || (isBlackBox && isInCelldefine(module.at));
  return {
    name,
    at: module.at,
    isBlackBox,
    isCopy: isSet(attributes, 'whitebox'),
    isCell: isFromOurRun && isMarked(),
    isPortless: objectIn(module, 'ports').size === 0,
    // A use of `$paramod\adder\W=8` is one of `adder` too, which is therefore not the top.
    uses: () => types().flatMap((type) => [type, writtenName(type)]),
    build: (context) => new YosysModuleReader(module, context).read(),
  };
}

/** Yosys drops that directive, which is what tells a diode from a black box. */
function isInCelldefine({ source: { text }, offset }: Place): boolean {
  return text.lastIndexOf('`celldefine', offset) > text.lastIndexOf('`endcelldefine', offset);
}

/** How to find, in the user's sources, what Yosys has made of them. */
interface Provenance {
  /** Where a `src` attribute points. */
  locate(src: string): Place | undefined;
  readonly fallback: Place;
}

/** Changes the places of a module and its parts from the JSON, which the user never sees, to the user's sources. */
function relocate(module: JsonObject, provenance: Provenance): void {
  const known = new Map<string, Place | null>();
  const placeOf = (object: JsonObject): Place | undefined => {
    const src = objectIn(object, 'attributes').get('src');
    return (typeof src === 'string' && remember(known, src, () => provenance.locate(src) ?? null)) || undefined;
  };
  module.at = placeOf(module) ?? provenance.fallback;
  const nets = objectIn(module, 'netnames');
  for (const [, net] of membersOf(module, 'netnames')) net.at = placeOf(net) ?? module.at;
  for (const [name, port] of membersOf(module, 'ports')) port.at = nets.has(name) ? objectIn(nets, name).at : module.at;

  const unplaced = new Map<YosysBit, JsonObject>();
  const placed: JsonObject[] = [];
  for (const [, cell] of membersOf(module, 'cells')) {
    const place = placeOf(cell);
    cell.at = place ?? module.at;
    if (place) placed.push(cell);
    else for (const bit of bitsOn(cell, 'output')) unplaced.set(bit, cell);
  }
  // Yosys forgets where the gates of an adder or a memory came from, but not the operator's own result.
  const results = membersOf(module, 'netnames').filter(([name]) => /^\$.*_(?:Y|DATA)$/.test(name));
  const frontier = [
    ...results.map(([, net]) => ({ at: net.at, bits: bitsIn(net, 'bits') })),
    ...placed.map((cell) => ({ at: cell.at, bits: bitsOn(cell, 'input') })),
  ];
  for (const { at, bits } of frontier) {
    for (const bit of bits) {
      const cell = unplaced.get(bit);
      if (!cell) continue;
      unplaced.delete(bit);
      cell.at = at;
      frontier.push({ at, bits: bitsOn(cell, 'input') });
    }
  }
}
