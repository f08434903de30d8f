import { remember } from '../../../base/caches.js';
import type { Gate } from '../../../logic/gate.js';
import type { Logic } from '../../../logic/logic.js';
import { meaningOf, overrideGate, passingMux } from '../../../logic/special-gates.js';
import type { Module, Signal } from '../../../netlist/module.js';
import type { Netlist } from '../../../netlist/netlist.js';
import { primesOf } from '../faults/lowering.js';
import { isBinary, resultsOf } from '../testable.js';
import { spelled, type VerilogNames } from './verilog-names.js';

/** A netlist's gates as Verilog, for a testbench to run where the user has none. Its registers never store. */
export function verilogNetlist({ scopes, logic }: Netlist, names: VerilogNames): string[] {
  const modules = [...new Set(scopes.map(({ module }) => module))];
  const titles = new Map<Module, string>();
  for (const [index, module] of modules.entries()) {
    const isTaken = modules.findIndex(({ name }) => name === module.name) < index;
    titles.set(module, names.identifier(isTaken ? `${module.name}$${index}` : module.name, module));
  }
  return modules.flatMap((module) => moduleLines(module, titles, logic, names));
}

/** A module's ports by Verilog's names for them, each with its bits, the highest first, as indexes in `ports`. */
export function portGroups(module: Module, names: VerilogNames): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  // Verilog cannot have an output that is called as an input is.
  const inputs = new Set(module.ports.flatMap(({ name, direction }) => (direction === 'in' ? name : [])));
  for (const [port, { name, direction }] of module.ports.entries()) {
    if (direction === 'in' || !inputs.has(name))
      remember(groups, names.reference(name, module).net, (): number[] => []).push(port);
  }
  return groups;
}

export function concatenation(bits: readonly string[]): string {
  return bits.length === 1 ? bits[0] : `{${bits.join(', ')}}`;
}

function moduleLines(module: Module, titles: Map<Module, string>, logic: Logic, names: VerilogNames): string[] {
  const { cells, ports, instances } = module;
  const refer = (name: string): string => spelled(names.reference(name, module));
  const inputs = new Map(ports.flatMap(({ name, signal, direction }) => (direction === 'in' ? [[signal, name]] : [])));
  const wire = (signal: Signal): string =>
    refer(inputs.get(signal) ?? names.namesOf(signal, module)[0] ?? names.madeUp(signal));
  const signals = [...module.alphabets.keys()];

  const ranges = new Map<string, number[]>();
  const aliases: string[] = [];
  for (const signal of signals) {
    const own = names.namesOf(signal, module);
    for (const name of own.length > 0 ? own : [names.madeUp(signal)]) {
      const { net, index } = names.reference(name, module);
      const range = remember(ranges, net, (): number[] => []);
      if (index !== undefined)
        range.splice(0, 2, Math.max(index, range[0] ?? index), Math.min(index, range[1] ?? index));
      if (refer(name) !== wire(signal)) aliases.push(`assign ${refer(name)} = ${wire(signal)};`);
    }
  }
  const sized = (net: string): string => (ranges.get(net)?.length ? `[${ranges.get(net)?.join(':')}] ${net}` : net);
  // Each port is spelled out bit by bit, so that the order of a bus does not rest on its declaration.
  const pinOf = (port: number): string =>
    module.names.get(ports[port].name) === ports[port].signal ? refer(ports[port].name) : wire(ports[port].signal);
  const groups = [...portGroups(module, names)];
  const header = groups.map(([net, bits]) => `.${net}(${concatenation(bits.map(pinOf))})`);
  const directions = new Map(
    groups.map(([, [port]]) => [pinOf(port).replace(/\[-?\d+\]$/, ''), ports[port].direction]),
  );

  const body = [
    ...[...ranges.keys()].map((net) => `${directions.has(net) ? `${directions.get(net)}put` : 'wire'} ${sized(net)};`),
    ...aliases,
    ...Array.from({ length: cells.count }, (_, cell) => {
      const pins = Array.from(cells.pins.at(cell), wire);
      return `assign ${pins.pop()} = ${expressionOf(cells.gate(cell), pins, logic)};`;
    }),
    ...instances.map(({ module: inner, label, pins }) => {
      const connections = [...portGroups(inner, names)].map(
        ([net, bits]) => `.${net}(${concatenation(bits.map((port) => wire(pins[port])))})`,
      );
      return `${titles.get(inner)} ${names.identifier(label, module)} (${connections.join(', ')});`;
    }),
  ];
  return [`module ${titles.get(module)} (${header.join(', ')});`, ...body.map((line) => `  ${line}`), 'endmodule'];
}

function expressionOf(gate: Gate, inputs: readonly string[], logic: Logic): string {
  const [z, x] = (['z', 'x'] as const).map((digit) => meaningOf(logic, digit));
  const digit = (value: number): string =>
    ({ [logic.falseValue]: '0', [logic.trueValue]: '1', [z ?? -1]: 'z' })[value] ?? 'x';
  if (inputs.length === 0) return `1'b${digit(gate.value(0, 0))}`;
  if (gate === logic.gate('mux') || gate === passingMux(logic)) return `${inputs[0]} ? ${inputs[2]} : ${inputs[1]}`;
  if (isBinary(gate, logic) && gate !== overrideGate(logic)) {
    const term = (literal: number): string => `${literal & 1 ? '~' : ''}${inputs[literal >> 1]}`;
    const products = primesOf(resultsOf(gate, logic), logic.trueValue);
    return products.map((product) => product.map(term).join(' & ') || "1'b1").join(' | ') || "1'b0";
  }
  const rows = [...gate.rows()].filter((row) => row.at(-1) !== x).map((row) => Array.from(row, digit));
  const cases = rows.map(
    (row) => `{${inputs.join(', ')}} === ${inputs.length}'b${row.slice(0, -1).join('')} ? 1'b${row.at(-1)}`,
  );
  return [...cases, "1'bx"].join(' : ');
}
