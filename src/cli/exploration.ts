import { asOutOfMemory } from '../base/memory.js';
import { recent } from '../base/recent.js';
import { quoted } from '../base/words.js';
import { itemsOf } from '../explorer/state/given-items.js';
import { initialState } from '../explorer/state/initial-state.js';
import { propagationOf } from '../explorer/state/propagation.js';
import { type LogicSetting, scenarioOf, type Workspace } from '../explorer/state/scenario.js';
import { type Size, type State, viewIn } from '../explorer/state/state.js';
import { builtInLogic, LOGIC_NAMES } from '../logic/built-in.js';
import { only, type Value } from '../logic/domain.js';
import type { Given } from '../netlist/given.js';
import type { Netlist } from '../netlist/netlist.js';
import { dumpOf } from '../query/dump.js';
import { queryOn } from '../query/query.js';
import { framesOf } from '../render/components/frames.js';
import type { RuleKind } from '../rules/rule.js';
import { Sat } from '../search/sat.js';
import { InputError } from '../source/diagnostic.js';
import type { Invocation } from './command.js';
import { readingOf } from './load.js';
import { keyOf, type OptionName } from './options.js';
import { shellLine } from './shell.js';

/** A system limits the length of one argument, Linux to 128 KiB. */
const ITEMS_PER_OPTION = 500;

/** The explorer's two ends at the command line: from arguments to a state, and from a state back to arguments. */
interface Exploration {
  start(size: Size): State;
  /** The `circuit check` command that reproduces a state. */
  commandFor(state: State): string;
  close(): void;
}

/** `options` are those that `check` shares. Faults of the file are thrown here, before the screen is taken over. */
export async function loadExploration(invocation: Invocation, options: readonly OptionName[]): Promise<Exploration> {
  const { args } = invocation;
  const path = args.positionals.file as string;
  const reading = readingOf(invocation);
  const design = reading.design();
  const isUnrolled = args.cycles !== undefined;
  const timed = { ...args, init: isUnrolled && args.vcd !== undefined ? ('free' as const) : args.init };
  const { model: first, givens } = queryOn(reading.netlist(), timed, reading.caller);
  if (first.netlist.alphabets.length === 0) {
    throw new InputError({
      message: `${quoted(design.top.name)} has no signal to explore`,
      hint: '--top names another circuit',
    });
  }
  const { own, switched } = sortOutSupplies(givens, first.netlist);
  const dump = await dumpOf(reading, args, reading.caller, { whole: !isUnrolled });

  const openSat = await Sat.opener().catch((error) => {
    // Only explanations lose by it, and exact says why if it is asked for.
    if (!asOutOfMemory(error)) throw error;
    return undefined;
  });

  const open = (logic: string, rules: RuleKind): LogicSetting => {
    const netlist = reading.netlist(logic === design.logic.name ? {} : { logic });
    const { model, givens: supplies } = queryOn(
      netlist,
      { ...timed, rules, inputs: switched, inputsFile: [] },
      reading.caller,
    );
    // Compiling can fail too, on a limit, and it is here that a failure is expected.
    model.network('compound');
    return {
      model,
      openSat,
      backgroundAt: recent(1, (time) => [...supplies, ...(dump?.givensAt(time, model.netlist) ?? [])]),
    };
  };
  const logics = [...LOGIC_NAMES.flatMap((name) => builtInLogic(name) ?? []), ...design.logics, design.logic];
  const workspace: Workspace = {
    logics: [...new Map(logics.map((logic) => [logic.name.toLowerCase(), logic])).values()],
    open,
    seconds: args.timeout,
    // Over several cycles a dump only says how they start.
    dump: isUnrolled ? undefined : dump,
  };
  const scenario = scenarioOf(open(design.logic.name, first.settings.kind), own, dump?.at);
  propagationOf(scenario);

  return {
    start: (size) => initialState(workspace, scenario, size, args.level.includes('exact')),
    close: () => dump?.close(),
    commandFor(state) {
      const { name } = viewIn(state).logic;
      const { kind } = state.scenario.model.settings;
      const items = [...switched, ...itemsOf(state.scenario.own, viewIn(state))];
      const now = {
        ...args,
        inputs: Array.from({ length: Math.ceil(items.length / ITEMS_PER_OPTION) }, (_, i) =>
          items.slice(i * ITEMS_PER_OPTION, (i + 1) * ITEMS_PER_OPTION).join(),
        ),
        inputsFile: [],
        at: dump?.formatTime(state.scenario.time).replace(' ', ''),
        level: state.wantsExact ? 'basic,compound,exact' : [],
        logic: name === design.logic.name ? args.logic : name,
        rules: kind === first.settings.kind ? args.rules : kind,
      };
      return shellLine([
        'circuit',
        'check',
        path,
        ...options.flatMap((option) => wordsFor(option, now[keyOf(option)])),
      ]);
    },
  };
}

/** The givens on other signals, and as items those that say of a supply more than that it is on. */
function sortOutSupplies(givens: readonly Given[], view: Netlist): { own: Given[]; switched: string[] } {
  const { base, locate } = framesOf(view);
  const supplies = new Map(base.top.ports.map(({ signal, supply }) => [signal, supply]));
  const onOf = ({ signal }: Given): Value | undefined => supplies.get(locate(signal).signal);
  const switched = givens.filter((given) => given.domain !== only(onOf(given) ?? 0) && onOf(given) !== undefined);
  return { own: givens.filter((given) => onOf(given) === undefined), switched: itemsOf(switched, view) };
}

function wordsFor(option: OptionName, value: unknown): string[] {
  if (typeof value === 'boolean') return value ? [`--${option}`] : [];
  // A value that starts with a dash would be taken for an option.
  return [value ?? []]
    .flat()
    .flatMap((each) => (/^-/.test(`${each}`) ? `--${option}=${each}` : [`--${option}`, `${each}`]));
}
