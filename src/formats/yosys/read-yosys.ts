import { InputError } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';
import type { Contents, Definition } from '../linking/definition.js';
import { isSet, membersOf, objectIn, stringIn } from './fields.js';
import { JsonObject, parseJson } from './json.js';
import { buildModule } from './module.js';

/** What Yosys's `write_json` writes. */
export function readYosys(source: Source): Contents {
  const root = parseJson(source);
  if (!(root instanceof JsonObject) || !root.has('modules')) {
    const hint = "a netlist from Yosys's write_json has the key 'modules'";
    throw new InputError({ message: 'this JSON is not a netlist', at: source.at(0), hint });
  }
  // An abstract module has been parsed but not elaborated, and is written as if it were empty.
  const all = membersOf(root, 'modules');
  const modules = all.filter(([name]) => !name.startsWith('$abstract'));
  if (modules.length === 0 && all.length > 0) {
    const hint = "run Yosys's 'synth -auto-top', or 'hierarchy -auto-top; proc', before write_json";
    throw new InputError({ message: 'Yosys has not elaborated this design', at: all[0][1].at, hint });
  }
  const definitions = modules.map(
    ([name, module]): Definition => ({
      name,
      at: module.at,
      isBlackBox: isSet(objectIn(module, 'attributes'), 'blackbox'),
      uses: () => membersOf(module, 'cells').flatMap(([, cell]) => modulesBehind(stringIn(cell, 'type'))),
      build: (site) => buildModule(module, site),
    }),
  );
  const top = definitions.find((_, index) => isSet(objectIn(modules[index][1], 'attributes'), 'top'));
  return { source, definitions, top };
}

/** A type such as `$paramod\adder\W=8` is a use of `adder` too, which is therefore not the top. */
function modulesBehind(type: string): string[] {
  return type.startsWith('$paramod') ? [type, type.split('\\')[1]] : [type];
}
