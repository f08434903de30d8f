import { NONE } from '../../../base/lists.js';
import { counted } from '../../../base/words.js';
import type { Signal } from '../../../netlist/module.js';
import { nextStateName } from '../../../netlist/naming/next-states.js';
import { Detections } from '../faults/detections.js';
import { faultName } from '../faults/fault-names.js';
import { type Pattern, patternOf, type Vector, valuesUnder } from '../patterns/pattern.js';
import { probedGraph, type ScanCircuit } from '../scan-circuit.js';
import { type PortWiring, portWiringOf } from './connections.js';
import { type NetPath, type ScanAccess, scanAccessOf } from './scan-access.js';
import { VerilogNames, verilogString } from './verilog-names.js';
import { concatenation, verilogNetlist } from './verilog-netlist.js';

/** Simulators bound the length of a number. */
const BITS_PER_NUMBER = 1024;
const MAX_NAME_BYTES = 256;

interface Check {
  readonly name: string;
  readonly net: string;
  readonly signal: Signal;
}

/**
 * A Verilog testbench that applies some patterns, and ends with PASS, or with FAIL and a non-zero exit code. A simulator
 * lets no unknowns cancel, so it expects what three-valued simulation gives.
 */
export class Testbench {
  readonly #names: VerilogNames;
  readonly #access: ScanAccess;
  readonly #wiring: PortWiring;
  /** What is looked at once a pattern has settled, and then after each edge. */
  readonly #settled: readonly Check[];
  readonly #checks: readonly Check[];

  /** Refuses a design that no testbench can work. */
  constructor(readonly circuit: ScanCircuit) {
    this.#names = new VerilogNames(circuit.pinLevel.original);
    this.#access = scanAccessOf(circuit.pinLevel, this.#names);
    this.#wiring = portWiringOf(circuit, this.#names);
    const { pins, probed, edges } = this.#access;
    this.#settled = [...this.#wiring.outputs, ...[...pins, ...probed].map(checkOf)];
    const stored = edges.flatMap(({ checked }) => checked.map(checkOf));
    this.#checks = [...this.#settled, ...stored.map((check) => ({ ...check, name: nextStateName(check.name) }))];
  }

  /** Those of some faults that it passes, by fault simulation with just what it forces and looks at. */
  unseen(vectors: readonly Vector[], faults: readonly number[]): number[] {
    const forced = [...new Set(this.#access.forced.map(({ signal }) => signal))];
    const { pins, probed: nets, edges } = this.#access;
    const signalsOf = (some: readonly { signal: Signal }[]): Signal[] => some.map(({ signal }) => signal);
    // A stuck net may be written as a constant in what reads it, and a probe of the net would miss that.
    const [driven, read] = this.#names.isNative ? [nets, []] : [[], nets];
    const observed = [...this.#wiring.outputs, ...pins, ...read, ...edges.flatMap(({ checked }) => checked)];
    const probed = probedGraph(this.circuit, forced, signalsOf(observed), new Set(signalsOf(driven)));
    const own = this.#patternsOf(vectors);
    const states = this.#valuesOf(own, forced);
    const patterns = own.map((pattern, i) =>
      Uint8Array.from([...pattern, ...Array.from(states[i], (value) => '01x'.indexOf(value))]),
    );
    const firsts = new Detections(
      probed.graph,
      faults.map((fault) => probed.faults[fault]),
      patterns,
    ).findNow();
    return faults.filter((_, i) => firsts[i] === NONE);
  }

  text(vectors: readonly Vector[], unseen: readonly number[]): string {
    const { circuit } = this;
    const { original } = circuit.pinLevel;
    const { top, registers } = original;
    const [names, checks, { forced }, { tied, connections, outputs }] = [
      this.#names,
      this.#checks,
      this.#access,
      this.#wiring,
    ];
    const inputCount = circuit.inputs.length - registers.length;
    const patterns = this.#patternsOf(vectors);
    const [states, expected] = [forced, checks].map((nets) =>
      this.#valuesOf(
        patterns,
        nets.map(({ signal }) => signal),
      ),
    );
    const range = (width: number): string => `[0:${Math.max(width, 1) - 1}]`;
    return [
      ...this.#comments(vectors, unseen),
      '`timescale 1ns / 1ps',
      `module ${names.identifier(`${top.name}_tb`, top)};`,
      '  parameter SETTLE = 1000;',
      '  integer pattern = 0, errors = 0;',
      `  reg ${range(inputCount)} stimulus;`,
      `  wire ${range(inputCount)} in = stimulus;`,
      `  wire ${range(outputs.length)} out;`,
      ...(tied ? [`  wire ${range(tied.length)} tied = ${binary(tied)};`] : []),
      '',
      `  ${names.identifier(top.name, top)} dut (`,
      connections.map((connection) => `    ${connection}`).join(',\n'),
      '  );',
      '',
      `  task check(input actual, input expected, input [${8 * MAX_NAME_BYTES}:1] name);`,
      "    if (expected !== 1'bx && actual !== expected) begin",
      '      errors = errors + 1;',
      '      if (errors <= 20) $display("pattern %0d: %0s is %b, expected %b", pattern, name, actual, expected);',
      '    end',
      '  endtask',
      '',
      `  task apply(input ${range(inputCount)} inputs, input ${range(forced.length)} state, input ${range(checks.length)} expected);`,
      '    begin',
      ...this.#steps().map((step) => `      ${step}`),
      '    end',
      '  endtask',
      '',
      '  initial begin',
      ...vectors.map((vector, i) => {
        const rows = [this.#applied(vector).slice(0, inputCount), states[i], expected[i]];
        return `    apply(${rows.map(binary).join(', ')});`;
      }),
      '    if (errors == 0) $display("PASS: %0d patterns", pattern);',
      '    else $fatal(1, "FAIL: %0d wrong values", errors);',
      '    $finish;',
      '  end',
      'endmodule',
      ...(names.isNative ? [] : ['', '`ifdef WITH_NETLIST', ...verilogNetlist(original, names), '`endif']),
      '',
    ].join('\n');
  }

  #comments(vectors: readonly Vector[], unseen: readonly number[]): string[] {
    const { forced, pins, probed, edges } = this.#access;
    return [
      `${counted(vectors.length, 'stuck-at test')}, from circuit atpg. Compile this file together with the netlist and the models of its cells.`,
      ...(this.#names.isNative
        ? []
        : ['If you have no Verilog of the netlist, define WITH_NETLIST: it is at the end.']),
      ...(forced.length > 0 ? ["There is no scan chain: the registers' outputs are forced."] : []),
      ...(pins.length + probed.length > 0 ? ['What a register reads is checked with no edge of its clock.'] : []),
      ...(edges.length > 0 ? ['A register that is an always block is released for one edge, and then checked.'] : []),
      ...(unseen.length > 0 ? [`It cannot see ${counted(unseen.length, 'fault')} that the patterns detect:`] : []),
      ...unseen.map((fault) => `  ${verilogString(faultName(this.circuit, fault))}`),
    ].map((line) => `// ${line}`);
  }

  /** The statements that apply one pattern. */
  #steps(): string[] {
    const { forced, edges } = this.#access;
    const places = new Map(forced.map(({ path }, i) => [path, i]));
    // Icarus follows only a constant on the right of a force.
    const to = (digit: string | number, path: string): string => `force dut.${path} = 1'b${digit};`;
    const force = ({ path }: NetPath): string => {
      const bit = `state[${places.get(path)}]`;
      return `if (${bit}) ${to(1, path)} else if (!${bit}) ${to(0, path)} else ${to('x', path)}`;
    };
    let done = 0;
    const check = (): string => {
      const { net, name } = this.#checks[done];
      return `check(${net}, expected[${done++}], ${verilogString(name)});`;
    };
    return [
      'pattern = pattern + 1;',
      'stimulus = inputs;',
      ...forced.map(force),
      '#SETTLE;',
      ...this.#settled.map(check),
      ...edges.flatMap(({ clocks, isRising, released, checked, loosened }) => [
        ...clocks.map((path) => to(Number(!isRising), path)),
        '#SETTLE;',
        ...released.map(({ path }) => `release dut.${path};`),
        ...clocks.map((path) => to(Number(isRising), path)),
        '#SETTLE;',
        ...checked.map(check),
        ...released.map(force),
        ...clocks.map((path) => `release dut.${path};`),
        ...loosened.map(force),
      ]),
    ];
  }

  /** One `x` makes all of a sum `x` in RTL, though not in its gates. So there an open input is 0. */
  #applied(vector: Vector): string {
    return this.#names.isRtl ? vector.in.replaceAll('x', '0') : vector.in;
  }

  #patternsOf(vectors: readonly Vector[]): Pattern[] {
    return vectors.map((vector) => patternOf(this.circuit, this.#applied(vector)));
  }

  #valuesOf(patterns: readonly Pattern[], signals: readonly Signal[]): string[] {
    const { graph, literals } = this.circuit;
    return valuesUnder(
      graph,
      patterns,
      signals.map((signal) => literals[signal]),
    );
  }
}

function checkOf({ path, signal }: NetPath): Check {
  return { name: path.replace(/\\| /g, ''), net: `dut.${path}`, signal };
}

function binary(values: string): string {
  const parts = (values || 'x').match(new RegExp(`.{1,${BITS_PER_NUMBER}}`, 'g')) as string[];
  return concatenation(parts.map((part) => `${part.length}'b${part}`));
}
