// SAT sweeping, also called fraiging: can any goal of an and-inverter graph be true? Two versions of a multiplier are
// beyond a solver as one question, and easy as a few thousand small ones.
//
// Random simulation sorts the nodes into classes of candidates for equality (classes.ts). A pass then copies the graph
// level by level, and compares each gate with the first node of its class (prover.ts). If they are equal they are
// merged, which makes later proofs easier. If they differ, the counterexample is simulated, which splits classes. If
// the budget of conflicts runs out, the pair waits for the next pass, which has ten times the budget. Each pass ends by
// trying the goals themselves.
//
// Invariants: nodes are merged only after a proof, so every copy computes the same goals from the same inputs. Every
// counterexample of the solver is confirmed by simulation.

import { lowestBit } from '../../../base/bits.js';
import type { Deadline } from '../../../base/deadline.js';
import { figure } from '../../../base/words.js';
import { WrongModel } from '../../../search/sat.js';
import { AIG_FALSE, Aig, type AigLiteral, imageOf, inputImages, wordOf } from './aig.js';
import { CandidateClasses, MODELS_AT_ONCE, PatternSource } from './classes.js';
import { type InputModel, SweepProver } from './prover.js';

const FIRST_CONFLICTS = 100;

/** Every node's value, in the first lane of a word, under inputs that make a goal true. Nothing if none do. */
export async function sweep(
  problem: SweepProblem,
  deadline: Deadline,
  firstConflicts = FIRST_CONFLICTS,
): Promise<Int32Array | undefined> {
  const models: InputModel[][] = [];
  for (let left = levelize(problem), conflicts = firstConflicts; left.goals.length > 0; conflicts *= 10) {
    const pass = new SweepPass(left, conflicts, models, deadline);
    left = levelize(await pass.run());
    if (!pass.witness) continue;
    const words = new Int32Array(problem.aig.size);
    words.set(pass.witness);
    problem.aig.simulate(words);
    return words;
  }
  return undefined;
}

/** Can any of the goals be true? */
export interface SweepProblem {
  readonly aig: Aig;
  readonly goals: readonly AigLiteral[];
  /** The literals that are worth matching: a circuit's signals, and not the steps within its gates. */
  readonly signals: Int32Array;
}

/** A problem whose graph has only what its goals depend on, level by level: no gate reads another of its level. */
interface LevelizedProblem extends SweepProblem {
  /** The node after the last of each level. */
  readonly levelEnds: readonly number[];
  /** For each node, whether it is an input, a signal or a goal. */
  readonly isSignal: Uint8Array;
}

function levelize({ aig, goals, signals }: SweepProblem): LevelizedProblem {
  const levelOf = new Int32Array(aig.size);
  const levels: number[][] = [];
  for (const node of Int32Array.from(aig.cone(goals)).sort()) {
    if (!aig.isGate(node)) continue;
    const below = Math.max(levelOf[aig.left[node] >> 1], levelOf[aig.right[node] >> 1]);
    levelOf[node] = below + 1;
    levels[below] ??= [];
    levels[below].push(node);
  }
  const sorted = new Aig(aig.inputCount);
  const images = inputImages(aig);
  const levelEnds = levels.map((gates) => {
    for (const gate of gates) images[gate] = sorted.copy(aig, gate, images);
    return sorted.size;
  });
  const open = new Set(goals.map((goal) => imageOf(goal, images)));
  open.delete(AIG_FALSE);
  const kept = signals.map((signal) => imageOf(signal, images));
  const isSignal = new Uint8Array(sorted.size).fill(1, 0, aig.inputCount + 1);
  for (const literals of [kept, open]) for (const literal of literals) isSignal[literal >> 1] = 1;
  return { aig: sorted, goals: [...open], signals: kept, levelEnds, isSignal };
}

/** How many words a round of simulation has: of random patterns, and of patterns near some counterexamples. */
const RANDOM_WORDS = 32;
const WORDS_AROUND = 2;
/** To split a class with the solver takes about as long as to simulate a word on this many nodes. */
const SOLVER_SPLIT_COST = 100_000;
/** A pair is rarely proved while pairs in its fan-in are undecided. After this many on a path, SAT is skipped. */
const MAX_UNDECIDED_ON_PATH = 5;
/** A conflict in the cones of all goals takes about this many times as long as a conflict about one pair. */
const COST_AT_GOALS = 16;

/** Copies a graph level by level, and merges each gate into an earlier node as soon as they are proved equal. */
class SweepPass {
  /** Each input's value in the first lane of a word, once a simulation has met a goal. */
  witness: Int32Array | undefined;
  readonly #merged: Aig;
  /** Each node's literal in the merged graph. */
  readonly #images: Int32Array;
  /** For a node of the merged graph, the earlier literal that it equals, or its own. */
  readonly #replacements: Int32Array;
  /** The most undecided pairs on one path to a node, since the last proved pair. */
  readonly #undecided: Int32Array;
  readonly #classes: CandidateClasses;
  readonly #patterns: PatternSource;
  readonly #prover: SweepProver;
  #next: number;

  /** It spends up to `conflicts` on a pair. It starts from the `models` of earlier passes, and adds its own. */
  constructor(
    readonly problem: LevelizedProblem,
    readonly conflicts: number,
    readonly models: InputModel[][],
    readonly deadline: Deadline,
  ) {
    const { aig } = problem;
    this.#merged = new Aig(aig.inputCount);
    this.#images = inputImages(aig);
    this.#replacements = this.#images.map((_, node) => 2 * node);
    this.#undecided = new Int32Array(aig.size);
    this.#classes = new CandidateClasses(aig, problem.isSignal);
    this.#patterns = new PatternSource(aig.inputCount);
    this.#prover = new SweepProver(this.#merged, aig.size + problem.goals.length, deadline, this.#status);
    this.#next = aig.inputCount + 1;
  }

  readonly #status = (): string => `matching inner signals: ${figure(this.#next)} of ${figure(this.problem.aig.size)}`;

  /** Returns what is left of the problem, unless there is a `witness`. */
  async run(): Promise<SweepProblem> {
    try {
      await this.#simulate(RANDOM_WORDS, () => this.#patterns.random());
      for (const models of this.models) await this.#simulateAround(models);
      for (const end of this.problem.levelEnds) {
        for (let gates = this.#copyUpTo(end); gates.length > 0 && !this.witness; ) gates = await this.#match(gates);
      }
      const signals = this.problem.signals.map((signal) => imageOf(signal, this.#images));
      return { aig: this.#merged, goals: this.witness ? [] : await this.#goalsLeft(), signals };
    } finally {
      this.#prover.close();
    }
  }

  #copyUpTo(end: number): number[] {
    const { aig } = this.problem;
    const gates: number[] = [];
    for (; this.#next < end; this.#next++) {
      const gate = this.#next;
      this.#images[gate] = imageOf(this.#merged.copy(aig, gate, this.#images), this.#replacements);
      this.#undecided[gate] = Math.max(this.#undecided[aig.left[gate] >> 1], this.#undecided[aig.right[gate] >> 1]);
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
          : await this.#prover.compare(own, other, this.#undecided[gate] < MAX_UNDECIDED_ON_PATH ? this.conflicts : 0);
      if (typeof outcome === 'object') refuted.push({ gate, candidate, model: outcome });
      else this.#classes.remove(gate);
      if (outcome === 'undecided') this.#undecided[gate]++;
      if (outcome !== 'equal') continue;
      this.#images[gate] = other;
      // The later node is replaced by the earlier literal, negated if `own` is.
      if (own > other) this.#replacements[own >> 1] = other ^ (own & 1);
      this.#undecided[gate] = this.#undecided[candidate >> 1] = 0;
    }
    if (refuted.length === 0) return [];
    this.models.push(refuted.map(({ model }) => model));
    await this.#simulateAround(this.models[this.models.length - 1]);
    if (refuted.some(({ gate, candidate }) => this.#classes.candidate(gate) === candidate)) throw new WrongModel();
    return refuted.map(({ gate }) => gate).concat(gates.slice(done));
  }

  /** The pairs that stay undecided may not matter, so the goals themselves get about as much time as those did. */
  async #goalsLeft(): Promise<number[]> {
    const goals = this.problem.goals.map((goal) => imageOf(goal, this.#images));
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

  /** Simulates rounds of words for as long as that splits classes more cheaply than the solver would. */
  async #simulate(words: number, draw: () => Int32Array): Promise<void> {
    const { aig, goals } = this.problem;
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
    } while (splits * SOLVER_SPLIT_COST > words * aig.size);
  }
}
