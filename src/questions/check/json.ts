import { remember } from '../../base/remember.js';
import { Explainer } from '../../deduction/explain/explainer.js';
import type { CheckResult, LevelResult } from '../../deduction/levels.js';
import { Names } from '../../netlist/naming/names.js';
import type { CheckAnswer, Domains, LevelAnswer } from '../../render/json/answers.js';
import { put, spell, toJson } from '../../render/json/fields.js';
import { settingOf } from '../../render/json/setting.js';
import { stepAnswer } from '../explain/json.js';

export function checkAnswer(result: CheckResult): CheckAnswer {
  const levels = result.levels.map((level) => {
    const signals: Domains = {};
    visitSignals(level, (name, values) => put(signals, name, values));
    return [level.level, { ...outcomeOf(level), signals }];
  });
  return { ...summaryOf(result), levels: Object.fromEntries(levels) };
}

/** Writes the text of `checkAnswer` a signal at a time: the names of a large hierarchy are too long for one string. */
export function writeCheckJson(result: CheckResult, write: (text: string) => void): void {
  const spelled = new Map<readonly string[], string>();
  write(`${toJson(summaryOf(result)).slice(0, -1)},"levels":{`);
  for (const [i, level] of result.levels.entries()) {
    write(`${i > 0 ? ',' : ''}"${level.level}":${toJson(outcomeOf(level)).slice(0, -1)},"signals":{`);
    let separator = '';
    visitSignals(level, (name, values) => {
      write(`${separator}${toJson(name)}:${remember(spelled, values, toJson)}`);
      separator = ',';
    });
    write('}}');
  }
  write('}}\n');
}

function summaryOf({ model: { netlist, settings }, untabulated }: CheckResult): Omit<CheckAnswer, 'levels'> {
  return {
    circuit: netlist.top.name,
    logic: netlist.logic.name,
    rules: settings.kind,
    untabulated: [...untabulated.keys()].map(({ name }) => name),
    flipFlopsCut: netlist.registers.length,
    ...settingOf(netlist),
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

function visitSignals(
  { status, domains, derivation }: LevelResult,
  visitor: (name: string, values: readonly string[]) => void,
): void {
  const { netlist } = derivation.model;
  Names.of(netlist).visit((name, signal) =>
    visitor(name, spell(netlist.alphabets[signal], status === 'conflict' ? 0 : domains[signal])),
  );
}
