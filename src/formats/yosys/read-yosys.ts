import { writtenName } from '../../netlist/origin.js';
import { InputError } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';
import type { Contents, Definition } from '../linking/definition.js';
import { isSet, membersOf, objectIn, stringIn } from './fields.js';
import { JsonObject, parseJson } from './json.js';
import { buildYosysModule } from './module.js';
import { type Provenance, relocate } from './relocate.js';

/** How Yosys's own libraries mark their cells. */
const CELL_MARKS = ['lib_whitebox', 'abc9_lut', 'abc9_box', 'abc9_flop'];

/** What Yosys's `write_json` writes. With a `provenance`, it is what our own run of Yosys wrote. */
export function readYosys(source: Source, provenance?: Provenance): Contents {
  const root = parseJson(source);
  if (!(root instanceof JsonObject) || !root.has('modules')) {
    const hint = "a netlist from Yosys's write_json has the key 'modules'";
    throw new InputError({ message: 'this JSON is not a netlist', at: source.at(0), hint });
  }
  // An abstract module has been parsed but not elaborated, and is written as if it were empty.
  const all = membersOf(root, 'modules');
  const modules = all.filter(([name]) => !name.startsWith('$abstract'));
  if (provenance) for (const [, module] of modules) relocate(module, provenance);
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
      isCell: !!provenance && CELL_MARKS.some((mark) => objectIn(module, 'attributes').has(mark)),
      isPortless: objectIn(module, 'ports').size === 0,
      // A use of `$paramod\adder\W=8` is one of `adder` too, which is therefore not the top.
      uses: () => typesIn(module).flatMap((type) => [type, writtenName(type)]),
      build: (site) => buildYosysModule(module, site),
    }),
  );
  const top = definitions.find((_, index) => isSet(objectIn(modules[index][1], 'attributes'), 'top'));
  return { source, definitions, top };
}

function typesIn(module: JsonObject): string[] {
  return membersOf(module, 'cells').map(([, cell]) => stringIn(cell, 'type'));
}
