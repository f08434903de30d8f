import { remember } from '../../../base/caches.js';
import { NONE } from '../../../base/lists.js';
import { counted } from '../../../base/words.js';
import { gateDrivers } from '../../../netlist/graph.js';
import type { Module, Signal } from '../../../netlist/module.js';
import { portsOf, type Scope } from '../../../netlist/netlist.js';
import { libraryCellOf } from '../../../netlist/origin.js';
import { inputsOf } from '../../../netlist/register.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { patternOf, type Vector, valuesUnder } from './pattern.js';
import { spelled, VerilogNames, verilogString } from './verilog-names.js';
import { concatenation, portGroups, verilogNetlist } from './verilog-netlist.js';

/** Simulators bound the length of a number. */
const BITS_PER_NUMBER = 1024;
const MAX_NAME_BYTES = 256;

/** A Verilog testbench that applies some patterns, and ends with PASS, or with FAIL and a non-zero exit code. */
export function testbench(circuit: ScanCircuit, vectors: readonly Vector[]): string {
  const { original } = circuit.pinLevel;
  const { top, registers } = original;
  const names = new VerilogNames(top);
  const { forced, probed } = scanAccessOf(circuit, names);
  const inputCount = circuit.inputs.length - registers.length;
  const outputCount = circuit.outputs.length - registers.length;
  const { held, connections, outputs } = wiringOf(circuit, names);

  const patterns = vectors.map((vector) => patternOf(circuit, vector.in));
  const literalsOf = (nets: typeof forced): number[] => Array.from(nets.values(), (signal) => circuit.literals[signal]);
  const [states, nexts] = [forced, probed].map((nets) => valuesUnder(circuit.graph, patterns, literalsOf(nets)));
  const checks = [
    ...outputs,
    ...Array.from(probed.keys(), (path) => ({ name: path.replace(/\\| /g, ''), net: `dut.${path}` })),
  ];
  const range = (width: number): string => `[0:${Math.max(width, 1) - 1}]`;
  const title = names.identifier(top.name, top);
  return [
    `// ${counted(vectors.length, 'stuck-at test')}, from circuit atpg. Compile this file together with the netlist and the models of its cells.`,
    ...(names.isNative ? [] : ['// If you have no Verilog of the netlist, define WITH_NETLIST: it is at the end.']),
    ...(registers.length > 0
      ? ["// No clock ticks: the registers' outputs are forced, and what they read is checked."]
      : []),
    '`timescale 1ns / 1ps',
    `module ${names.identifier(`${top.name}_tb`, top)};`,
    '  parameter SETTLE = 1000;',
    '  integer pattern = 0, errors = 0;',
    `  reg ${range(inputCount)} stimulus;`,
    `  wire ${range(inputCount)} in = stimulus;`,
    `  wire ${range(outputCount)} out;`,
    ...(held ? ["  wire low = 1'b0, high = 1'b1;"] : []),
    '',
    `  ${title} dut (`,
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
    `  task apply(input ${range(inputCount)} inputs, input ${range(forced.size)} state, input ${range(checks.length)} expected);`,
    '    begin',
    '      pattern = pattern + 1;',
    '      stimulus = inputs;',
    // Icarus follows only a constant on the right of a force.
    ...Array.from(forced.keys(), (path, i) => {
      const force = (digit: string): string => `force dut.${path} = 1'b${digit};`;
      return `      if (state[${i}]) ${force('1')} else if (!state[${i}]) ${force('0')} else ${force('x')}`;
    }),
    '      #SETTLE;',
    ...checks.map(({ name, net }, i) => `      check(${net}, expected[${i}], ${verilogString(name)});`),
    '    end',
    '  endtask',
    '',
    '  initial begin',
    ...vectors.map((vector, i) => {
      const rows = [vector.in.slice(0, inputCount), states[i], vector.out.slice(0, outputCount) + nexts[i]];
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

/** What each port is connected to. The two sides of a bidirectional port are one port of a Verilog netlist. */
function wiringOf({ pinLevel, inputs }: ScanCircuit, names: VerilogNames) {
  const { top, logic } = pinLevel.original;
  const columns = new Map(inputs.map(({ signal }, column) => [signal, column]));
  const isOutside = (port: number): boolean =>
    names.isNative && top.ports[port].direction === 'in' && inputs[columns.get(top.ports[port].signal) ?? -1]?.canFloat;
  const inputNames = new Set(portsOf(pinLevel.original, 'in').map(({ name }) => name));
  let outputCount = 0;
  const nets = top.ports.map(({ name, direction, signal, supply }, port) => {
    if (direction === 'in')
      return columns.has(signal) ? `in[${columns.get(signal)}]` : supply === logic.trueValue ? 'high' : 'low';
    const net = `out[${outputCount++}]`;
    if (inputNames.has(name)) return `dut.${spelled(names.reference(name, top))}`;
    return port > 0 && isOutside(port - 1) ? `in[${columns.get(top.ports[port - 1].signal)}]` : net;
  });
  const groups = [...portGroups(top, names)].filter(([, [port]]) => !isOutside(port));
  const outputNets = nets.filter((_, port) => top.ports[port].direction === 'out');
  return {
    held: nets.some((net) => net === 'low' || net === 'high'),
    connections: groups.map(([name, bits]) => `.${name}(${concatenation(bits.map((port) => nets[port]))})`),
    outputs: portsOf(pinLevel.original, 'out').map(({ name }, i) => ({ name, net: outputNets[i] })),
  };
}

function binary(values: string): string {
  const parts = (values || 'x').match(new RegExp(`.{1,${BITS_PER_NUMBER}}`, 'g')) as string[];
  return concatenation(parts.map((part) => `${part.length}'b${part}`));
}

/** Nets inside a design, by their hierarchical names in Verilog. Each maps to its signal in the pin-level netlist. */
interface ScanAccess {
  readonly forced: ReadonlyMap<string, Signal>;
  readonly probed: ReadonlyMap<string, Signal>;
}

/**
 * A netlist need not have a scan chain yet, so a testbench goes round the registers: it forces their outputs, and
 * looks at what they read. Any fault that would change a next state changes that first.
 */
function scanAccessOf({ pinLevel }: ScanCircuit, names: VerilogNames): ScanAccess {
  const { scopes, registerScopes } = pinLevel.original;
  const [forced, probed] = [new Map<string, Signal>(), new Map<string, Signal>()];
  const indexes = new Map(scopes.map((scope, index) => [scope, index]));
  const holders = new Set<Scope>(Array.from(registerScopes, (index) => libraryCellOf(scopes[index]) ?? scopes[index]));
  const known = new Map<Module, Record<keyof ScanAccess, [string, Signal][]>>();
  for (const scope of holders) {
    const { module } = scope;
    const isCell = libraryCellOf(scope) !== undefined;
    const nets = remember(known, module, () => (isCell ? pinsOf(module) : netsAroundRegisters(module, names)));
    const { signals } = pinLevel.netlist.scopes[indexes.get(scope) as number];
    const path = (name: string): string => names.pathTo(scope) + spelled(names.reference(name, module));
    for (const [name, signal] of nets.forced) forced.set(path(name), signals[signal]);
    for (const [name, signal] of nets.probed) probed.set(path(name), signals[signal]);
  }
  return { forced, probed };
}

function pinsOf({ ports }: Module): Record<keyof ScanAccess, [string, Signal][]> {
  const pins = (wanted: string): [string, Signal][] =>
    ports.flatMap(({ name, signal, direction, supply }) =>
      direction === wanted && supply === undefined ? [[name, signal]] : [],
    );
  return { forced: pins('out'), probed: pins('in') };
}

/** What a register reads may be an expression. Then the nearest nets that have names stand for it. */
function netsAroundRegisters(module: Module, names: VerilogNames): Record<keyof ScanAccess, [string, Signal][]> {
  const { cells, registers } = module;
  const drivers = gateDrivers(module);
  const read = new Set(registers.flatMap((register) => inputsOf({ ...register, clock: undefined })));
  const probed: [string, Signal][] = [];
  for (const signal of read) {
    const [name] = names.namesOf(signal, module);
    const cell = drivers[signal];
    if (name !== undefined) probed.push([name, signal]);
    else if (cell !== NONE) for (const input of cells.pins.at(cell)) read.add(input);
    else if (!names.isNative) probed.push([names.madeUp(signal), signal]);
  }
  const forced = registers.flatMap(({ q }) => {
    const own = names.namesOf(q, module);
    return (own.length > 0 || names.isNative ? own : [names.madeUp(q)]).map((name): [string, Signal] => [name, q]);
  });
  return { forced, probed };
}
