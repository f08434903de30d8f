// How a pin of a Liberty cell reaches its net: `three_state` and `driver_type`. Each type changes how firmly the
// function's 0 or 1 is driven, or what the pin does while the function drives nothing:
//
//   type           0       1       neither           type          0       1
//   pull_up                        a weak 1          open_drain            none
//   pull_down                      a weak 0          open_source   none
//   bus_hold                       the net's last    resistive     weak    weak
//                                                    resistive_0           weak
//                                                    resistive_1   weak
//
// So a pin is at most one strong and one weak driver. A keeper's memory is a latch that is always open.

import { listed, quoted } from '../../../base/words.js';
import type { Signal } from '../../../netlist/module.js';
import { assuming } from '../../../source/assumption.js';
import {
  ALWAYS_TRUE,
  addFunction,
  type Formula,
  joinFormulas,
  muxFormula,
  NEVER_TRUE,
  not,
  signalsOf,
} from '../function/formula.js';
import type { CellFunctions } from './cell-functions.js';
import { DRIVER_TYPES, type DriverType, type LibertyPin } from './pins.js';
import { lossOfState, outputDown, spoiled } from './power.js';

/** Connects a pin to its net. `formula` is its function, if it has one. */
export function drivePin(pin: LibertyPin, formula: Formula | undefined, functions: CellFunctions): void {
  const { gates, wiring } = functions.context;
  const { at } = pin;
  const floats = (formula && functions.of(pin, 'three_state')) ?? NEVER_TRUE;
  // Libraries mark tie cells as open drains and as pulls, to say which transistor they have.
  const isTie = formula !== undefined && floats === NEVER_TRUE && isConstant(formula, functions);
  const types = conditionsOf(pin, functions, isTie);
  if (!formula && types.size === 0) return;
  const net = wiring.net(pin.name);
  const down = outputDown(pin, functions);
  const spoil = (value: Signal): Signal =>
    [functions.of(pin, 'x_function'), down].reduce((good, when) => spoiled(good, when, gates, at), value);
  const signalOf = (condition: Formula): Signal => addFunction(gates, condition, at);

  if (formula && types.size === 0) {
    const value = signalOf(formula);
    const driven = floats === NEVER_TRUE ? value : gates.tristate('bufif0', value, signalOf(floats), at, wiring.wire());
    wiring.assign(net, spoil(driven), at);
    return;
  }

  wiring.sharesNets = true;
  const pulled = pullOf(pin, types, down, functions);
  const idle = (): Signal => pulled ?? gates.constant('z', at);
  if (!formula || floats === ALWAYS_TRUE) {
    wiring.pull(net, spoil(idle()), at);
    return;
  }
  const value = signalOf(formula);
  const { strong, weak } = strengthsOf(formula, floats, types);
  const isResistive = [...types.keys()].some((type) => type.startsWith('resistive'));
  const weakly = isResistive ? gates.passingMux(signalOf(weak), idle(), value, at) : pulled;
  const strongly = (otherwise: Signal): Signal => spoil(gates.passingMux(signalOf(strong), otherwise, value, at));
  if (weakly !== undefined && gates.resolves) {
    wiring.assign(net, strongly(gates.constant('z', at)), at);
    wiring.pull(net, weakly, at);
  } else wiring.assign(net, strongly(weakly ?? idle()), at);
}

type Conditions = ReadonlyMap<DriverType, Formula>;

/** The pin's types, each with when it applies: always, unless an attribute such as `pull_up_function` says. */
function conditionsOf(pin: LibertyPin, functions: CellFunctions, isTie: boolean): Conditions {
  const { types, unknown } = pin.driverTypes;
  if (unknown)
    functions.context.notes.add({
      severity: 'warning',
      message: `${quoted(unknown.text)} is not a driver type, and is ignored`,
      at: unknown,
      hint: `the types are ${listed(DRIVER_TYPES, 'and', DRIVER_TYPES.length)}`,
      assumption: assuming('no strengths'),
    });
  const effective = types.filter((type) => !isTie || type.startsWith('resistive'));
  return new Map(effective.map((type) => [type, functions.of(pin, `${type}_function`) ?? ALWAYS_TRUE]));
}

function isConstant(formula: Formula, { context }: CellFunctions): boolean {
  return signalsOf(formula).signals.every((signal) => context.wiring.supplies.levelOf(signal));
}

/** When the function's value is driven strongly, and when weakly. */
function strengthsOf(value: Formula, floats: Formula, types: Conditions): { strong: Formula; weak: Formula } {
  const any = (...some: DriverType[]): Formula =>
    joinFormulas(
      'or',
      some.flatMap((type) => types.get(type) ?? []),
    );
  const isOpen = muxFormula(value, any('open_source'), any('open_drain'));
  const isWeak = muxFormula(value, any('resistive', 'resistive_1'), any('resistive', 'resistive_0'));
  const driving = (how: Formula): Formula => joinFormulas('and', [not(floats), not(isOpen), how]);
  return { strong: driving(not(isWeak)), weak: driving(isWeak) };
}

/** What the pin's pulls and its keeper put on the net, if it has any. Two that disagree give x. */
function pullOf(
  { name, at }: LibertyPin,
  types: Conditions,
  down: Formula | undefined,
  { context: { gates, wiring } }: CellFunctions,
): Signal | undefined {
  const [up, low, holds] = (['pull_up', 'pull_down', 'bus_hold'] as const).map((type) => types.get(type));
  const kept = (): Signal => {
    const q = wiring.wire();
    const clock = { signal: gates.constant('1', at), isActiveHigh: true };
    const d = gates.apply('buf', [wiring.net(name)], at);
    gates.register({ kind: 'latch', d, q, clock, loads: lossOfState(down, gates, at), at });
    return q;
  };
  const sources: [when: Formula | undefined, value: () => Signal][] = [
    [holds, kept],
    [low, () => gates.constant('0', at)],
    [up, () => gates.constant('1', at)],
    [up && low && joinFormulas('and', [up, low]), () => gates.constant('x', at)],
  ];
  let pulled: Signal | undefined;
  for (const [when, value] of sources) {
    if (when === ALWAYS_TRUE) pulled = value();
    else if (when)
      pulled = gates.passingMux(addFunction(gates, when, at), pulled ?? gates.constant('z', at), value(), at);
  }
  return pulled;
}
