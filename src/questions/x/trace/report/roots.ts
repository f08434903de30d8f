import { remember } from '../../../../base/caches.js';
import { listed } from '../../../../base/words.js';
import { DIGITS, Z } from '../../../../formats/dump/change-log.js';
import { groupByBus, highestFirst } from '../../../../netlist/buses.js';
import { isXOrZ } from '../../../../simulation/four-values.js';
import { onlyFloats, type TracedSignal } from '../finding.js';
import type { TraceReport } from '../trace.js';
import type { Root } from '../walk/unknown.js';
import type { TraceLabels } from './labels.js';

/** The roots of one kind on one bus. */
export interface RootGroup {
  readonly name: string;
  /** The earliest first. */
  readonly roots: readonly Root[];
  readonly reached: ReadonlySet<TracedSignal>;
}

/**
 * The groups that reach the most signals come first, and of two that tie, one that is still X. A signal that only floats
 * itself does not count.
 */
export function rootGroups({ findings, history, time }: TraceReport, labels: TraceLabels): RootGroup[] {
  const reached = new Map<Root, TracedSignal[]>();
  for (const finding of findings)
    for (const root of finding.roots) remember(reached, root, (): TracedSignal[] => []).push(finding);

  const weight = ({ roots, reached }: RootGroup): number =>
    2 * [...reached].filter((finding) => !onlyFloats(finding)).length +
    Number(roots.some(({ signal }) => isXOrZ(history.valueAt(signal, time))));
  const nameOf = ({ signal }: Root): string => labels.name(signal);
  return groupByBus(reached.keys(), nameOf, { kindOf: ({ kind }) => kind })
    .map(({ name, members: roots }) => ({
      name,
      roots: roots.sort((a, b) => a.time - b.time),
      reached: new Set(roots.flatMap((root) => reached.get(root) ?? [])),
    }))
    .sort((a, b) => weight(b) - weight(a));
}

/** The finding whose path is shown: the shortest from the leading root, among the lowest bits of their buses. */
export function leadingFinding(groups: readonly RootGroup[]): TracedSignal | undefined {
  for (const { roots, reached } of groups) {
    const own = new Set(roots);
    const findings = [...reached].filter((finding) => own.has(finding.roots[0]));
    const buses = groupByBus(findings, ({ name }) => name);
    const lowest = buses.map(({ members }) => members.sort((a, b) => highestFirst(b.name, a.name))[0]);
    if (lowest.length > 0) return lowest.sort((a, b) => a.path.length - b.path.length)[0];
  }
  return undefined;
}

/** What is wrong at a root, and when. */
export function describeRoot(root: Root, { history, time: end }: TraceReport, labels: TraceLabels): string {
  const { signal, kind, time, doubt } = root;
  const until = history.changes(signal, time, end).find((change) => change.time > time && !isXOrZ(change.value));
  const value = history.valueAt(signal, time);
  const span = `from ${labels.time(time)}${until ? ` to ${labels.time(until.time)}` : ''}`;
  const shown = `${value === Z ? 'z' : isXOrZ(value) ? 'X' : value} ${span}`;
  if (doubt === 'missing') return 'an input that the dump lacks';
  if (doubt === 'loop') return `held in a loop of gates, ${shown}`;
  switch (kind) {
    case 'power-up':
      if (time > 0 && time === history.dump.start) return `stored before the dump begins, ${shown}`;
      return until ? `power-up state, ${shown}` : 'power-up state, X ever since';
    case 'input':
      return `input, ${shown}`;
    case 'undriven':
      return 'nothing drives it';
    case 'constant':
      return `the netlist gives it the constant ${value === Z ? 'z' : 'x'}`;
    case 'black-box':
      return `output of the black box ${labels.cell(signal)}, ${shown}`;
    case 'floating':
      return value === Z ? `floats ${span}: every driver is off` : `may float ${span}: an enable is X`;
    case 'contention': {
      const drives = labels.drivers(signal).flatMap((driver) => {
        const driven = history.valueAt(driver, time);
        const name =
          labels.origin(driver)?.instance ?? (history.graph.inputs.has(driver) ? undefined : labels.cell(driver));
        return driven === Z ? [] : name === undefined ? 'the testbench drives too' : `${name} drives ${DIGITS[driven]}`;
      });
      return `contention ${span}: ${listed(drives, 'and', 4)}`;
    }
    case 'power':
      return `the supply is not on: ${shown}`;
    case 'model':
      return `${labels.cell(signal)} gives ${shown}, against its inputs`;
  }
}
