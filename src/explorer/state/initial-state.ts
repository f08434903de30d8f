import { isUnrolled } from '../../netlist/timeline.js';
import { framesOf } from '../../render/components/frames.js';
import { dumpedChanges } from '../../render/timing/dump.js';
import { isUndefined } from '../../render/timing/values.js';
import type { Scenario, Workspace } from './scenario.js';
import { Listing, type ListRow } from './signal-list.js';
import type { Size, State } from './state.js';

/** The netlist must have a signal. */
export function initialState(workspace: Workspace, scenario: Scenario, size: Size, wantsExact = false): State {
  const listing = Listing.of(scenario.model.netlist);
  const selected = firstRow(listing, scenario, workspace);
  return {
    workspace,
    size,
    scenario,
    past: [],
    future: [],
    wantsExact,
    isPlaying: false,
    selected,
    unfolded: new Set(),
    filter: 'all',
    search: '',
    top: 0,
    cycle: 0,
    showsWaves: isUnrolled(scenario.model.netlist) || workspace.dump !== undefined,
    zoom: 0,
    scope: listing.homeOf(listing.rows[selected].bits[0].signal),
    side: 'drivers',
    stop: 0,
    focus: 'signals',
    detail: 'why',
    scroll: 0,
    isZoomed: false,
    hasQuit: false,
  };
}

/** The first output that a dump has as X, or else the first row that takes a value. */
function firstRow({ rows }: Listing, { model, time }: Scenario, { dump }: Workspace): number {
  const isX = (row: ListRow): boolean =>
    !!dump && row.port === 'out' && dumpedChanges(dump, row, time, time).some(isUndefined);
  const { clocks } = framesOf(model.netlist);
  const found = [rows.findIndex(isX), rows.findIndex(({ bits }) => !clocks.includes(bits[0].signal))];
  return found.find((index) => index >= 0) ?? 0;
}
