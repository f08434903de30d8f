import { allBelow, lowestBit } from '../base/bits.js';
import type { Deadline } from '../base/deadline.js';
import { counted } from '../base/words.js';
import { type Domain, firstValue } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import { Atoms } from './atoms.js';
import type { Rule } from './rule.js';

const RULES_BETWEEN_CHECKS = 64;

/**
 * Drops each conclusion that the remaining rules derive from its premise. A rule that fires in one state fires in any
 * narrower one, so they derive it wherever it would have fired, and every fixpoint stays as it was.
 *
 * What is left depends on the order of trying. Later rules are tried first, which in print order keeps the short ones.
 */
export function irredundant(relation: Relation, rules: readonly Rule[], deadline?: Deadline): Rule[] {
  const { columns } = relation;
  const index = new RuleIndex(new Atoms(relation), rules);
  const kept: Rule[] = [];

  for (let rule = rules.length - 1; rule >= 0; rule--) {
    if (rule % RULES_BETWEEN_CHECKS === 0) deadline?.check(() => `dropping redundancy: ${counted(rule, 'rule')} to go`);
    const { premise } = rules[rule];
    const removals = index.removals[rule];
    for (let column = 0; column < columns.length; column++) {
      for (let rest = removals[column]; rest !== 0; rest &= rest - 1) {
        const removal = rest & -rest;
        const state = columns.map(({ alphabet }, i) => premise[i] & alphabet.full);
        removals[column] &= ~removal;
        if (!index.derives(state, column, removal)) removals[column] |= removal;
      }
    }
    if (removals.some((removal) => removal !== 0)) kept.push({ premise, removals });
    else index.retire(rule);
  }
  return kept.reverse();
}

/** Rules in bit sets, so that 32 premises are tried at once. */
class RuleIndex {
  /** A copy of each rule's removals, which the caller may change. */
  readonly removals: Domain[][];
  readonly #atoms: Atoms;
  readonly #inForce: Int32Array;
  /** For each word of rules and then each atom, the rules whose premise allows the atom. */
  readonly #allowing: Int32Array;
  /** The atoms of the state. */
  readonly #present: Int32Array;

  constructor(atoms: Atoms, rules: readonly Rule[]) {
    this.removals = rules.map(({ removals }) => [...removals]);
    this.#atoms = atoms;
    this.#inForce = allBelow(rules.length);
    this.#allowing = new Int32Array(this.#inForce.length * atoms.count);
    this.#present = new Int32Array(atoms.count);
    for (const [rule, { premise }] of rules.entries()) {
      const count = this.#list(atoms.relation.columns.map(({ alphabet }, i) => premise[i] & alphabet.full));
      for (let i = 0; i < count; i++) this.#allowing[(rule >>> 5) * atoms.count + this.#present[i]] |= 1 << rule;
    }
  }

  retire(rule: number): void {
    this.#inForce[rule >>> 5] &= ~(1 << rule);
  }

  /** Fires rules on `state` until `column` loses `removal`, or a whole round of them narrows nothing. */
  derives(state: Domain[], column: number, removal: Domain): boolean {
    const inForce = this.#inForce;
    const allowing = this.#allowing;
    const present = this.#present;
    let count = this.#list(state);
    for (let word = 0, idle = 0; idle < inForce.length; word = word + 1 === inForce.length ? 0 : word + 1) {
      let firing = inForce[word];
      for (let i = 0, start = word * present.length; i < count && firing !== 0; i++) {
        firing &= allowing[start + present[i]];
      }
      idle++;
      if (firing === 0 || !this.#fire(word, firing, state)) continue;
      if ((state[column] & removal) === 0) return true;
      count = this.#list(state);
      idle = 0;
    }
    return false;
  }

  /** Returns whether these rules of a word narrow the state. */
  #fire(word: number, rules: number, state: Domain[]): boolean {
    let removed = 0;
    for (let rest = rules; rest !== 0; rest &= rest - 1) {
      const removals = this.removals[word * 32 + lowestBit(rest)];
      for (let column = 0; column < state.length; column++) {
        removed |= state[column] & removals[column];
        state[column] &= ~removals[column];
      }
    }
    return removed !== 0;
  }

  /** Lists the atoms of some domains in `#present`, and returns their count. */
  #list(domains: readonly Domain[]): number {
    let count = 0;
    for (let column = 0; column < domains.length; column++) {
      for (let rest = domains[column]; rest !== 0; rest &= rest - 1) {
        this.#present[count++] = this.#atoms.starts[column] + firstValue(rest);
      }
    }
    return count;
  }
}
