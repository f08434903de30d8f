import { remember } from '../../base/caches.js';
import { figure, quoted } from '../../base/words.js';
import { MAX_BUS_WIDTH } from '../../netlist/limits.js';
import { InputError } from '../../source/diagnostic.js';
import type { Token } from '../parsing/tokens.js';
import type { Callee } from './callee.js';
import type { Call, CircuitSyntax, NetExpression, NetReference } from './syntax.js';

/** A bus's width or a bit's index. */
export function readCount(token: Token, least: number, most: number): number {
  const count = Number(token.text);
  if (/^\d+$/.test(token.text) && count >= least && count <= most) return count;
  const message = `${quoted(token.text)} is not a whole number from ${least} to ${figure(most)}`;
  const hint = `a bus has at most ${figure(MAX_BUS_WIDTH)} bits, numbered from 0`;
  throw new InputError({ message, at: token, hint });
}

/**
 * The width of every bus in a circuit. A port declares its own. An inner bus is as wide as what is assigned to it
 * whole, or else as wide as its uses need. Statements come in any order, so this runs before any is built, and it
 * leaves their faults to be reported then.
 */
export function busWidths(
  circuit: CircuitSyntax,
  scope: { calleeNamed(name: string): Callee | undefined; isFlipFlop(name: string): boolean },
): Map<string, number> {
  const ports = [...circuit.ports, ...(circuit.outputs ?? [])];
  const takesBus = (name: string): boolean => scope.calleeNamed(name)?.formals.some(({ isBus }) => isBus) ?? false;
  if (!circuit.hasIndexes && !ports.some(({ width }) => width) && ![...circuit.calls.keys()].some(takesBus))
    return new Map();

  const portNames = new Set(ports.map(({ name }) => name.text));
  const assigned = new Map<string, number>();
  const needed = new Map<string, number>();
  const ties = new Map<string, string[]>();

  const need = (name: string, width: number): void => {
    if (width > (needed.get(name) ?? 0) && width <= MAX_BUS_WIDTH) needed.set(name, width);
  };
  const use = (expression: NetExpression, width: number | undefined, isTarget: boolean): void => {
    if (expression.kind !== 'reference') return;
    const { name, from, to } = expression;
    if (from && to) need(name.text, Math.max(Number(from.text), Number(to.text)) + 1);
    else if (width !== undefined && isTarget) assigned.set(name.text, width);
    else if (width !== undefined) need(name.text, width);
  };
  const tie = (target: NetReference, value: NetReference): void => {
    use(target, sliceWidth(value), true);
    use(value, sliceWidth(target), false);
    if (target.from || value.from) return;
    remember(ties, target.name.text, () => []).push(value.name.text);
    remember(ties, value.name.text, () => []).push(target.name.text);
  };

  for (const parsed of circuit.body) {
    const { targets, value } = parsed.tree();
    if (value.kind === 'reference') tie(targets[0], value);
    const stored = value.kind === 'call' && scope.isFlipFlop(value.name.text) ? value.args[0] : undefined;
    if (stored?.kind === 'reference' && targets.length === 1) tie(targets[0], stored);
    if (value.kind === 'constant') use(targets[0], undefined, true);
    visitCalls(value, (call) => {
      const formals = scope.calleeNamed(call.name.text)?.formals ?? [];
      for (const [pin, actual] of (call === value ? [...call.args, ...targets] : call.args).entries()) {
        use(actual, formals[pin]?.isBus ? formals[pin].alphabets.length : undefined, pin >= call.args.length);
      }
    });
  }

  const widths = new Map<string, number>();
  /** Whole buses that are tied together share a width. */
  const settle = (name: string, width: number): void => {
    for (const reached = [name]; reached.length > 0; ) {
      const next = reached.pop() as string;
      if (widths.has(next) || (next !== name && portNames.has(next))) continue;
      widths.set(next, next === name ? width : (assigned.get(next) ?? width));
      for (const other of ties.get(next) ?? []) reached.push(other);
    }
  };
  for (const { name, width } of ports) if (width) settle(name.text, readCount(width, 1, MAX_BUS_WIDTH));
  for (const [name, width] of [...assigned, ...[...needed].sort(([, a], [, b]) => b - a)]) {
    if (!portNames.has(name)) settle(name, width);
  }
  return widths;
}

function sliceWidth({ from, to }: NetReference): number | undefined {
  const width = from && to && from.offset !== to.offset ? Math.abs(Number(from.text) - Number(to.text)) + 1 : 0;
  return width >= 1 && width <= MAX_BUS_WIDTH ? width : undefined;
}

/** Visits every call in an expression, outer ones first. */
function visitCalls(expression: NetExpression, visitor: (call: Call) => void): void {
  if (expression.kind !== 'call') return;
  visitor(expression);
  for (const argument of expression.args) visitCalls(argument, visitor);
}
