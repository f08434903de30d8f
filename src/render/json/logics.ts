import type { Logic } from '../../logic/logic.js';
import { tableAnswer } from '../../questions/table/json.js';
import type { LogicAnswer } from './answers.js';

export function logicAnswer({ name, summary, meanings, alphabet, falseValue, trueValue, gates }: Logic): LogicAnswer {
  const { values, aliases } = alphabet;
  return {
    name,
    summary,
    values,
    meanings: meanings && Object.fromEntries(values.map((value, i) => [value, meanings[i]])),
    aliases: Object.fromEntries(aliases),
    false: values[falseValue],
    true: values[trueValue],
    gates: Object.fromEntries(gates.map((gate) => [gate.name, tableAnswer(gate)])),
  };
}
