import { listed, quoted } from '../base/words.js';
import type { RuleKind } from '../rules/rule.js';
import { InputError } from '../source/diagnostic.js';
import { didYouMean } from '../source/near-names.js';

/** A reader for the value of an option that takes one of some words, in any letter case. */
export function oneOf<T extends string>(
  choices: readonly T[],
  synonyms: Readonly<Record<string, T>> = {},
): (text: string, option: string) => T {
  return (text, option) => {
    const word = text.trim().toLowerCase();
    const choice = Object.hasOwn(synonyms, word) ? synonyms[word] : choices.find((candidate) => candidate === word);
    if (choice) return choice;
    const hint = didYouMean(text, choices) ?? `it takes ${listed(choices, 'or')}`;
    throw new InputError({ message: `${option} does not take ${quoted(text)}`, hint });
  };
}

export const ruleKind = oneOf<RuleKind>(['equality', 'inclusion'], { membership: 'inclusion' });
