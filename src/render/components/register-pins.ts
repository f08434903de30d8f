import type { Logic } from '../../logic/logic.js';
import { constantOn } from '../../netlist/graph.js';
import type { Module } from '../../netlist/module.js';
import type { Load, Register } from '../../netlist/register.js';
import type { ModulePin } from './pin.js';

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
