import { figure } from '../../base/words.js';
import { neighbourhoodOf } from '../../explorer/state/neighbourhood.js';
import { fullTitle } from '../../explorer/state/parts.js';
import type { ExploredDump } from '../../explorer/state/scenario.js';
import { type Hunt, listingOf, type State, selectedRow } from '../../explorer/state/state.js';
import { changesOf } from '../../explorer/state/waves.js';
import { labelOf } from '../../render/components/label.js';
import { type Line, toned } from '../../render/lines.js';
import { isUndefined } from '../../render/timing/values.js';
import { fileAndLine } from '../../source/files.js';

/** What the dump has for the selection and, on a hunt, where that comes from. */
export function dumpLines(state: State): Line[] {
  const { dump } = state.workspace;
  if (!dump) return [];
  const { time } = state.scenario;
  const row = selectedRow(state);
  const [value] = changesOf(state, row, time, time);
  const fact = [
    `The dump has ${row.name} = `,
    toned(isUndefined(value) ? 'warning' : 'strong', value.text),
    ` at ${dump.formatTime(time)}.`,
  ];
  const { hunt, selected } = state;
  if (hunt?.stops[hunt.position].row === selected) return [fact, causeLine(state, hunt, dump)];
  return [isUndefined(value) ? [...fact, toned('faint', ' Press ( to follow it back.')] : fact];
}

function causeLine(state: State, { stops, position, kind }: Hunt, dump: ExploredDump): Line {
  const cause = stops.at(position + 1);
  const [driver] = neighbourhoodOf(state).drivers.parts;
  const place =
    driver && driver.kind !== 'port' ? [fullTitle(driver), ' ', toned('faint', fileAndLine(labelOf(driver).at))] : [];
  if (!cause) return [toned('warning', `This is its root: ${kind}`), ...(place.length > 0 ? [', at ', ...place] : [])];
  const { name } = listingOf(state).rows[cause.row];
  return [
    `It comes from ${name} at ${dump.formatTime(cause.time)}`,
    ...(place.length > 0 ? [', through ', ...place] : []),
  ];
}

/** How far the hunt has come, and where it leads. */
export function huntLine(state: State, { stops, position, kind }: Hunt, dump: ExploredDump): Line {
  const root = stops[stops.length - 1];
  return [
    toned(
      'strong',
      position === stops.length - 1
        ? 'At the root: '
        : `${figure(position)} of ${figure(stops.length - 1)} steps back to `,
    ),
    toned('warning', listingOf(state).rows[root.row].name),
    ` (${kind}, ${dump.formatTime(root.time)})`,
  ];
}
