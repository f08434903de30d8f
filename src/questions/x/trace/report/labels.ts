import { remember } from '../../../../base/caches.js';
import { NONE } from '../../../../base/lists.js';
import { DIGITS } from '../../../../formats/dump/change-log.js';
import { joinsDrivers } from '../../../../logic/gate.js';
import { type Box, boxOutputs } from '../../../../netlist/black-boxes.js';
import type { Signal } from '../../../../netlist/module.js';
import { type FamiliarName, familiarNames } from '../../../../netlist/naming/familiar-names.js';
import { Names } from '../../../../netlist/naming/names.js';
import { instanceLabel, type Origin, originOfCell, originOfRegister } from '../../../../netlist/origin.js';
import type { DumpHistory } from '../../../../simulation/dump/history.js';
import type { SimulatedGraph } from '../../../../simulation/dump/simulated-graph.js';
import { fileAndLine } from '../../../../source/files.js';
import type { RootChoice, RootMeeting, TracedSignal, TraceStep } from '../finding.js';

/** What the user calls the signals, cells and times of a trace. */
export class TraceLabels {
  readonly graph: SimulatedGraph;
  readonly #names: Names;
  readonly #boxOutputs: ReturnType<typeof boxOutputs>;

  constructor(readonly history: DumpHistory) {
    this.graph = history.graph;
    this.#boxOutputs = boxOutputs(this.graph.netlist);
    this.#names = Names.of(this.graph.netlist);
  }

  /** The net by which the user knows a signal. That may be a buffer or an inverter away from a register. */
  net(signal: Signal): FamiliarName {
    const net = this.graph.netOf(signal);
    const familiar = this.graph.register(signal) && familiarNames(this.graph.netlist).get(signal);
    return familiar ?? { ...net, name: this.#names.address(net.signal) };
  }

  name(signal: Signal): string {
    return this.net(signal).name;
  }

  /** The name of that very net, to go with one of its values. */
  ownName(signal: Signal): string {
    return this.#names.address(this.graph.netOf(signal).signal);
  }

  box(signal: Signal): Box | undefined {
    return this.#boxOutputs.get(signal)?.box;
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
    const { netlist, cellOf, registerOf } = this.graph;
    if (registerOf[signal] !== NONE) return originOfRegister(netlist, registerOf[signal]);
    if (cellOf[signal] !== NONE) return originOfCell(netlist, cellOf[signal]);
    const box = this.box(signal);
    return box && { type: box.type, instance: box.name, at: box.scope.at };
  }

  /** `_206_ (dfxtp_1)`. An instance's name that is longer than `longest` loses its beginning. */
  cell(signal: Signal, longest = Infinity): string {
    const origin = this.origin(signal);
    if (!origin) return this.graph.inputs.has(signal) ? 'input' : 'no driver';
    if (this.isShared(signal))
      return this.drivers(signal)
        .map((driver) =>
          this.graph.inputs.has(driver) ? 'outside' : (this.origin(driver)?.instance ?? this.cell(driver)),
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
    return joinsDrivers(this.graph.gate(net));
  }

  /** The outputs of all that drive a net. */
  drivers(net: Signal): Signal[] {
    const behind = this.graph.behind([net], (signal) => this.isShared(signal));
    return [...behind].filter((signal) => !this.isShared(signal));
  }

  /** The pin at which an X enters a register or a clock gate, unless it comes as data. */
  controlPin({ signal, from, isRegister }: TraceStep): string | undefined {
    if (!isRegister || from === undefined) return undefined;
    const register = this.graph.register(signal);
    const isBehind = (pin?: Signal): boolean =>
      pin !== undefined && this.graph.behind([pin], (wire) => !this.graph.isNet[wire]).has(from);
    const clockRole = register?.kind === 'latch' ? 'gate' : 'clock';
    const loadRole = register?.loads.some((load) => isBehind(load.signal)) ? 'set or reset' : undefined;
    const role = isBehind(register?.clock?.signal) ? clockRole : loadRole;
    if (register && !role) return undefined;
    const cell = this.origin(signal)?.libraryCell;
    return cell?.module.ports.find((port) => cell.signals[port.signal] === from)?.name ?? role;
  }

  /** A witness's names and values. A root that is chosen more than once has a time after its name. */
  choices(choices: readonly RootChoice[], spell: (time: number) => string | number): [string, string][] {
    const counts = new Map<Signal, number>();
    for (const { root } of choices) counts.set(root.signal, (counts.get(root.signal) ?? 0) + 1);
    // A root may be read twice within one timestamp, on either side of a divider. The second reading then gets the next tick.
    const latest = new Map<Signal, number>();
    const ticks = new Map<RootChoice, number>();
    const timeOf = ({ root, time = root.time }: RootChoice): number => time;
    for (const choice of choices.toSorted((a, b) => timeOf(a) - timeOf(b))) {
      const { signal } = choice.root;
      ticks.set(choice, Math.max(Math.ceil(timeOf(choice)), (latest.get(signal) ?? -1) + 1));
      latest.set(signal, ticks.get(choice) as number);
    }
    return choices.map((choice) => {
      const { name, isInverted } = this.net(choice.root.signal);
      const when = counts.get(choice.root.signal) === 1 ? '' : `@${spell(ticks.get(choice) as number)}`;
      return [name + when, DIGITS[choice.value ^ Number(isInverted)]];
    });
  }

  /** The cells at which X become false, each once however many cycles it does so in. */
  meetings(gates: readonly RootMeeting[]): { signal: Signal; time: number; sources: string[] }[] {
    const cells = new Map<unknown, { signal: Signal; time: number; sources: Set<string> }>();
    for (const { signal, time, roots } of gates.toSorted((a, b) => a.time - b.time)) {
      const make = () => ({ signal, time: Math.ceil(time), sources: new Set<string>() });
      const cell = remember(cells, this.origin(signal)?.libraryCell ?? signal, make);
      for (const root of roots) cell.sources.add(this.name(root.signal));
    }
    return [...cells.values()].map((cell) => ({ ...cell, sources: [...cell.sources] }));
  }
}

const MAX_STEPS = 10;
const MAX_LANDMARKS = 12;

/** A path at a length to be read, with a count of cells for each stretch that is left out. */
export function shortPath(path: readonly TraceStep[], labels: TraceLabels): (TraceStep | number)[] {
  if (path.length <= MAX_STEPS) return [...path];
  // The logic between registers is left out first, except for a net at which the X enters a clock or a control pin.
  const landmarks = path.filter(
    (step, i) => i === 0 || i === path.length - 1 || step.isRegister || labels.controlPin(path[i + 1]) !== undefined,
  );
  const half = MAX_LANDMARKS / 2;
  const kept = new Set(
    landmarks.length > MAX_LANDMARKS ? [...landmarks.slice(0, half), ...landmarks.slice(-half)] : landmarks,
  );
  const parts: (TraceStep | number)[] = [];
  for (const [i, step] of path.entries()) {
    const last = parts.at(-1);
    if (kept.has(step) || (kept.has(path[i - 1]) && kept.has(path[i + 1]))) parts.push(step);
    else if (typeof last === 'number') parts[parts.length - 1] = last + 1;
    else parts.push(1);
  }
  return parts;
}
