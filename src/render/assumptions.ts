import { type Line, toned } from './lines.js';

/** What a verdict takes for granted, to stand right under it. */
export function assumptionLines(assumptions: readonly string[]): Line[] {
  if (assumptions.length === 0) return [];
  if (assumptions.length === 1) return [[toned('warning', 'This assumes'), ` that ${assumptions[0]}.`]];
  return [[toned('warning', 'This assumes'), ' that:'], ...assumptions.map((assumption) => `  - ${assumption}`)];
}
