import { quoted } from '../base/words.js';
import type { Model } from '../compile/model.js';
import { modelOf, queryOn } from '../library/query.js';
import { builtInLogic, LOGIC_NAMES } from '../logic/built-in.js';
import type { RuleKind } from '../rules/rule.js';
import { InputError } from '../source/diagnostic.js';
import { itemsOf } from '../tui/state/given-items.js';
import { findingsOf } from '../tui/state/propagation.js';
import { type Workspace, withGivens } from '../tui/state/scenario.js';
import { initialState, netlistOf, type Size, type State } from '../tui/state/state.js';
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
}

/** `options` are those that `check` shares. Faults of the file are thrown here, before the screen is taken over. */
export function loadExploration(invocation: Invocation, options: readonly OptionName[]): Exploration {
  const { args } = invocation;
  const path = args.positionals.file as string;
  const reading = readingOf(invocation);
  const design = reading.design();
  const { model: first, givens } = queryOn(reading.netlist(), args, reading.host);
  if (first.netlist.alphabets.length === 0) {
    throw new InputError({
      message: `${quoted(design.top.name)} has no signal to explore`,
      hint: '--top names another circuit',
    });
  }

  const open = (logic: string, rules: RuleKind): Model => {
    const netlist = reading.netlist(logic === design.logic.name ? {} : { logic });
    const model = modelOf(netlist, { ...args, rules }, reading.host);
    // Compiling can fail too, on a limit, and it is here that a failure is expected.
    model.network('compound');
    return model;
  };
  const logics = [...LOGIC_NAMES.flatMap((name) => builtInLogic(name) ?? []), ...design.logics, design.logic];
  const workspace: Workspace = {
    logics: [...new Map(logics.map((logic) => [logic.name.toLowerCase(), logic])).values()],
    open,
    seconds: args.timeout,
  };
  const scenario = withGivens({ model: first, givens: [] }, givens);
  findingsOf(scenario);

  return {
    start: (size) => initialState(workspace, scenario, size, args.level.includes('exact')),
    commandFor(state) {
      const { name } = netlistOf(state).logic;
      const { kind } = state.scenario.model.settings;
      const items = itemsOf(state.scenario.givens, netlistOf(state));
      const now = {
        ...args,
        inputs: Array.from({ length: Math.ceil(items.length / ITEMS_PER_OPTION) }, (_, i) =>
          items.slice(i * ITEMS_PER_OPTION, (i + 1) * ITEMS_PER_OPTION).join(),
        ),
        inputsFile: [],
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

function wordsFor(option: OptionName, value: unknown): string[] {
  if (typeof value === 'boolean') return value ? [`--${option}`] : [];
  // A value that starts with a dash would be taken for an option.
  return [value ?? []]
    .flat()
    .flatMap((each) => (/^-/.test(`${each}`) ? `--${option}=${each}` : [`--${option}`, `${each}`]));
}
