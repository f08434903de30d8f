import { InputError } from '../../source/diagnostic.js';
import type { Source } from '../../source/source.js';
import type { Contents, Definition } from '../imported/definition.js';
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
  const modules = membersOf(root, 'modules');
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
