import { toJson } from '../../../render/json.js';
import { printable } from '../../../render/lines.js';
import type { PatternColumn, ScanCircuit } from '../scan-circuit.js';
import type { Vector } from './vectors.js';

const NAMES_PER_LINE = 10;

/** Patterns in Atalanta's format. */
export function testFile({ spread, inputs, outputs }: ScanCircuit, vectors: readonly Vector[]): string {
  return [
    `* Name of circuit:  ${printable(spread.original.top.name)}`,
    '* Primary inputs :',
    ...nameLines(inputs),
    '',
    '* Primary outputs:',
    ...nameLines(outputs),
    '',
    '* Test patterns and fault free responses:',
    '',
    ...vectors.map((vector, i) => `${String(i + 1).padStart(4)}: ${vector.in || '""'} ${vector.out}`),
    '',
  ].join('\n');
}

function nameLines(columns: readonly PatternColumn[]): string[] {
  // A name that could be taken for several, for a comment or for a pattern goes in quotes.
  const words = columns.map(({ name }) => (/^(?:$|["*#]|\d+:)|[\s\p{C}]/u.test(name) ? toJson(name) : name));
  return Array.from({ length: Math.ceil(words.length / NAMES_PER_LINE) }, (_, line) =>
    ['', '', ...words.slice(line * NAMES_PER_LINE, (line + 1) * NAMES_PER_LINE)].join(' '),
  );
}
