import { remember } from '../../base/remember.js';
import type { Value } from '../../logic/domain.js';
import { Gate } from '../../logic/gate.js';
import type { Logic } from '../../logic/logic.js';
import type { Module, Signal } from '../../netlist/module.js';
import type { Load, Register } from '../../netlist/register.js';
import type { ModulePin } from './pin.js';

/** `D`, the clock `CLK` or the gate `G`, the asynchronous `SET`, `RST` or `LOAD` and its `VALUE`, and `Q`. */
export function registerPins({ kind, d, q, clock, loads }: Register, module: Module, logic: Logic): ModulePin[] {
  const isEdged = kind === 'flip-flop';
  const stored = { direction: 'in', isStored: true, isDelayed: isEdged } as const;
  const loadPins = ({ signal, isActiveHigh, value }: Load): ModulePin[] => {
    const constant = remember(constants, module, constantsOf).get(value);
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

const constants = new WeakMap<Module, Map<Signal, Value>>();

function constantsOf({ cells }: Module): Map<Signal, Value> {
  const values = new Map<Signal, Value>();
  for (let cell = 0; cell < cells.count; cell++) {
    const gate = cells.relation(cell);
    if (gate instanceof Gate && gate.inputCount === 0) values.set(cells.pins.last(cell), gate.evaluate([]));
  }
  return values;
}
