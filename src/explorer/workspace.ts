import { recent } from '../base/caches.js';
import { Deadline } from '../base/deadline.js';
import { asOutOfMemory } from '../base/memory.js';
import { quoted } from '../base/words.js';
import { DEFAULT_LEVELS, LEVELS } from '../deduction/level.js';
import { builtInLogic, LOGIC_NAMES } from '../logic/built-in.js';
import { suppliesOn, switchedSupplies } from '../netlist/given.js';
import { Names } from '../netlist/naming/names.js';
import { isUnrolled } from '../netlist/timeline.js';
import type { Loader } from '../query/loader.js';
import type { OptionValues } from '../query/option.js';
import type { Recording } from '../query/recording.js';
import type { CHECK_OPTIONS } from '../questions/check/api.js';
import { refuseUsage } from '../questions/question.js';
import { type Audit, auditDump } from '../questions/x/trace/audit.js';
import { pathToRoot } from '../questions/x/trace/trace.js';
import { framesOf } from '../render/components/frames.js';
import { isUndefined } from '../render/timing/diagram.js';
import { dumpedChanges } from '../render/timing/dump.js';
import type { RuleKind } from '../rules/rule.js';
import { Sat } from '../search/sat.js';
import { isXOrZ } from '../simulation/four-values.js';
import { option, phrase } from '../source/message.js';
import { itemsOf } from './state/given-items.js';
import { propagationOf } from './state/propagation.js';
import { type ExploredDump, type LogicSetting, type Scenario, scenarioOf, type Workspace } from './state/scenario.js';
import { Listing, type ListRow } from './state/signal-list.js';
import type { Size, State } from './state/state.js';

/** What the explorer takes from the options of `check`. */
export type ExplorerOptions = OptionValues<typeof CHECK_OPTIONS>;

/** A file that is open in the explorer. */
interface Exploration {
  start(size: Size): State;
  /** The options with which `check` gives what a state shows. `logic` is there only if the user has switched it. */
  optionsFor(state: State): ExplorerOptions & { readonly logic?: string };
  close(): void;
}

/** Errors in the file are thrown here, before any screen is taken over. */
export async function openExploration(loader: Loader, options: ExplorerOptions): Promise<Exploration> {
  const design = loader.design();
  const { model: first, givens } = loader.query(options);
  if (first.netlist.alphabets.length === 0)
    refuseUsage(`${quoted(design.top.name)} has no signal to explore`, phrase`${option('top')} names another circuit`);
  // Switching a supply means reading the cells anew, so the supplies stay as they were given.
  const supplies = new Set(suppliesOn(first.netlist).map(({ signal }) => signal));
  const switched = itemsOf(switchedSupplies(givens, first.netlist), first.netlist);
  const isOverTime = options.cycles !== undefined;
  const recording = await loader.recording(options, { whole: !isOverTime });

  const openSat = await Sat.opener().catch((error) => {
    // Without the solver only explanations get worse, and `exact` reports the lack of memory if it is turned on.
    if (!asOutOfMemory(error)) throw error;
    return undefined;
  });
  const open = (logic: string, rules: RuleKind): LogicSetting => {
    const variant = logic === design.logic.name ? {} : { logic };
    const { model, givens: power } = loader.query({ ...options, rules, inputs: switched, inputsFile: [] }, variant);
    // Compiling can exceed a limit. Compile now, while the caller is ready for an error.
    model.network('compound');
    const backgroundAt = recent(1, (time: number) => [...power, ...(recording?.givensAt(time, model.netlist) ?? [])]);
    return { model, openSat, backgroundAt };
  };
  const logics = [...LOGIC_NAMES.flatMap((name) => builtInLogic(name) ?? []), ...design.logics, design.logic];
  const workspace: Workspace = {
    logics: [...new Map(logics.map((logic) => [logic.name.toLowerCase(), logic])).values()],
    open,
    seconds: options.timeout,
    // Over several cycles a dump only gives the values of cycle 0.
    dump: recording && !isOverTime ? exploredDump(recording) : undefined,
  };
  const own = givens.filter(({ signal }) => !supplies.has(signal));
  const scenario = scenarioOf(open(design.logic.name, options.rules), own, recording?.at);
  propagationOf(scenario);

  return {
    start: (size) => initialState(workspace, scenario, size, options.levels.includes('exact')),
    close: () => recording?.close(),
    optionsFor({ scenario: { model, own, time }, wantsExact }) {
      const { name } = model.netlist.logic;
      return {
        ...options,
        inputs: [...switched, ...itemsOf(own, model.netlist)],
        inputsFile: [],
        at: recording?.formatTime(time).replace(' ', ''),
        levels: wantsExact ? LEVELS : DEFAULT_LEVELS,
        rules: model.settings.kind,
        ...(name !== design.logic.name && { logic: name }),
      };
    },
  };
}

function exploredDump(recording: Recording): ExploredDump {
  const { history, end } = recording;
  const names = Names.of(history.graph.netlist);
  let audit: Audit | undefined;
  const pathTo: ExploredDump['pathTo'] = (name, time) => {
    const signal = names.find(name);
    if (signal === undefined || !isXOrZ(history.valueAt(signal, time))) return undefined;
    audit ??= auditDump(history, end, new Deadline());
    const path = pathToRoot(history, audit, signal, time);
    return (
      path && { ...path, steps: path.steps.map((step) => ({ signal: names.address(step.signal), time: step.time })) }
    );
  };
  return Object.assign(recording, { pathTo });
}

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
