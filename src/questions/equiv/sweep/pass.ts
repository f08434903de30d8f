import { lowestBit } from '../../../base/bits.js';
import type { Deadline } from '../../../base/deadline.js';
import { figure } from '../../../base/words.js';
import { WrongModel } from '../../../search/sat.js';
import { AIG_FALSE, Aig, imageOf, inputImages, wordOf } from './aig.js';
import { CandidateClasses } from './classes.js';
import type { InputModel } from './cone-solver.js';
import { MODELS_AT_ONCE, Patterns } from './patterns.js';
import { SweepProver } from './prover.js';
import type { Levelled, SweepProblem } from './question.js';

/** Words are simulated in rounds of so many: random ones, and those around some models. */
const RANDOM_WORDS = 32;
const WORDS_AROUND = 2;
/** To split a class with the solver takes about as long as to simulate a word on so many nodes. */
const WORTH_OF_A_SPLIT = 100_000;
/** A pair is rarely proved while those before it are not. After so many in a row on one path, it is left for later. */
const MAX_DOUBT = 5;
/** A conflict in the cones of all goals takes about so many times as long as one about a pair. */
const COST_AT_GOALS = 16;

/** Copies a graph level by level, and merges each gate into an earlier node as soon as they are proved equal. */
export class SweepPass {
  /** Each input's value in the first lane of a word, once a simulation has met a goal. */
  witness: Int32Array | undefined;
  readonly #merged: Aig;
  /** Each node's literal in the merged graph. */
  readonly #images: Int32Array;
  /** For a node of the merged graph, the earlier literal that it equals, or its own. */
  readonly #replacements: Int32Array;
  /** The most undecided pairs on one path to a node, since a proved one. */
  readonly #doubts: Int32Array;
  readonly #classes: CandidateClasses;
  readonly #patterns: Patterns;
  readonly #prover: SweepProver;
  #next: number;

  /** It spends up to `conflicts` on a pair. It starts from the `models` of earlier passes, and adds its own. */
  constructor(
    readonly question: Levelled,
    readonly conflicts: number,
    readonly models: InputModel[][],
    readonly deadline: Deadline,
  ) {
    const { aig } = question;
    this.#merged = new Aig(aig.inputCount);
    this.#images = inputImages(aig);
    this.#replacements = this.#images.map((_, node) => 2 * node);
    this.#doubts = new Int32Array(aig.size);
    this.#classes = new CandidateClasses(aig, question.isSignal);
    this.#patterns = new Patterns(aig.inputCount);
    this.#prover = new SweepProver(this.#merged, aig.size + question.goals.length, deadline, this.#status);
    this.#next = aig.inputCount + 1;
  }

  readonly #status = (): string => `matching inner signals: ${figure(this.#next)} of ${figure(this.question.aig.size)}`;

  /** Returns what is left of the question, unless there is a `witness`. */
  async run(): Promise<SweepProblem> {
    try {
      await this.#simulate(RANDOM_WORDS, () => this.#patterns.random());
      for (const models of this.models) await this.#simulateAround(models);
      for (const end of this.question.levelEnds) {
        for (let gates = this.#copyUpTo(end); gates.length > 0 && !this.witness; ) gates = await this.#match(gates);
      }
      const signals = this.question.signals.map((signal) => imageOf(signal, this.#images));
      return { aig: this.#merged, goals: this.witness ? [] : await this.#goalsLeft(), signals };
    } finally {
      this.#prover.close();
    }
  }

  #copyUpTo(end: number): number[] {
    const { aig } = this.question;
    const gates: number[] = [];
    for (; this.#next < end; this.#next++) {
      const gate = this.#next;
      this.#images[gate] = imageOf(this.#merged.copy(aig, gate, this.#images), this.#replacements);
      this.#doubts[gate] = Math.max(this.#doubts[aig.left[gate] >> 1], this.#doubts[aig.right[gate] >> 1]);
      if (this.#classes.candidate(gate) >> 1 !== gate) gates.push(gate);
    }
    return gates;
  }

  /** Compares gates with their candidates until a word of models is full. Returns those that are still to do. */
  async #match(gates: readonly number[]): Promise<number[]> {
    const refuted: { gate: number; candidate: number; model: InputModel }[] = [];
    let done = 0;
    while (done < gates.length && refuted.length < MODELS_AT_ONCE) {
      const gate = gates[done++];
      const candidate = this.#classes.candidate(gate);
      if (candidate >> 1 === gate) continue;
      const [own, other] = [2 * gate, candidate].map((each) =>
        imageOf(imageOf(each, this.#images), this.#replacements),
      );
      if (own !== other) await this.deadline.yieldAndCheck(this.#status);
      const outcome =
        own === other
          ? 'equal'
          : await this.#prover.compare(own, other, this.#doubts[gate] < MAX_DOUBT ? this.conflicts : 0);
      if (typeof outcome === 'object') refuted.push({ gate, candidate, model: outcome });
      else this.#classes.remove(gate);
      if (outcome === 'undecided') this.#doubts[gate]++;
      if (outcome !== 'equal') continue;
      this.#images[gate] = other;
      if (own > other) this.#replacements[own >> 1] = other ^ (own & 1);
      this.#doubts[gate] = this.#doubts[candidate >> 1] = 0;
    }
    if (refuted.length === 0) return [];
    this.models.push(refuted.map(({ model }) => model));
    await this.#simulateAround(this.models[this.models.length - 1]);
    if (refuted.some(({ gate, candidate }) => this.#classes.candidate(gate) === candidate)) throw new WrongModel();
    return refuted.map(({ gate }) => gate).concat(gates.slice(done));
  }

  /** The pairs that stay undecided may not matter, so the goals themselves get about as much time as those did. */
  async #goalsLeft(): Promise<number[]> {
    const goals = this.question.goals.map((goal) => imageOf(goal, this.#images));
    const any = goals.reduce((either, goal) => this.#merged.or(either, goal), AIG_FALSE);
    const conflicts = this.conflicts + Math.floor(this.#prover.wasted / COST_AT_GOALS);
    const outcome = await this.#prover.compare(any, AIG_FALSE, conflicts);
    if (typeof outcome !== 'object') return outcome === 'equal' ? [] : goals;
    await this.#simulateAround([outcome]);
    if (!this.witness) throw new WrongModel();
    return [];
  }

  #simulateAround(models: readonly InputModel[]): Promise<void> {
    return this.#simulate(WORDS_AROUND, () => this.#patterns.around(models));
  }

  /** Goes on for as long as that is the cheaper way to split classes. */
  async #simulate(words: number, draw: () => Int32Array): Promise<void> {
    const { aig, goals } = this.question;
    let splits: number;
    do {
      splits = 0;
      for (let word = 0; word < words && !this.witness; word++) {
        await this.deadline.yieldAndCheck(this.#status);
        const inputs = draw();
        splits += this.#classes.refine(inputs);
        const lanes = goals.reduce((any, goal) => any | wordOf(goal, this.#classes.words), 0);
        if (lanes !== 0) this.witness = inputs.map((input) => input >>> lowestBit(lanes));
      }
    } while (splits * WORTH_OF_A_SPLIT > words * aig.size);
  }
}
