import { remember } from '../../base/caches.js';
import { Explainer } from '../../deduction/explain/explainer.js';
import type { Status } from '../../deduction/level.js';
import { type CheckResult, checkLevels, type LevelResult } from '../../deduction/levels.js';
import { assumptionsOf } from '../../netlist/black-boxes.js';
import { Names } from '../../netlist/naming/names.js';
import { READING, SHOW } from '../../query/options.js';
import type { Body, Domains, EnvelopeAnswer } from '../../render/answer.js';
import { closeJson, openJson, put, spell, stepAnswer, timeAnswer, toJson } from '../../render/json.js';
import { atLevels, NETLIST_HELP, question } from '../question.js';
import { CHECK_OPTIONS, type CheckAnswer, type LevelAnswer } from './api.js';
import { checkText } from './text.js';

export const CHECK = question({
  usage: 'check <file>',
  summary: 'What follows from these values? The levels side by side',
  examples: [
    ['check adder.net --inputs i1=1,o2=0', 'compound finds the carry; basic does not'],
    ['check mux.net --logic kleene --inputs s=u,a=1,b=1', 'an undefined select'],
    ['check ripple.net --inputs a=200,s=44 --level basic,compound,exact', 'backwards, with words'],
    ['check counter.net --cycles 8 --inputs count@0=0,count@7=7', 'backwards through time'],
  ],
  positionals: { file: NETLIST_HELP },
  options: CHECK_OPTIONS,
  commandOptions: { show: SHOW, ...READING },

  async run({ options, load, caller }) {
    const query = await load().queryWithDump(options);
    const result = await atLevels(options.levels, caller, () => checkLevels(query, options.levels));
    return { ...result, status: worstStatus(result), assumptions: assumptionsOf(query.model.netlist) };
  },
  answer: (result) => checkAnswer(result),
  writeJson: (result, envelope, write) => writeCheckJson(result, envelope, write),
  text: (result, { show }, width) => ({ lines: checkText(result, show, width) }),
});

function worstStatus({ levels }: CheckResult): Status {
  const occurs = (wanted: Status): boolean => levels.some(({ status }) => status === wanted);
  return (['conflict', 'timeout'] as const).find(occurs) ?? 'ok';
}

export function checkAnswer(result: CheckResult): Body<CheckAnswer> {
  const levels = result.levels.map((level) => {
    const signals: Domains = {};
    visitSignals(level, (name, values) => put(signals, name, values));
    return [level.level, { ...outcomeOf(level), signals }];
  });
  return { ...summaryOf(result), levels: Object.fromEntries(levels) };
}

/** Writes the text of `checkAnswer` a signal at a time: the names of a large hierarchy are too long for one string. */
function writeCheckJson(result: CheckResult, envelope: EnvelopeAnswer, write: (text: string) => void): void {
  const spelled = new Map<readonly string[], string>();
  write(`${openJson(summaryOf(result))}"levels":{`);
  for (const [i, level] of result.levels.entries()) {
    write(`${i > 0 ? ',' : ''}"${level.level}":${openJson(outcomeOf(level))}"signals":{`);
    let separator = '';
    visitSignals(level, (name, values) => {
      write(`${separator}${toJson(name)}:${remember(spelled, values, toJson)}`);
      separator = ',';
    });
    write('}}');
  }
  write(`}${closeJson(envelope)}`);
}

function summaryOf({ model: { netlist, settings }, untabulated }: CheckResult): Omit<Body<CheckAnswer>, 'levels'> {
  return {
    circuit: netlist.top.name,
    logic: netlist.logic.name,
    rules: settings.kind,
    untabulated: [...untabulated.keys()].map(({ name }) => name),
    flipFlopsCut: netlist.registers.length,
    ...timeAnswer(netlist),
  };
}

function outcomeOf({ status, derivation }: LevelResult): Omit<LevelAnswer, 'signals'> {
  if (derivation.status !== 'conflict') return { status };
  const { netlist } = derivation.model;
  const { signal, steps } = new Explainer(derivation).conflict();
  return {
    status,
    conflict: { signal: Names.of(netlist).name(signal), steps: steps.map((step) => stepAnswer(step, netlist)) },
  };
}

function visitSignals(level: LevelResult, visitor: (name: string, values: readonly string[]) => void): void {
  const { status, domains, derivation } = level;
  const { netlist } = derivation.model;
  Names.of(netlist).visit((name, signal) =>
    visitor(name, spell(netlist.alphabets[signal], status === 'conflict' ? 0 : domains[signal])),
  );
}
