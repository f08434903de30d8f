import { NONE } from '../../../../base/lists.js';
import { remember } from '../../../../base/remember.js';
import { DIGITS } from '../../../../formats/dump/change-log.js';
import { boxesOf } from '../../../../netlist/black-boxes.js';
import type { Signal } from '../../../../netlist/module.js';
import { Names } from '../../../../netlist/naming/names.js';
import { instanceLabel, type Origin, originOfCell, originOfRegister } from '../../../../netlist/origin.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import type { SimulatedCircuit } from '../../../../simulation/dump/simulated-circuit.js';
import { isResolver } from '../../../../simulation/dump/tables.js';
import { fileAndLine } from '../../../../source/files.js';
import type { RootChoice, RootMeeting, TracedSignal, TraceStep } from '../finding.js';

/** What the user calls the signals, cells and times of a trace. */
export class TraceLabels {
  readonly fabric: SimulatedCircuit;
  readonly #names: Names;

  constructor(readonly history: DumpHistory) {
    this.fabric = history.fabric;
    this.#names = Names.of(this.fabric.netlist);
  }

  name(signal: Signal): string {
    return this.#names.address(this.fabric.netOf(signal).signal);
  }

  /** A path ends under the name that was asked for, though the net may have others. */
  stepName({ signal }: TraceStep, finding: TracedSignal): string {
    return signal === finding.signal ? finding.name : this.name(signal);
  }

  time(time: number): string {
    return this.history.dump.timescale.format(time);
  }

  /** What drives a signal. Nothing for a port, or for a net that has no driver. */
  origin(signal: Signal): Origin | undefined {
    const { netlist, cellOf, registerOf } = this.fabric;
    if (registerOf[signal] !== NONE) return originOfRegister(netlist, registerOf[signal]);
    if (cellOf[signal] !== NONE) return originOfCell(netlist, cellOf[signal]);
    const box = boxesOf(netlist).find(({ outputs }) => outputs.some((pin) => pin.signal === signal));
    return box && { type: box.type, instance: box.name, at: box.scope.at };
  }

  /** `_206_ (dfxtp_1)`. An instance's name that is longer than `longest` loses its beginning. */
  cell(signal: Signal, longest = Infinity): string {
    const origin = this.origin(signal);
    if (!origin) return this.fabric.inputs.has(signal) ? 'input' : 'no driver';
    if (this.isShared(signal))
      return this.drivers(signal)
        .map((driver) =>
          this.fabric.inputs.has(driver) ? 'outside' : (this.origin(driver)?.instance ?? this.cell(driver)),
        )
        .join(', ');
    const { instance, type } = origin;
    if (!instance) return type;
    return instanceLabel({ instance: instance.length > longest ? `…${instance.slice(1 - longest)}` : instance, type });
  }

  place(signal: Signal): string {
    const origin = this.origin(signal);
    return origin ? fileAndLine(origin.at) : '';
  }

  isShared(net: Signal): boolean {
    return isResolver(this.fabric.gate(net));
  }

  /** The outputs of all that drive a net. */
  drivers(net: Signal): Signal[] {
    const behind = this.fabric.behind([net], (signal) => this.isShared(signal));
    return [...behind].filter((signal) => !this.isShared(signal));
  }

  /** The pin at which an X enters a register or a clock gate, unless it comes as data. */
  controlPin({ signal, from, isRegister }: TraceStep): string | undefined {
    if (!isRegister || from === undefined) return undefined;
    const register = this.fabric.register(signal);
    const isBehind = (pin?: Signal): boolean =>
      pin !== undefined && this.fabric.behind([pin], (wire) => !this.fabric.isNet[wire]).has(from);
    const role = isBehind(register?.clock?.signal)
      ? register?.kind === 'latch'
        ? 'gate'
        : 'clock'
      : register?.loads.some((load) => isBehind(load.signal))
        ? 'set or reset'
        : undefined;
    if (register && !role) return undefined;
    const cell = this.origin(signal)?.libraryCell;
    return cell?.module.ports.find((port) => cell.signals[port.signal] === from)?.name ?? role;
  }

  /** A witness's names and values. A root that is chosen more than once has a time after its name. */
  choices(choices: readonly RootChoice[], spell: (time: number) => string | number): [string, string][] {
    const counts = new Map<Signal, number>();
    for (const { root } of choices) counts.set(root.signal, (counts.get(root.signal) ?? 0) + 1);
    return choices.map(({ root, time = root.time, value }) => [
      this.name(root.signal) + (counts.get(root.signal) === 1 ? '' : `@${spell(time)}`),
      DIGITS[value ^ this.fabric.netOf(root.signal).isInverted],
    ]);
  }

  /** The cells at which X become false, each once however many cycles it does so in. */
  meetings(gates: readonly RootMeeting[]): { signal: Signal; time: number; sources: string[] }[] {
    const cells = new Map<unknown, { signal: Signal; time: number; sources: Set<string> }>();
    for (const { signal, time, roots } of gates.toSorted((a, b) => a.time - b.time)) {
      const cell = remember(cells, this.origin(signal)?.libraryCell ?? signal, () => ({
        signal,
        time: Math.ceil(time),
        sources: new Set<string>(),
      }));
      for (const root of roots) cell.sources.add(this.name(root.signal));
    }
    return [...cells.values()].map((cell) => ({ ...cell, sources: [...cell.sources] }));
  }
}
