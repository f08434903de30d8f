import { remember } from '../../../base/caches.js';
import type { Deadline } from '../../../base/deadline.js';
import { HIGH, LOW, X } from '../../../formats/dump/change-log.js';
import type { Gate } from '../../../logic/gate.js';
import type { Signal } from '../../../netlist/module.js';
import { ModuleBuilder } from '../../../netlist/module-builder.js';
import { flatten, type Netlist } from '../../../netlist/netlist.js';
import { judgeXs, type XVerdict } from '../judge/judge.js';
import type { RootWitness, TraceVerdict } from './finding.js';
import { type Root, type Unknown, unknownsBehind } from './walk/unknown.js';

/** A verdict, with the gate that its path should pass through. */
export interface Ruling {
  readonly verdict: TraceVerdict;
  /** For a false X, a gate at which it becomes so, and the roots that meet there. */
  readonly meeting?: { readonly gate: Unknown; readonly roots: readonly Root[] };
}

/**
 * What a window lets the roots do. With `steady`, each keeps one value for as long as it is X. With `sampled`, it takes a new
 * one at each timestamp. Both are things that can happen. `loose` also frees each register that a root may clock in
 * between, which covers all that can happen, and perhaps more.
 */
type Freedom = 'steady' | 'sampled' | 'loose';

/**
 * Is each unknown real or false? Steady roots give the plainest witness, but can prove an X only real. So what seems false is
 * judged again with more freedom, until a window is exact or allows too much.
 */
export async function judgeUnknowns(
  netlist: Netlist,
  unknowns: readonly Unknown[],
  deadline: Deadline,
): Promise<Map<Unknown, Ruling>> {
  const steady = new UnrolledWindow(netlist, unknowns, 'steady');
  const rulings = await steady.rulings(deadline);
  const judgeAgain = (freedom: Freedom): Promise<Map<Unknown, Ruling>> | [] => {
    const doubtful = unknowns.filter((unknown) => rulings.get(unknown)?.verdict.x === 'false');
    return doubtful.length > 0 ? new UnrolledWindow(netlist, doubtful, freedom).rulings(deadline) : [];
  };
  for (const [unknown, ruling] of steady.hasMerged ? await judgeAgain('sampled') : []) {
    const { verdict } = ruling;
    const { value: ifSteady } = (rulings.get(unknown) as Ruling).verdict as TraceVerdict & { x: 'false' };
    rulings.set(unknown, verdict.x === 'real' ? { verdict: { ...verdict, ifSteady } } : ruling);
  }
  for (const [unknown, { verdict }] of steady.hasLoose ? await judgeAgain('loose') : [])
    if (verdict.x !== 'false') rulings.set(unknown, { verdict: verdict.x === 'real' ? UNCLOCKED : verdict });
  return rulings;
}

const UNCLOCKED: TraceVerdict = { x: 'undecided', why: 'clock' };

/** The part of a dump that some X depend on, unrolled into a netlist with no registers and no known values. */
class UnrolledWindow {
  /** Whether one source stands for a root at several times, and whether `loose` would allow more. */
  hasMerged = false;
  hasLoose = false;
  readonly #view: Netlist;
  readonly #signals = new Map<Unknown, Signal>();
  readonly #unknowns: Unknown[] = [];

  constructor(
    { logic, top }: Netlist,
    readonly outputs: readonly Unknown[],
    readonly freedom: Freedom,
  ) {
    const builder = new ModuleBuilder(top.name, top.at, logic);
    const wireFor = (unknown: Unknown): Signal => {
      this.#unknowns.push(unknown);
      return builder.wire();
    };
    // A net that may float or clash does one or the other, so the two roots are one source.
    const sources = new Map<string, Signal>();
    for (const unknown of unknownsBehind(outputs)) {
      const { root, gate, time, orElse } = unknown;
      const inputs = unknown.inputs.map((input) => this.#signals.get(input) as Signal);
      let signal = inputs[0];
      if (root) {
        signal = remember(sources, `${root.signal} ${freedom === 'steady' ? root.time : time}`, () => wireFor(unknown));
        this.hasMerged ||= this.#unknowns[signal].time !== time;
      } else if (gate && !isBuffer(gate, unknown)) {
        signal = wireFor(unknown);
        builder.cell(gate, [...inputs, signal], top.at);
      }
      this.hasLoose ||= orElse !== undefined;
      if (orElse !== undefined && freedom === 'loose') {
        const [held, free] = [signal, wireFor(unknown)];
        signal = orElse === X ? free : wireFor(unknown);
        if (orElse !== X) builder.cell(logic.gate(orElse === LOW ? 'and' : 'or') as Gate, [held, free, signal], top.at);
      }
      this.#signals.set(unknown, signal);
    }
    this.#view = flatten(builder.finish(), logic);
  }

  async rulings(deadline: Deadline): Promise<Map<Unknown, Ruling>> {
    const signals = [...new Set(this.outputs.map((output) => this.#signals.get(output) as Signal))];
    const named = signals.map((signal) => ({ name: '', signal }));
    const { verdicts } = await judgeXs(this.#view, named, { givens: [], deadline });
    const rulings = new Map(verdicts.map((verdict) => [verdict.signal, this.#ruling(verdict)]));
    return new Map(this.outputs.map((output) => [output, rulings.get(this.#signals.get(output) as Signal) as Ruling]));
  }

  #ruling(judged: XVerdict): Ruling {
    const unknowns = this.#unknowns;
    if (judged.x === 'undecided') return { verdict: { x: 'undecided', why: 'timeout' } };
    if (judged.x === 'real') {
      const [first, second] = judged.witnesses.map(({ pattern, value }): RootWitness => {
        const choices = judged.sources.map((source, i) => {
          const { root, time } = unknowns[source];
          return { root: root as Root, value: pattern[i], ...(this.freedom !== 'steady' && { time }) };
        });
        return { choices, value };
      });
      return { verdict: { x: 'real', witnesses: [first, second] } };
    }
    const gates = judged.origins.map(({ signal, sources }) => ({
      signal: unknowns[signal].signal,
      time: unknowns[signal].time,
      roots: [...new Set(sources.flatMap((source) => unknowns[source].root ?? []))],
    }));
    const [origin] = judged.origins;
    const meeting = origin && { gate: unknowns[origin.signal], roots: gates[0].roots };
    return { verdict: { x: 'false', value: judged.value, gates }, meeting };
  }
}

function isBuffer(gate: Gate, { inputs }: Unknown): boolean {
  return inputs.length === 1 && !inputs[0].mayFloat && gate.evaluate([LOW]) === LOW && gate.evaluate([HIGH]) === HIGH;
}
