import { shortestPath } from '../../../base/shortest-path.js';
import type { Value } from '../../../logic/domain.js';
import type { Signal } from '../../../netlist/module.js';
import type { DumpHistory } from '../../../simulation/dump/history.js';
import type { RootChoice, RootWitness, TraceStep } from './finding.js';
import type { Provenance } from './provenance.js';
import { isSetup, type Root, type Unknown } from './walk/unknown.js';
import type { Ruling } from './window.js';

/**
 * A shortest path from a root to the last unknown of a cone. For a real X, it keeps to unknowns on which the witnesses
 * differ. For a false X, it passes the gate where the X reconverges, and prefers a root that `isLasting`.
 */
export function pathThrough(cone: readonly Unknown[], ruling?: Ruling, isLasting = (_: Root) => true): Unknown[] {
  const end = cone[cone.length - 1];
  const verdict = ruling?.verdict;
  const isRoot = (unknown: Unknown): boolean => unknown.root !== undefined;
  if (verdict?.x === 'real' && verdict.witnesses[0].choices.length > 0) {
    const [first, second] = verdict.witnesses.map((witness) => valuesUnder(cone, witness));
    const path = shortest(end, isRoot, (unknown) => first.get(unknown) !== second.get(unknown));
    if (path) return path;
  }
  const { gate, roots = [] } = ruling?.meeting ?? {};
  const sources = new Set(roots.some(isLasting) ? roots.filter(isLasting) : roots);
  const after = gate && shortest(end, (unknown) => unknown === gate);
  const before = after && shortest(gate, ({ root }) => root !== undefined && (sources.size === 0 || sources.has(root)));
  if (before) return [...before, ...after.slice(1)];
  return shortest(end, ({ root }) => root !== undefined && isSetup(root)) ?? (shortest(end, isRoot) as Unknown[]);
}

/** The path of an X that was too long to walk. It begins at a root in which the witnesses differ, if there are any. */
export function pathOfRerun(
  signal: Signal,
  roots: readonly Root[],
  { verdict }: Ruling,
  provenance: Provenance,
): Stop[] {
  const { history } = provenance.unknowns;
  const causes = verdict.x === 'real' ? differingChoices(verdict.witnesses).map(({ root }) => root) : [];
  const root = causes.find((cause) => roots.includes(cause)) ?? roots[0];
  let { time } = root;
  return provenance.pathTo(signal, root).map((wire, i) => {
    time = i === 0 ? time : Math.max(time, history.lastUnknown(wire, provenance.time)?.from ?? time);
    return { signal: wire, time, root: i === 0 ? root : undefined };
  });
}

/** When the X of each black box in a cone was read: on the `path` if it lies there, and else for the last time. */
export function readTimesIn(
  cone: readonly Unknown[],
  path: readonly Unknown[],
  { graph }: DumpHistory,
  end: number,
): Map<Root, number> {
  const times = new Map<Root, number>();
  if (!cone.some(({ root }) => root?.kind === 'black-box')) return times;
  const readAt = new Map<Unknown, number>();
  for (const unknown of cone.toReversed()) {
    const { root, signal, inputs } = unknown;
    const time = graph.register(signal) ? Math.ceil(unknown.time) : (readAt.get(unknown) ?? end);
    for (const input of inputs) readAt.set(input, Math.max(time, readAt.get(input) ?? time));
    if (root?.kind === 'black-box') times.set(root, Math.max(time, times.get(root) ?? time));
  }
  const [first] = path;
  if (first.root?.kind === 'black-box') times.set(first.root, readAt.get(first) ?? end);
  return times;
}

function differingChoices([first, second]: readonly RootWitness[]): RootChoice[] {
  return first.choices.filter(({ value }, i) => value !== second.choices[i].value);
}

function valuesUnder(cone: readonly Unknown[], { choices }: RootWitness): Map<Unknown, Value> {
  const chosen = new Map(choices.map(({ root, time, value }) => [`${root.signal} ${root.time} ${time}`, value]));
  const values = new Map<Unknown, Value>();
  for (const unknown of cone) {
    const { root, gate, inputs, time } = unknown;
    const key = root && `${root.signal} ${root.time}`;
    const value = gate?.evaluate(inputs.map((input) => values.get(input) as Value));
    values.set(unknown, value ?? chosen.get(`${key} ${time}`) ?? chosen.get(`${key} undefined`) ?? 0);
  }
  return values;
}

/** The way back from `end`, through unknowns that `pass`. */
function shortest(
  end: Unknown,
  isStart: (unknown: Unknown) => boolean,
  pass: (unknown: Unknown) => boolean = () => true,
): Unknown[] | undefined {
  return shortestPath(end, ({ inputs }) => inputs.filter(pass), isStart);
}

/** A signal on the way from a root, and since when it has had the X. The first has the root. */
export type Stop = Pick<Unknown, 'signal' | 'time' | 'root'>;

/** A path as an engineer would tell it: with no buffers, no insides of cells, and no cycles in which a register only holds. */
export function stepsOf(path: readonly Stop[], target: Signal, history: DumpHistory): TraceStep[] {
  const { graph } = history;
  const [first, ...rest] = path;
  const root = first.root as Root;
  const { signal } = graph.netOf(root.signal);
  const steps: TraceStep[] = [{ signal, time: root.time, isRegister: graph.register(root.signal) !== undefined }];
  let [isLogic, isRegister, from] = [false, false, signal];
  for (const { signal, time } of rest) {
    isRegister ||= graph.register(signal) !== undefined;
    isLogic ||= graph.fanIn.at(signal).length > 1;
    if (!graph.isNet[signal] && signal !== target) continue;
    const register = isRegister ? steps.findLastIndex((step) => step.isRegister) : -1;
    if (steps[register]?.signal === signal) steps.length = register + 1;
    else if (signal !== steps[steps.length - 1].signal && (isLogic || isRegister || signal === target))
      steps.push({ signal, time: Math.ceil(time), from, isRegister });
    [isLogic, isRegister, from] = [false, false, signal];
  }
  return backdated(steps, history, isSetup(root));
}

/**
 * An X may pass a register in many cycles. The path has the last of them, whereas a waveform shows the first. So each
 * register, with the gates before it, is dated back to when it became X, provided that the register before it was X by
 * then: a counter that is X from 10 ns, and is read at 90 ns, is shown at 10 ns. After a fault of the `setup`, which
 * makes everything X at once, every step is dated back.
 */
function backdated(steps: readonly TraceStep[], history: DumpHistory, setup: boolean): TraceStep[] {
  const dated = [steps[0]];
  for (let end = 1; end < steps.length; end++) {
    if (!steps[end].isRegister && end < steps.length - 1) continue;
    const earliest = dated[dated.length - 1].time;
    const onsetOf = ({ signal, time }: TraceStep): number => history.onset(signal, time, earliest);
    const isBackdated = setup || onsetOf(steps[end]) > earliest || !steps[end].isRegister;
    const latest = isBackdated ? onsetOf(steps[end]) : steps[end].time;
    for (const step of steps.slice(dated.length, end + 1)) {
      const time = isBackdated && (step.time >= latest || !steps[end].isRegister) ? onsetOf(step) : step.time;
      dated.push({ ...step, time: Math.max(dated[dated.length - 1].time, Math.min(time, latest)) });
    }
  }
  return dated;
}
