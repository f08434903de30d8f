import { assumptionsOf, boxesOf } from '../../../netlist/black-boxes.js';
import type { Signal } from '../../../netlist/module.js';
import { Names } from '../../../netlist/naming/names.js';
import { baseOf, floatingSignals, type Netlist } from '../../../netlist/netlist.js';
import { type Assumption, assumingOf } from '../../../source/assumption.js';

/** What the verdicts on a netlist's X take for granted. `sources` are those behind the false ones. */
export function xAssumptions(view: Netlist, sources: readonly Signal[]): Assumption[] {
  const netlist = baseOf(view);
  const boxes = boxesOf(netlist).filter(({ outputs }) => outputs.length > 0);
  const types = [...new Set(boxes.map(({ type }) => type))];
  const undriven = undrivenAmong(sources, netlist).map((signal) => Names.of(netlist).address(signal));
  return [
    ...assumptionsOf(view),
    ...assumingOf('boxes give bits', types),
    ...assumingOf('undriven nets are bits', undriven),
  ];
}

function undrivenAmong(signals: readonly Signal[], netlist: Netlist): Signal[] {
  const { alphabets, cells, pins, top, registers } = netlist;
  const left = new Set(signals.filter((signal) => signal < alphabets.length));
  for (const { direction, signal } of top.ports) if (direction !== 'out') left.delete(signal);
  for (const { q } of registers) left.delete(q);
  for (const { signal } of boxesOf(netlist).flatMap(({ outputs }) => outputs)) left.delete(signal);
  for (const signal of floatingSignals(netlist)) left.delete(signal);
  for (let cell = 0; cell < cells.count && left.size > 0; cell++) left.delete(pins.last(cell));
  return [...left];
}
