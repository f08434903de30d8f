import type { TraceStep } from '../finding.js';
import type { TraceLabels } from './labels.js';

const MAX_STEPS = 10;
const MAX_LANDMARKS = 12;

/** A path at a length to be read, with a count of cells for each stretch that is left out. */
export function shortPath(path: readonly TraceStep[], labels: TraceLabels): (TraceStep | number)[] {
  if (path.length <= MAX_STEPS) return [...path];
  // Logic between registers goes first, but for the net at which an X gets hold of a clock or a control.
  const landmarks = path.filter(
    (step, i) => i === 0 || i === path.length - 1 || step.isRegister || labels.controlPin(path[i + 1]) !== undefined,
  );
  const half = MAX_LANDMARKS / 2;
  const kept = new Set(
    landmarks.length > MAX_LANDMARKS ? [...landmarks.slice(0, half), ...landmarks.slice(-half)] : landmarks,
  );
  const parts: (TraceStep | number)[] = [];
  for (const [i, step] of path.entries()) {
    const last = parts.at(-1);
    if (kept.has(step) || (kept.has(path[i - 1]) && kept.has(path[i + 1]))) parts.push(step);
    else if (typeof last === 'number') parts[parts.length - 1] = last + 1;
    else parts.push(1);
  }
  return parts;
}
