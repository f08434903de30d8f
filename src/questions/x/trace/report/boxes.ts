// A black box ends the walk, but not the hunt: what went into a memory may be what comes out of it.

import { counted } from '../../../../base/words.js';
import type { Box } from '../../../../netlist/black-boxes.js';
import { type BusGroup, groupByBus, parseBit } from '../../../../netlist/buses.js';
import { alignTable, indent, type Line, type Span, toned } from '../../../../render/lines.js';
import { andMore, truncated } from '../../../../render/report.js';
import { shellWord } from '../../../../source/message.js';
import type { TracedSignal } from '../finding.js';
import type { Root } from '../walk/unknown.js';
import type { TraceLabels } from './labels.js';

/** An input of a black box that had an X before the box's own X was read, with the last stretch in which it had. */
export interface EarlierX {
  readonly pin: string;
  readonly from: number;
  readonly to: number;
}

export interface BoxReading {
  readonly box: Box;
  readonly readAt: number;
  /** The latest first. */
  readonly inputs: readonly EarlierX[];
}

/** For a root that is a black box's output. */
export function boxReading(root: Root, finding: TracedSignal, labels: TraceLabels): BoxReading | undefined {
  const box = root.kind === 'black-box' ? labels.box(root.signal) : undefined;
  const readAt = finding.readTimes.get(root);
  if (!box || readAt === undefined) return undefined;
  // A pin of unknown direction is among both the inputs and the outputs.
  const driving = new Set(box.outputs.map(({ name }) => name));
  const inputs = box.inputs.flatMap(({ name, signal }) => {
    const stretch = driving.has(name) ? undefined : labels.history.lastUnknown(signal, readAt - 1);
    return stretch ? { pin: `${box.name}.${name}`, ...stretch } : [];
  });
  return { box, readAt, inputs: inputs.sort((a, b) => b.to - a.to) };
}

const MAX_INPUTS_SHOWN = 3;

/** When the X was read, which inputs had one before, and how to ask about the latest of those. */
export function boxLines({ box, readAt, inputs }: BoxReading, labels: TraceLabels): Line[] {
  const read = `The X from ${box.name} was read at ${labels.time(readAt)}`;
  if (inputs.length === 0) return [`${read}. No input of ${box.name} had an X before, so it comes from inside.`];
  const buses = groupByBus(inputs, ({ pin }) => pin, { isBrief: true });
  const rowOf = ({ name, members: [{ from, to }] }: BusGroup<EarlierX>): Span[] => [
    toned('strong', name),
    `X from ${labels.time(from)} to ${labels.time(to + 1)}`,
  ];
  const rest = (count: number): Line => andMore(counted(count, 'more input'), '--json');
  const [latest] = inputs;
  const signal = shellWord(buses[0].members.length > 1 ? (parseBit(latest.pin)?.bus ?? latest.pin) : latest.pin);
  const at = labels.time(labels.history.settledWithin(latest)).replace(' ', '');
  return [
    `${read}. Before that, an X went into`,
    ...indent(truncated(buses, MAX_INPUTS_SHOWN, (shown) => alignTable(shown.map(rowOf)), rest)),
    toned('faint', `To go on from there, trace ${signal} --at ${at}`),
  ];
}
