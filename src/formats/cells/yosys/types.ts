// Yosys's internal cells, such as `$_AND_` and `$dff`. An instance of one adds gates and registers to its own module.

import { quoted } from '../../../base/words.js';
import { needsSynthesis, type Use } from '../../linking/definition.js';
import type { NoteTopic } from '../../linking/notes.js';
import type { CellType } from './cell.js';
import { gateTypes } from './gates.js';
import { operatorTypes } from './operators.js';
import { registerType } from './registers.js';
import { selectorTypes } from './selectors.js';

const NEED_SYNTHESIS =
  /^\$(?:add|sub|neg|mul|macc\w*|div|mod|divfloor|modfloor|pow|alu|lcu|fa|[lg][te]|s?sh[lr]|shiftx?|fsm|mem\w*)$/;
const ANNOTATIONS = /^\$(?:assert|assume|cover|live|fair|check|print|specify[23]|specrule|scopeinfo)$/;

const SKIPPED: NoteTopic = {
  severity: 'note',
  one: (type) => `cells of type ${type} drive nothing, and are skipped`,
  many: (types) => `cells of types ${types} drive nothing, and are skipped`,
};
const UNASSUMED: NoteTopic = { ...SKIPPED, assumes: 'no assumed properties' };

let types: ReadonlyMap<string, CellType> | undefined;

/** One of Yosys's own types of cell, by its name. */
export function yosysType(name: string): CellType | undefined {
  if (!name.startsWith('$')) return undefined;
  types ??= new Map(Object.entries({ ...gateTypes(), ...operatorTypes(), ...selectorTypes() }));
  return types.get(name) ?? registerType(name) ?? unreadType(name);
}

function unreadType(name: string): CellType | undefined {
  if (ANNOTATIONS.test(name))
    return { add: ({ context, at, use }) => context.notes.gather(isAssumption(use) ? UNASSUMED : SKIPPED, name, at) };
  if (!NEED_SYNTHESIS.test(name)) return undefined;
  return {
    add: ({ at }) => {
      throw needsSynthesis(`${quoted(name)} is an arithmetic or memory cell, not a gate`, at);
    },
  };
}

/** Newer versions of Yosys write every kind of property as a `$check`. */
function isAssumption({ type, parameters }: Use): boolean {
  return type === '$assume' || parameters.some(({ key, text }) => key === 'FLAVOR' && text === 'assume');
}
