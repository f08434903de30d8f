import { groupBy } from '../../base/caches.js';
import type { Given } from '../../netlist/given.js';
import { graphOf, SOURCE } from '../../netlist/graph.js';
import type { Signal } from '../../netlist/module.js';
import { Names } from '../../netlist/naming/names.js';
import type { Scope } from '../../netlist/netlist.js';
import { type Author, authorOf, type NamedGate, namedGates } from '../../render/steps.js';
import { faultName, lineName } from './faults/fault-names.js';
import type { Coverage } from './generation/generate.js';
import type { Grading } from './grade.js';
import type { Redundancy } from './one-fault/redundancy.js';
import type { ShownTest } from './one-fault/shown-test.js';
import type { ScanCircuit } from './scan-circuit.js';

export function namesOfFaults({ circuit }: Pick<Coverage, 'circuit'>, faults: readonly number[]): string[] {
  return faults.map((fault) => faultName(circuit, fault));
}

/** The nets that carry no faults. */
export function leftOutOf(circuit: ScanCircuit): { clocks: string[]; supplies: string[] } {
  const [clocks, supplies] = [circuit.leftOut.clock, circuit.leftOut.supply].map((lines) =>
    lines.filter(({ branch }) => !branch).map((line) => lineName(circuit, line)),
  );
  return { clocks, supplies };
}

/** Some faults by their instance, the one with most first. */
export function byInstance({ lines }: ScanCircuit, faults: readonly number[]): [Scope, number[]][] {
  return [...groupBy(faults, (fault) => lines[fault >> 1].scope)].sort(([, a], [, b]) => b.length - a.length);
}

/** For each pattern, the faults that it is the first to detect. */
export function firstDetections({ vectors, classOf, firsts }: Grading): number[][] {
  const detections = vectors.map((): number[] => []);
  for (const [fault, target] of classOf.entries()) detections[firsts[target]]?.push(fault);
  return detections;
}

/** A signal on the path of a test, with the gate that drives it and what that gate's other pins have. */
interface PathStep {
  readonly signal: string;
  readonly value: string;
  readonly author: Author;
  readonly sides: readonly string[];
}

export function faultPath({ model: { netlist }, domains, path }: ShownTest): PathStep[] {
  const names = Names.of(netlist);
  const valueOn = (signal: Signal): string => netlist.logic.alphabet.format(domains[signal]);
  return path.flatMap((signal, i) => {
    const cell = graphOf(netlist).drivers[signal];
    if (cell === SOURCE) return [];
    // A gate of the file may be several here, joined by signals with no names.
    const inside = graphOf(netlist).cone([signal], (input) => names.given(input) === undefined).gates;
    const pins = new Set(inside.flatMap((gate) => [...netlist.pins.at(gate)]));
    const others = [...pins].filter((pin) => pin !== signal && pin !== path[i - 1] && names.given(pin) !== undefined);
    const sides = others.map((pin) => `${names.name(pin)} = ${valueOn(pin)}`);
    const author = authorOf({ kind: 'cell', cell }, netlist);
    return { signal: names.name(signal), value: valueOn(signal), author, sides };
  });
}

/** What a test would need, as far as the proof that there is none uses it. */
export function needsUsed(proof: Extract<Redundancy, { reason: 'rules' | 'gates' }>): Given[] {
  const { pins } = proof.derivation.model.netlist;
  const used = new Set(
    proof.reason === 'rules'
      ? proof.chain.givens.map(({ signal }) => signal)
      : proof.gates.cells.flatMap((cell) => [...pins.at(cell)]),
  );
  return proof.needs.filter(({ signal }, i) => i === 0 || used.has(signal));
}

/** The gates of the circuit that a solver's proof needs. */
export function gatesUsed({ derivation, gates }: Extract<Redundancy, { reason: 'gates' }>): NamedGate[] {
  const { netlist } = derivation.model;
  const isOwn = (cell: number): boolean => netlist.cells.gate(cell).role !== 'test';
  // The parts of one gate of the file are named once, by the output of the last.
  const readers = graphOf(netlist).cellsOn;
  const lastOf = (first: number): number => {
    for (let cell = first; ; ) {
      const output = netlist.pins.last(cell);
      const reader = readers.at(output).find((other) => other !== cell);
      if (reader === undefined || Names.of(netlist).given(output) !== undefined) return cell;
      cell = reader;
    }
  };
  return namedGates([...new Set(gates.cells.filter(isOwn).map(lastOf))], netlist);
}
