import { memoised } from '../../base/caches.js';
import type { Logic } from '../../logic/logic.js';
import { boxesOf } from '../../netlist/black-boxes.js';
import { constantOn } from '../../netlist/graph.js';
import type { Instance, Module, Port, Signal } from '../../netlist/module.js';
import type { Netlist, Scope } from '../../netlist/netlist.js';
import { type Control, inputsOf, type Load, type Register } from '../../netlist/register.js';
import { CellInside } from './library-cell.js';

/** A pin, with what its symbol shows of it. */
export interface ModulePin extends Port {
  /** An edge-triggered clock input. */
  readonly isClock?: boolean;
  /** A control that acts when it is false, or on the falling edge. */
  readonly isActiveLow?: boolean;
  /** An input that a register takes in, and that so affects the outputs in the next cycle. */
  readonly isStored?: boolean;
  /** An input that affects no output within its own cycle. */
  readonly isDelayed?: boolean;
  /** A black box's pin that may both read and drive. */
  readonly isBidirectional?: boolean;
}

/** `D`, the clock `CLK` or the gate `G`, the asynchronous `SET`, `RST` or `LOAD` and its `VALUE`, and `Q`. */
export function registerPins({ kind, d, q, clock, loads }: Register, module: Module, logic: Logic): ModulePin[] {
  const isEdged = kind === 'flip-flop';
  const stored = { direction: 'in', isStored: true, isDelayed: isEdged } as const;
  const loadPins = ({ signal, isActiveHigh, value }: Load): ModulePin[] => {
    const constant = constantOn(module, value)?.evaluate([]);
    const control = { direction: 'in', signal, isActiveLow: !isActiveHigh } as const;
    if (constant === logic.trueValue) return [{ ...control, name: 'SET' }];
    if (constant === logic.falseValue) return [{ ...control, name: 'RST' }];
    return [
      { ...control, name: 'LOAD' },
      { direction: 'in', signal: value, name: 'VALUE' },
    ];
  };
  const clockPin = clock && { signal: clock.signal, isClock: isEdged, isActiveLow: !clock.isActiveHigh };
  return [
    { ...stored, name: 'D', signal: d },
    ...(clockPin ? [{ ...stored, ...clockPin, name: isEdged ? 'CLK' : 'G' }] : []),
    ...loads.flatMap(loadPins),
    { direction: 'out', name: 'Q', signal: q },
  ];
}

const boxesByScope = memoised((netlist: Netlist) => new Map(boxesOf(netlist).map((box) => [box.scope, box])));

/** A black box's `inout` pin is two ports. If both are on one net, one is shown: the output, unless it was silenced. */
export function boxPins({ module: { ports }, pins }: Instance, scope: Scope, netlist: Netlist): ModulePin[] {
  const silenced = new Set(
    boxesByScope(netlist)
      .get(scope)
      ?.silenced.map(({ name }) => name),
  );
  return ports.flatMap((port, i): ModulePin | [] => {
    const other = [i - 1, i + 1].find((j) => ports[j]?.name === port.name);
    if (port.supply !== undefined) return [];
    if (other === undefined) return { ...port, signal: pins[i] };
    const isShown = pins[other] !== pins[i] || port.direction === (silenced.has(port.name) ? 'in' : 'out');
    return isShown ? { ...port, signal: pins[i], isBidirectional: true } : [];
  });
}

/** The pins of a library cell. In place of a signal, each has the index of its port. */
export const cellPins = memoised((module: Module, logic: Logic): readonly ModulePin[] => {
  const inside = CellInside.of(module, logic);
  const { registers } = inside.netlist;
  const outputs = module.ports.filter(({ direction }) => direction !== 'in').map(({ signal }) => signal);
  const stored = new Set(inside.sourcesOf(registers.flatMap(inputsOf)));
  const immediate = immediateSources(inside, outputs);
  const controls = controlPins(inside);
  return inside.ports.map((index) => {
    const { signal, ...port } = module.ports[index];
    if (port.direction !== 'in') return { ...port, signal: index };
    const isStored = stored.has(signal);
    return {
      ...port,
      ...controls.get(signal),
      signal: index,
      isStored,
      isDelayed: isStored && !immediate.has(signal),
    };
  });
});

/** What some signals depend on without a clock edge: through gates, latches and asynchronous controls. */
function immediateSources(inside: CellInside, signals: readonly Signal[]): Set<Signal> {
  const passed = (register: Register): Signal[] =>
    register.kind === 'latch' ? inputsOf(register) : register.loads.flatMap(({ signal, value }) => [signal, value]);
  const sources = new Set(inside.sourcesOf(signals));
  for (const source of sources) {
    const register = inside.netlist.registers.find(({ q }) => q === source);
    for (const further of register ? inside.sourcesOf(passed(register)) : []) sources.add(further);
  }
  return sources;
}

/** The inputs that are, on their own, a flip-flop's clock or an asynchronous control. */
function controlPins(inside: CellInside): Map<Signal, Pick<ModulePin, 'isClock' | 'isActiveLow'>> {
  const { registers, logic } = inside.netlist;
  const controls = new Map<Signal, Pick<ModulePin, 'isClock' | 'isActiveLow'>>();
  const add = ({ signal, isActiveHigh }: Control, isClock: boolean): void => {
    const sources = inside.sourcesOf([signal]);
    if (sources.length !== 1) return;
    const [whenFalse] = inside.tableOf(signal, sources);
    controls.set(sources[0], { isClock, isActiveLow: (whenFalse === logic.trueValue) === isActiveHigh });
  };
  for (const { kind, clock, loads } of registers) {
    for (const load of loads) add(load, false);
    if (clock && kind === 'flip-flop') add(clock, true);
  }
  return controls;
}
