// The pulls and keepers of library cells, in a logic that cannot resolve drivers. There a net has one driver, so a weak
// one yields to any other. That is exact unless the other can let go of the net. Then the design needs Verilog's logic,
// and if the user has named another, the verdict says what it takes for granted.

import { memoised } from '../../../base/caches.js';
import type { Module, Signal } from '../../../netlist/module.js';
import { option, phrase } from '../../../source/message.js';
import type { Place } from '../../../source/source.js';
import type { BuildContext } from '../definition.js';
import type { NoteTopic } from '../notes.js';
import type { Driver, Drivers } from './drivers.js';
import { isInstance, isSharingCell, isTristateCell } from './wiring.js';

const RESOLVING = phrase`in ${option('logic', 'verilog')}, drivers resolve`;

const YIELDING: NoteTopic = {
  severity: 'note',
  one: (pin) => `the pull or keeper on ${pin} is ignored, since its net has another driver`,
  many: (pins) => `the pulls and keepers on ${pins} are ignored, since their nets have other drivers`,
  hint: RESOLVING,
  assumes: 'pulls yield',
};

const PULLED_PADS: NoteTopic = {
  severity: 'note',
  one: (port) => `a cell pulls the inout ${port}, which is read as an output`,
  many: (ports) => `cells pull the inouts ${ports}, which are read as outputs`,
  hint: RESOLVING,
  assumes: 'pads not driven',
};

/** Silences each weak pin whose net has another source. Returns the place of one that could have made a difference. */
export function settlePulls(
  { wiring, notes }: BuildContext,
  drivers: Drivers,
  isTop: boolean,
  isSettled: (net: Signal) => boolean,
): Place | undefined {
  const { parts, declaredPorts } = wiring;
  // The module that uses a cell settles the cell's own pulls.
  if (wiring.sharesNets ? !isTop : !parts.kinds.some(isSharingCell)) return undefined;
  const ports = new Map(
    declaredPorts.flatMap(({ direction, bits }) =>
      direction === 'out' ? [] : bits.map(({ name, signal }) => [signal, { name, direction }] as const),
    ),
  );
  const mayFloat = (net: Signal): boolean => {
    const reached = new Set([net]);
    for (const signal of reached) {
      const firm = drivers.of(signal).filter((driver) => !drivers.isWeak(driver));
      const port = ports.get(signal);
      if (port ? !isTop || port.direction === 'inout' : signal !== net && !drivers.isDriven(signal)) return true;
      for (const { part } of firm) {
        const kind = parts.kind(part);
        if (kind === 'assignment') reached.add(parts.pins.at(part)[0]);
        else if (isInstance(kind) ? letsGo(kind.module) : wiring.builder.floating.length > 0) return true;
      }
    }
    return false;
  };
  const nameOf = ({ part, pin }: Driver, net: Signal): string => {
    const kind = parts.kind(part);
    if (!isInstance(kind)) return ports.get(net)?.name ?? wiring.builder.name;
    return `${parts.label(part) ?? kind.module.name}.${kind.module.ports[pin - 1].name}`;
  };

  let shared: Place | undefined;
  for (const [net, { name, direction }] of ports) {
    const pad = drivers.of(net).find((one) => !drivers.isWeak(one) && isSharingCell(parts.kind(one.part)));
    if (direction !== 'inout' || !pad || isTristateCell(parts.kind(pad.part))) continue;
    shared ??= parts.at(pad.part);
    notes.gather(PULLED_PADS, name, parts.at(pad.part));
  }
  for (const net of [...drivers.contested].filter((contested) => !isSettled(contested))) {
    const all = drivers.of(net);
    const weak = all.filter((one) => drivers.isWeak(one) && (wiring.sharesNets || isInstance(parts.kind(one.part))));
    const hasOther = ports.has(net) || weak.length < all.length;
    const silenced = hasOther ? weak : weak.slice(1);
    if (silenced.length === 0) continue;
    if (!hasOther || mayFloat(net)) {
      // An input of an inner module is seldom a bus, so it is no reason to change the logic.
      if (ports.get(net)?.direction !== 'in') shared ??= parts.at(silenced[0].part);
      for (const driver of silenced) notes.gather(YIELDING, nameOf(driver, net), parts.at(driver.part));
    }
    drivers.silence(net, silenced, () => wiring.wire());
  }
  return shared;
}

/** Whether a module has a tri-state driver at any depth. */
const letsGo = memoised(
  ({ floating, instances }: Module): boolean => floating.length > 0 || instances.some(({ module }) => letsGo(module)),
);
