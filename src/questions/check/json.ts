import { remember } from '../../base/caches.js';
import { Explainer } from '../../deduction/explain/explainer.js';
import type { CheckResult, LevelResult } from '../../deduction/levels.js';
import { Names } from '../../netlist/naming/names.js';
import type { Body, Domains, EnvelopeAnswer } from '../../render/answer.js';
import { closeJson, openJson, put, spell, stepAnswer, timeAnswer, toJson } from '../../render/json.js';
import type { CheckAnswer, LevelAnswer } from './api.js';

export function checkAnswer(result: CheckResult): Body<CheckAnswer> {
  const levels = result.levels.map((level) => {
    const signals: Domains = {};
    visitSignals(level, (name, values) => put(signals, name, values));
    return [level.level, { ...outcomeOf(level), signals }];
  });
  return { ...summaryOf(result), levels: Object.fromEntries(levels) };
}

/** Writes the text of `checkAnswer` a signal at a time: the names of a large hierarchy are too long for one string. */
export function writeCheckJson(result: CheckResult, envelope: EnvelopeAnswer, write: (text: string) => void): void {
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

function visitSignals(
  { status, domains, derivation }: LevelResult,
  visitor: (name: string, values: readonly string[]) => void,
): void {
  const { netlist } = derivation.model;
  Names.of(netlist).visit((name, signal) =>
    visitor(name, spell(netlist.alphabets[signal], status === 'conflict' ? 0 : domains[signal])),
  );
}
