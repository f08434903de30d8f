import { remember } from '../../../../base/remember.js';
import { listed } from '../../../../base/words.js';
import { DIGITS, Z } from '../../../../formats/dump/change-log.js';
import { isXOrZ } from '../../../../simulation/dump/history.js';
import type { TracedSignal } from '../finding.js';
import type { Root } from '../walk/unknown.js';
import { byBus, highestFirst, sliceName, type TraceLabels } from './labels.js';
import type { TraceReport } from './report.js';

/** The roots of one kind on one bus. */
export interface RootGroup {
  readonly name: string;
  /** The earliest first. */
  readonly roots: readonly Root[];
  readonly spoilt: ReadonlySet<TracedSignal>;
}

/** Those that spoil the most come first. Of those that tie, one that is still X does. */
export function rootGroups({ findings, history, time }: TraceReport, labels: TraceLabels): RootGroup[] {
  const spoilt = new Map<Root, TracedSignal[]>();
  for (const finding of findings)
    for (const root of finding.roots) remember(spoilt, root, (): TracedSignal[] => []).push(finding);

  const weight = ({ roots, spoilt }: RootGroup): number =>
    2 * spoilt.size + Number(roots.some(({ signal }) => isXOrZ(history.valueAt(signal, time))));
  const nameOf = ({ signal }: Root): string => labels.name(signal);
  return byBus(spoilt.keys(), nameOf, ({ kind }) => kind)
    .map((roots) => ({
      name: sliceName(roots.map(nameOf)),
      roots: roots.sort((a, b) => a.time - b.time),
      spoilt: new Set(roots.flatMap((root) => spoilt.get(root) ?? [])),
    }))
    .sort((a, b) => weight(b) - weight(a));
}

/** The finding whose path is shown: the shortest from the leading root, among the lowest bits of their buses. */
export function leadingFinding(groups: readonly RootGroup[]): TracedSignal | undefined {
  for (const { roots, spoilt } of groups) {
    const own = new Set(roots);
    const buses = byBus(
      [...spoilt].filter((finding) => own.has(finding.roots[0])),
      ({ name }) => name,
    );
    const lowest = buses.map((bits) => bits.sort((a, b) => highestFirst(b.name, a.name))[0]);
    if (lowest.length > 0) return lowest.sort((a, b) => a.path.length - b.path.length)[0];
  }
  return undefined;
}

/** What is wrong at a root, and when. */
export function describeRoot(
  { signal, kind, time, doubt }: Root,
  { history, time: end }: TraceReport,
  labels: TraceLabels,
): string {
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
          labels.origin(driver)?.instance ?? (history.fabric.inputs.has(driver) ? undefined : labels.cell(driver));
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
