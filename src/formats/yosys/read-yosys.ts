import { writtenName } from '../../netlist/origin.js';
import { InputError } from '../../source/diagnostic.js';
import type { Place, Source } from '../../source/source.js';
import type { Contents, Definition } from '../linking/definition.js';
import { isSet, membersOf, objectIn, stringIn } from './fields.js';
import { JsonObject, parseJson } from './json.js';
import { buildModule } from './module.js';

/** How Yosys's own libraries mark their cells. */
const CELL_MARKS = ['lib_whitebox', 'abc9_lut', 'abc9_box', 'abc9_flop'];

/** Where in the user's sources a `src` attribute points. */
export type Locate = (src: string) => Place | undefined;

/** What Yosys's `write_json` writes. JSON that the user has never seen is `synthesised`, and places are in its sources. */
export function readYosys(source: Source, synthesised?: { locate: Locate; fallback: Place }): Contents {
  const root = parseJson(source);
  if (!(root instanceof JsonObject) || !root.has('modules')) {
    const hint = "a netlist from Yosys's write_json has the key 'modules'";
    throw new InputError({ message: 'this JSON is not a netlist', at: source.at(0), hint });
  }
  // An abstract module has been parsed but not elaborated, and is written as if it were empty.
  const all = membersOf(root, 'modules');
  const modules = all.filter(([name]) => !name.startsWith('$abstract'));
  if (synthesised) for (const [, module] of modules) relocate(module, synthesised.locate, synthesised.fallback);
  if (modules.length === 0 && all.length > 0) {
    const hint = "run Yosys's 'synth -auto-top', or 'hierarchy -auto-top; proc', before write_json";
    throw new InputError({ message: 'Yosys has not elaborated this design', at: all[0][1].at, hint });
  }
  const definitions = modules.map(
    ([name, module]): Definition => ({
      name,
      at: module.at,
      isBlackBox: isSet(objectIn(module, 'attributes'), 'blackbox'),
      isCopy: isSet(objectIn(module, 'attributes'), 'whitebox'),
      isCell: !!synthesised && CELL_MARKS.some((mark) => objectIn(module, 'attributes').has(mark)),
      isPortless: objectIn(module, 'ports').size === 0,
      // A use of `$paramod\adder\W=8` is one of `adder` too, which is therefore not the top.
      uses: () => typesIn(module).flatMap((type) => [type, writtenName(type)]),
      build: (site) => buildModule(module, site),
    }),
  );
  const top = definitions.find((_, index) => isSet(objectIn(modules[index][1], 'attributes'), 'top'));
  return { source, definitions, top };
}

function typesIn(module: JsonObject): string[] {
  return membersOf(module, 'cells').map(([, cell]) => stringIn(cell, 'type'));
}

/** Moves a module and its parts to where they came from. */
function relocate(module: JsonObject, locate: Locate, fallback: Place): void {
  const placeOf = (object: JsonObject): Place | undefined => {
    const src = objectIn(object, 'attributes').get('src');
    return typeof src === 'string' ? locate(src) : undefined;
  };
  module.at = placeOf(module) ?? fallback;
  const nets = objectIn(module, 'netnames');
  for (const [, part] of [...membersOf(module, 'cells'), ...membersOf(module, 'netnames')])
    part.at = placeOf(part) ?? module.at;
  for (const [name, port] of membersOf(module, 'ports')) port.at = nets.has(name) ? objectIn(nets, name).at : module.at;
}
