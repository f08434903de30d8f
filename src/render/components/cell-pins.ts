import { remember } from '../../base/caches.js';
import type { Logic } from '../../logic/logic.js';
import type { Module, Signal } from '../../netlist/module.js';
import { type Control, inputsOf, type Register } from '../../netlist/register.js';
import { CellInside } from './cell-inside.js';
import type { ModulePin } from './pin.js';

const known = new WeakMap<Module, ModulePin[]>();

/** The pins of a library cell. In place of a signal, each has the index of its port. */
export function cellPins(module: Module, logic: Logic): readonly ModulePin[] {
  return remember(known, module, () => {
    const inside = CellInside.of(module, logic);
    const { registers } = inside.netlist;
    const outputs = module.ports.filter(({ direction }) => direction !== 'in').map(({ signal }) => signal);
    const stored = new Set(inside.sourcesOf(registers.flatMap(inputsOf)));
    const immediate = immediateSources(inside, outputs);
    const controls = controlsOf(inside);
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
}

/** What some signals depend on with no edge of a clock between: through gates, latches and asynchronous controls. */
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
function controlsOf(inside: CellInside): Map<Signal, Pick<ModulePin, 'isClock' | 'isActiveLow'>> {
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
