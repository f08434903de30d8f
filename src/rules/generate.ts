// Rule generation: all the minimal valid rules of a relation, as rule.ts defines them. The paper tries every premise,
// the weakest first. This finds the same rules with one search for each conclusion `y ≠ a` (premises.ts), and then
// merges the conclusions that share a premise into one `Rule`.

import type { Deadline } from '../base/deadline.js';
import { counted, figure, quoted } from '../base/words.js';
import type { Domain } from '../logic/domain.js';
import type { Relation } from '../logic/relation.js';
import { InputError } from '../source/diagnostic.js';
import { option, phrase } from '../source/message.js';
import { Atoms } from './atoms.js';
import { PremiseSearch } from './premises.js';
import { ANY, type Rule, type RuleChoice, type RuleKind } from './rule.js';

interface GenerateOptions {
  /** List only the rules whose premise names at most this many columns. */
  readonly maxPremise?: number;
  /** Give up past this many rules. */
  readonly maxRules?: number;
  readonly deadline?: Deadline;
  /** Called now and then with the number of steps so far. It may end the search by throwing. */
  readonly onWork?: (steps: number) => void;
}

class TooManyRules extends Error {}

/** All the minimal valid rules of a relation, shortest premise first. Nothing if there are more than `maxRules`. */
export function generateRules(relation: Relation, kind: RuleKind, options: GenerateOptions = {}): Rule[] | undefined {
  const { maxPremise = Infinity, maxRules = Infinity, deadline, onWork } = options;
  const atoms = new Atoms(relation);
  const collector = new RuleCollector(relation.arity);
  let conclusion = 0;

  const status = (): string =>
    `generating: value ${conclusion + 1} of ${atoms.count}, ${counted(collector.size, 'rule')} so far`;
  const search = new PremiseSearch(atoms, kind, maxPremise, {
    found(premise, column, removal) {
      collector.add(premise, column, removal);
      if (collector.size > maxRules) throw new TooManyRules();
    },
    worked(steps) {
      deadline?.check(status);
      onWork?.(steps);
    },
  });

  try {
    for (; conclusion < atoms.count; conclusion++) search.run(conclusion);
  } catch (error) {
    if (error instanceof TooManyRules) return undefined;
    throw error;
  }
  return collector.inPrintOrder();
}

const MAX_RULES = 1_000_000;
/** A rule takes memory for every column, so a wide table may have only this many rules times columns. */
const MAX_ENTRIES = 8_000_000;
/** A few seconds' worth. Some tables have few rules that take very long to find. A time limit replaces this one. */
const MAX_STEPS = 1_000_000_000;

/** A relation's rules, for a user who has asked for them. A list past the stated limits is refused. */
export function listRules(relation: Relation, { kind, maxPremise }: RuleChoice, deadline?: Deadline): Rule[] {
  const maxRules = Math.min(MAX_RULES, Math.floor(MAX_ENTRIES / relation.arity));
  const shorter = Math.max(0, Math.min(3, relation.arity - 2, (maxPremise ?? Infinity) - 1));
  const kindsDiffer = kind === 'inclusion' && relation.columns.some(({ alphabet }) => alphabet.size > 2);
  const hint = [
    phrase`list only the short ones, with ${option('maxPremise', shorter)}`,
    kindsDiffer ? phrase`, or try ${option('rules', 'equality')}` : '',
  ];

  const onWork = (steps: number): void => {
    if (steps <= MAX_STEPS || deadline?.options.seconds !== undefined) return;
    throw new InputError({
      message: `the search for the ${kind} rules of ${quoted(relation.name)} is past the limit of ${figure(MAX_STEPS)} steps`,
      hint: phrase`${hint}; or set a limit in seconds instead, with ${option('timeout')}`,
    });
  };
  const found = generateRules(relation, kind, { maxPremise, maxRules, deadline, onWork });
  if (!found) {
    const width = maxRules < MAX_RULES ? ` for ${figure(relation.arity)} columns` : '';
    const message = `${quoted(relation.name)} has more than the limit of ${figure(maxRules)} ${kind} rules${width}`;
    throw new InputError({ message, hint });
  }
  return found;
}

const FIRST_CAPACITY = 16;

/**
 * Groups conclusions by premise. It is a hash table in flat arrays, and makes objects only at the end, so that an
 * abandoned search has cost little memory.
 */
class RuleCollector {
  size = 0;
  /** For each rule, its premise and then its removals. */
  #records: Int32Array;
  /** Open addressing, at most half full. A slot holds a rule's number plus one. */
  #slots = new Int32Array(2 * FIRST_CAPACITY);

  constructor(readonly arity: number) {
    this.#records = new Int32Array(2 * arity * FIRST_CAPACITY);
  }

  add(premise: Int32Array, column: number, removal: Domain): void {
    const { arity } = this;
    if (2 * this.size === this.#slots.length) this.#grow();
    const slot = this.#slotOf(premise, 0);
    if (this.#slots[slot] === 0) {
      for (let i = 0; i < arity; i++) this.#records[2 * arity * this.size + i] = premise[i];
      this.#slots[slot] = ++this.size;
    }
    const rule = this.#slots[slot] - 1;
    this.#records[2 * arity * rule + arity + column] |= removal;
  }

  /** By the premise's size, then by the columns that it names, then by their values. */
  inPrintOrder(): Rule[] {
    const { arity } = this;
    const records = this.#records;
    const sizes = new Int32Array(this.size);
    const order: number[] = [];
    for (let rule = 0; rule < this.size; rule++) {
      order.push(rule);
      for (let i = 0; i < arity; i++) if (records[2 * arity * rule + i] !== ANY) sizes[rule]++;
    }
    order.sort((ruleA, ruleB) => {
      const a = 2 * arity * ruleA;
      const b = 2 * arity * ruleB;
      let sign = sizes[ruleA] - sizes[ruleB];
      for (let i = 0; sign === 0 && i < arity; i++) sign = +(records[a + i] === ANY) - +(records[b + i] === ANY);
      for (let i = 0; sign === 0 && i < arity; i++) sign = (records[a + i] >>> 0) - (records[b + i] >>> 0);
      return sign;
    });
    return order.map((rule) => ({
      premise: this.#domainsAt(2 * arity * rule),
      removals: this.#domainsAt(2 * arity * rule + arity),
    }));
  }

  #domainsAt(start: number): Domain[] {
    const domains = new Array<Domain>(this.arity);
    for (let i = 0; i < this.arity; i++) domains[i] = this.#records[start + i];
    return domains;
  }

  /** The slot that holds the premise at `start`, or else the empty one where it belongs. */
  #slotOf(premises: Int32Array, start: number): number {
    const { arity } = this;
    const slots = this.#slots;
    let hash = 0;
    for (let i = 0; i < arity; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ premises[start + i], 0x9e3779b1);
    for (let slot = hash >>> (Math.clz32(slots.length) + 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const held = 2 * arity * (slots[slot] - 1);
      let i = 0;
      while (i < arity && this.#records[held + i] === premises[start + i]) i++;
      if (i === arity) return slot;
    }
  }

  #grow(): void {
    const records = new Int32Array(2 * this.#records.length);
    records.set(this.#records);
    this.#records = records;
    this.#slots = new Int32Array(2 * this.#slots.length);
    for (let rule = 0; rule < this.size; rule++) this.#slots[this.#slotOf(records, 2 * this.arity * rule)] = rule + 1;
  }
}
