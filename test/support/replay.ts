// A checker for explanations that shares nothing with the engine: it knows only the circuit's data and the logic's tables.
import { expect } from 'vitest';
import { builtInLogic } from '../../src/logic/built-in.js';
import { bruteForce } from './brute-force.js';

const FIRST_GATE_LINE = 5;

/** The gates that a step says it rests on. */
function gatesOf(step, circuit) {
  if (step.kind === 'compound' && !step.instance) return circuit.gates;
  const nameOf = ({ type, inputs, output }) => (type === 'differ' ? `differ(${inputs},${output})` : output);
  if (step.gates) return circuit.gates.filter((gate) => step.gates.includes(nameOf(gate)));
  return [circuit.gates[step.line - FIRST_GATE_LINE]];
}

function hasSolution(circuit, gates, domains) {
  const signals = circuit.signals.filter((s) => s in domains || gates.some((g) => [...g.inputs, g.output].includes(s)));
  const given = Object.entries(domains).map(([signal, values]) => ({ signal, values }));
  return bruteForce({ ...circuit, signals, gates, given }).length > 0;
}

/** Replays an explanation of a circuit with no instances, and returns the domains that it ends with. */
export function replay(circuit, { given, steps }, { minimal = true } = {}) {
  const { values } = builtInLogic(circuit.logic).alphabet;
  const domains = Object.fromEntries(circuit.signals.map((signal) => [signal, given[signal] ?? values]));
  for (const step of steps) {
    const gates = gatesOf(step, circuit);
    for (const [signal, allowed] of Object.entries(step.if))
      expect(allowed).toEqual(expect.arrayContaining(domains[signal]));
    for (const [signal, removed] of Object.entries(step.remove)) {
      const counterRow = { ...step.if, [signal]: removed.filter((value) => step.if[signal]?.includes(value) ?? true) };
      expect(hasSolution(circuit, gates, counterRow), 'the rule is valid').toBe(false);
      for (const dropped of minimal && step.kind !== 'search' ? Object.keys(step.if) : []) {
        expect(hasSolution(circuit, gates, { ...counterRow, [dropped]: values }), 'the rule is minimal').toBe(true);
      }
      for (const dropped of minimal && step.gates && Object.keys(step.remove).length === 1 ? gates : []) {
        const rest = gates.filter((gate) => gate !== dropped);
        expect(hasSolution(circuit, rest, counterRow), 'the rule needs each gate').toBe(true);
      }
      expect(domains[signal], 'the step does something').toEqual(expect.arrayContaining(removed));
      domains[signal] = domains[signal].filter((value) => !removed.includes(value));
    }
  }
  return domains;
}
