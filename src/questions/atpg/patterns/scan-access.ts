import { remember } from '../../../base/remember.js';
import type { Module, Signal } from '../../../netlist/module.js';
import type { Scope } from '../../../netlist/netlist.js';
import { libraryCellOf } from '../../../netlist/origin.js';
import { inputsOf } from '../../../netlist/register.js';
import type { ScanCircuit } from '../scan-circuit.js';
import { spelled, type VerilogNames } from './verilog-names.js';

/** Nets inside a design, by their hierarchical names in Verilog. Each maps to its signal in the spread netlist. */
export interface ScanAccess {
  readonly forced: ReadonlyMap<string, Signal>;
  readonly probed: ReadonlyMap<string, Signal>;
}

/**
 * A netlist need not have a scan chain yet, so a testbench goes round the registers: it forces their outputs, and
 * looks at what they read. Any fault that would change a next state changes that first.
 */
export function scanAccessOf({ spread }: ScanCircuit, names: VerilogNames): ScanAccess {
  const { scopes, registerScopes } = spread.original;
  const [forced, probed] = [new Map<string, Signal>(), new Map<string, Signal>()];
  const indexes = new Map(scopes.map((scope, index) => [scope, index]));
  const holders = new Set<Scope>(Array.from(registerScopes, (index) => libraryCellOf(scopes[index]) ?? scopes[index]));
  const known = new Map<Module, Record<keyof ScanAccess, [string, Signal][]>>();
  for (const scope of holders) {
    const { module } = scope;
    const isCell = libraryCellOf(scope) !== undefined;
    const nets = remember(known, module, () => (isCell ? pinsOf(module) : netsAroundRegisters(module, names)));
    const { signals } = spread.netlist.scopes[indexes.get(scope) as number];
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
  const drivers = new Map(Array.from({ length: cells.count }, (_, cell) => [cells.pins.last(cell), cell]));
  const read = new Set(registers.flatMap((register) => inputsOf({ ...register, clock: undefined })));
  const probed: [string, Signal][] = [];
  for (const signal of read) {
    const [name] = names.namesOf(signal, module);
    const cell = drivers.get(signal);
    if (name !== undefined) probed.push([name, signal]);
    else if (cell !== undefined) for (const input of cells.pins.at(cell)) read.add(input);
    else if (!names.isNative) probed.push([names.madeUp(signal), signal]);
  }
  const forced = registers.flatMap(({ q }) => {
    const own = names.namesOf(q, module);
    return (own.length > 0 || names.isNative ? own : [names.madeUp(q)]).map((name): [string, Signal] => [name, q]);
  });
  return { forced, probed };
}
