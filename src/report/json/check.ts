import type { CheckResult, LevelResult } from '../../analysis/check.js';
import { Explainer } from '../../analysis/explain/explainer.js';
import { Names } from '../../netlist/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { CheckAnswer, Domains, LevelAnswer } from './answers.js';
import { stepAnswer } from './explain.js';
import { put, spell } from './fields.js';

export function checkAnswer({ model, levels, untabulated }: CheckResult): CheckAnswer {
  const { netlist, choice } = model;
  return {
    circuit: netlist.top.name,
    logic: netlist.logic.name,
    rules: choice.kind,
    levels: Object.fromEntries(levels.map((result) => [result.level, levelAnswer(result, netlist)])),
    untabulated: [...untabulated.keys()].map(({ name }) => name),
    flipFlopsCut: netlist.flipFlops.length,
  };
}

function levelAnswer({ status, domains, derivation }: LevelResult, netlist: Netlist): LevelAnswer {
  const names = Names.of(netlist);
  const signals: Domains = {};
  names.visit((name, signal) =>
    put(signals, name, spell(netlist.alphabets[signal], status === 'conflict' ? 0 : domains[signal])),
  );
  if (derivation.status !== 'conflict') return { status, signals };
  const { signal, steps } = new Explainer(derivation).conflict();
  return {
    status,
    signals,
    conflict: { signal: names.name(signal), steps: steps.map((step) => stepAnswer(step, netlist)) },
  };
}
