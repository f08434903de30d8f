import { type Deadline, rethrowUnlessTimeout } from '../../../base/deadline.js';
import { quoted } from '../../../base/words.js';
import { boxOutputs } from '../../../netlist/black-boxes.js';
import { graphOf, SOURCE } from '../../../netlist/graph.js';
import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { instanceLabel, originOfCell } from '../../../netlist/origin.js';
import { fileAndLine } from '../../../source/files.js';
import { Certainty } from '../faults/certainty.js';
import { collapse } from '../faults/fault-list.js';
import { faultName } from '../faults/fault-names.js';
import { PatternBuilder } from '../generation/pattern-builder.js';
import { FaultProver } from '../generation/prover.js';
import { heldItem } from '../held.js';
import { OPEN, type Vector } from '../patterns/pattern.js';
import { vectorsOf } from '../patterns/vectors.js';
import type { HeldPin, HiddenEnd, ScanCircuit } from '../scan-circuit.js';
import { isBinary } from '../testable.js';
import { hiddenEndsIn, type Stuck } from './faulty-circuit.js';
import { type Redundancy, whyRedundant } from './redundancy.js';
import { type ShownTest, showTest } from './shown-test.js';

type FaultVerdict =
  | ({ readonly verdict: 'detected'; readonly vector: Vector } & ShownTest)
  | ({ readonly verdict: 'redundant' } & Redundancy)
  | ({ readonly verdict: 'untestable'; readonly isUnproved?: boolean } & Obstacles)
  | { readonly verdict: 'undecided' };

export type FaultReport = FaultVerdict & {
  readonly circuit: ScanCircuit;
  readonly status: 'ok' | 'timeout';
  readonly name: string;
  /** The other faults of its class. */
  readonly equivalents: readonly string[];
};

/** One fault's test, with as many inputs open as may be; or why it has none. */
export async function testFault(circuit: ScanCircuit, fault: number, deadline: Deadline): Promise<FaultReport> {
  const { classOf } = deadline.prepare(() => collapse(circuit.graph, circuit.faults));
  const others = [...classOf.keys()].filter((other) => other !== fault && classOf[other] === classOf[fault]);
  const name = faultName(circuit, fault);
  const about = { circuit, name, equivalents: others.map((other) => faultName(circuit, other)) };
  try {
    const stuck = { name, signal: circuit.lines[fault >> 1].signal, value: fault & 1 };
    const finding = await decide(circuit, fault, stuck, deadline);
    const isCutShort = finding.verdict === 'redundant' && finding.isCutShort;
    return { ...about, ...finding, status: isCutShort ? 'timeout' : 'ok' };
  } catch (error) {
    rethrowUnlessTimeout(error);
    return { ...about, verdict: 'undecided', status: 'timeout' };
  }
}

async function decide(circuit: ScanCircuit, fault: number, stuck: Stuck, deadline: Deadline): Promise<FaultVerdict> {
  const { graph, faults } = circuit;
  const builder = deadline.prepare(() => new PatternBuilder(graph, faults, circuit.clashes));
  const certainty = await Certainty.of(graph);
  let cancels = false;
  if (!builder.start(fault)) {
    const status = (): string => `looking for a test of ${stuck.name}`;
    const prover = new FaultProver(graph, certainty, deadline);
    const ruling = await prover.decide({ fault: faults[fault], persists: true, status });
    if (ruling.verdict === 'undecided') return ruling;
    if (ruling.verdict !== 'detected')
      return ruling.verdict === 'redundant'
        ? { verdict: 'redundant', ...(await whyRedundant(circuit, stuck, deadline)) }
        : { ...ruling, verdict: 'untestable', ...obstaclesTo(circuit, stuck) };
    cancels = ruling.cancels === true;
    if (cancels) builder.startWith(ruling.test);
    else builder.startFrom(ruling.test, [fault]);
  }
  builder.extend([]);
  const pattern = builder.inputs(OPEN);
  const [vector] = vectorsOf(circuit, [pattern], certainty);
  if (cancels) certainty?.load(pattern, deadline);
  const showing = cancels ? certainty?.upsetBy(faults[fault], deadline) : undefined;
  return { verdict: 'detected', vector, ...showTest(circuit, faults[fault], stuck, pattern, showing) };
}

/** What keeps a tester from a fault, each in a few words. */
interface Obstacles {
  /** The values that bear on its way to the outputs, and that nobody can set. */
  readonly unknowns: readonly string[];
  /** The held pins that bear on that way, as `test=0`. */
  readonly heldPins: readonly string[];
  /** Where its effect goes and is not seen. */
  readonly unseen: readonly string[];
}

function obstaclesTo(circuit: ScanCircuit, stuck: Stuck): Obstacles {
  const { netlist, original, nets } = circuit.pinLevel;
  const { cells, logic } = netlist;
  const { drivers } = graphOf(netlist);
  const reach = graphOf(netlist).fanOutCone(stuck.signal);
  const boxPins = boxOutputs(netlist);
  const set = new Set([...circuit.inputs, ...circuit.supplies].map(({ signal }) => signal));
  const nameOf = (signal: Signal): string => quoted(Names.of(netlist).name(signal));

  const describe = (signal: Signal): string | [] => {
    const output = boxPins.get(signal);
    if (output) return `the black box output ${quoted(`${output.box.name}.${output.pin}`)}`;
    const cell = drivers[signal];
    if (cell === SOURCE) return set.has(signal) ? [] : `the undriven ${nameOf(signal)}`;
    const gate = cells.gate(cell);
    if (isBinary(gate, logic)) return [];
    const { type, instance, at } = originOfCell(netlist, cell);
    if (gate.inputCount === 0) return `the constant ${gate.name} at ${fileAndLine(at)}`;
    if (gate.role === 'resolver')
      return `the drivers of ${nets.has(signal) ? nameOf(signal) : 'a bus'}, which may clash`;
    return `${instance ? instanceLabel({ instance, type }) : `the ${type} at ${fileAndLine(at)}`}, which may give z or x`;
  };
  const ends = circuit.outputs.map(({ signal }) => signal).filter((signal) => reach.has(signal));
  const cone = graphOf(netlist).cone([stuck.signal, ...ends]);
  const sources = new Set(cone.sources);
  const isInTheWay = ({ column }: HeldPin): boolean =>
    column !== undefined && sources.has(circuit.inputs[column].signal);
  const describeEnd = (end: HiddenEnd): string => {
    if (end.kind === 'box') return `the black box ${quoted(end.box)}`;
    const register = quoted(Names.of(original).name(original.registers[end.register].q));
    return end.kind === 'clock' ? `the clock of ${register}` : `what ${register} holds after a set or a reset`;
  };
  return {
    unknowns: [...new Set(cone.signals.flatMap(describe))],
    heldPins: circuit.held.filter(isInTheWay).map(heldItem),
    unseen: [...new Set(hiddenEndsIn(reach, circuit, stuck).map(describeEnd))],
  };
}
