import { recent } from '../base/caches.js';
import { Deadline } from '../base/deadline.js';
import { asOutOfMemory } from '../base/memory.js';
import { quoted } from '../base/words.js';
import { LEVELS } from '../deduction/level.js';
import { builtInLogic, LOGIC_NAMES } from '../logic/built-in.js';
import { suppliesOn, switchedSupplies } from '../netlist/given.js';
import { Names } from '../netlist/naming/names.js';
import type { Loader } from '../query/loader.js';
import type { OptionValues } from '../query/option.js';
import type { Recording } from '../query/recording.js';
import type { CHECK_OPTIONS } from '../questions/check/api.js';
import { refuseUsage } from '../questions/question.js';
import { type Audit, auditDump } from '../questions/x/trace/audit.js';
import { pathToRoot } from '../questions/x/trace/trace.js';
import type { RuleKind } from '../rules/rule.js';
import { Sat } from '../search/sat.js';
import { isXOrZ } from '../simulation/dump/simulated-graph.js';
import { option, phrase } from '../source/message.js';
import { itemsOf } from './state/given-items.js';
import { initialState } from './state/initial-state.js';
import { propagationOf } from './state/propagation.js';
import { type ExploredDump, type LogicSetting, scenarioOf, type Workspace } from './state/scenario.js';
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

/** Faults of the file are thrown here, before any screen is taken over. */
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
    // Only explanations lose by it, and exact says why if it is asked for.
    if (!asOutOfMemory(error)) throw error;
    return undefined;
  });
  const open = (logic: string, rules: RuleKind): LogicSetting => {
    const variant = logic === design.logic.name ? {} : { logic };
    const { model, givens: power } = loader.query({ ...options, rules, inputs: switched, inputsFile: [] }, variant);
    // Compiling can fail too, on a limit, and it is here that a failure is expected.
    model.network('compound');
    const backgroundAt = recent(1, (time: number) => [...power, ...(recording?.givensAt(time, model.netlist) ?? [])]);
    return { model, openSat, backgroundAt };
  };
  const logics = [...LOGIC_NAMES.flatMap((name) => builtInLogic(name) ?? []), ...design.logics, design.logic];
  const workspace: Workspace = {
    logics: [...new Map(logics.map((logic) => [logic.name.toLowerCase(), logic])).values()],
    open,
    seconds: options.timeout,
    // Over several cycles a dump only says how they start.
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
        levels: wantsExact ? LEVELS : ['basic', 'compound'],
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
