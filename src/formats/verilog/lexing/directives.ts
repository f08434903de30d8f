import { InputError } from '../../../source/diagnostic.js';
import type { Token } from '../../parsing/tokens.js';
import type { TokenStream } from './lex.js';

/** What the directives before a module say of it. */
export interface Directives {
  /** `celldefine */
  readonly isCell: boolean;
  /** `default_nettype: the type of the nets that are not declared, unless it is a plain wire. */
  readonly netType?: Token;
  /** `unconnected_drive: what an input gets where an instance leaves it unconnected. */
  readonly unconnected?: '0' | '1';
}

export const NO_DIRECTIVES: Directives = { isCell: false };

/** These directives concern only timing, fault simulators or a simulator's speed. */
const IGNORED = new Set(
  `end_keywords delay_mode_distributed delay_mode_path delay_mode_unit delay_mode_zero suppress_faults
   nosuppress_faults enable_portfaults disable_portfaults protect endprotect accelerate noaccelerate expand_vectornets
   noexpand_vectornets autoexpand_vectornets remove_gatenames noremove_gatenames remove_netnames noremove_netnames`.split(
    /\s+/,
  ),
);
const IGNORED_WITH_WORD = new Set(['begin_keywords', 'default_decay_time', 'default_trireg_strength']);
const PLAIN = ['wire', 'tri', 'uwire', 'none'];

/** The state after a directive, whose argument is taken from `next`. Undefined for an unknown directive. */
export function afterDirective(before: Directives, at: Token, next: TokenStream): Directives | undefined {
  const name = at.text.slice(1);
  const word = (choices: readonly string[]): Token => {
    const token = next();
    if (token && choices.includes(token.text)) return token;
    const hint = `write ${at.text} ${choices[0]}`;
    throw new InputError({ message: `${at.text} needs one of: ${choices.join(', ')}`, at, hint });
  };
  switch (name) {
    case 'resetall':
      return NO_DIRECTIVES;
    case 'celldefine':
    case 'endcelldefine':
      return { ...before, isCell: name === 'celldefine' };
    case 'default_nettype': {
      const type = word([...PLAIN, 'tri0', 'tri1', 'wand', 'triand', 'wor', 'trior', 'trireg']);
      return { ...before, netType: PLAIN.includes(type.text) ? undefined : type };
    }
    case 'unconnected_drive':
      return { ...before, unconnected: word(['pull0', 'pull1']).text === 'pull1' ? '1' : '0' };
    case 'nounconnected_drive':
      return { ...before, unconnected: undefined };
  }
  if (IGNORED_WITH_WORD.has(name)) next();
  return IGNORED.has(name) || IGNORED_WITH_WORD.has(name) ? before : undefined;
}
