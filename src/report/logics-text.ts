import type { Gate } from '../logic/gate.js';
import type { Logic } from '../logic/logic.js';
import { alignTable, heading, type Line, toned } from './lines.js';

export function logicsText(logics: readonly Logic[]): Line[] {
  const header = ['logic', 'values'].map((text) => toned('strong', text));
  return alignTable([
    header,
    ...logics.map(({ name, alphabet, summary }) => [name, alphabet.values.join(' '), summary ?? '']),
  ]);
}

export function logicText({ name, summary, gates }: Logic): Line[] {
  return [heading(name, summary), ...gates.flatMap((gate) => ['', toned('strong', gate.name), ...gateTable(gate)])];
}

function gateTable(gate: Gate): Line[] {
  const rows = [...gate.rows()].map((row) => [...row].map((value) => gate.alphabet.values[value]));
  return alignTable([gate.columns.map(({ name }) => name), ...rows]);
}
