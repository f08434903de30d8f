import type { Signal } from '../../../netlist/module.js';
import type { Place } from '../../../source/source.js';
import type { Bit, BitGates } from '../expressions/bits.js';
import type { Expressions } from '../expressions/expressions.js';
import { notStructural } from '../refusals.js';
import { type Process, startOf, updatesIn } from '../syntax.js';
import { execute } from './execute.js';

/** Under what condition a net has been assigned so far, and with what. */
interface Assigned {
  readonly when: Bit;
  readonly value?: Bit;
}

/** Adds an always block with no edges, and returns its nets. A net gets a latch unless every branch assigns it. */
export function addLatches({ at, events, step }: Process, expressions: Expressions): Signal[] {
  const { gates } = expressions;
  const updates = updatesIn(step);
  const isBlocking = updates[0]?.operator.text === '=';
  const odd = updates.find(({ operator }) => (operator.text === '=') !== isBlocking);
  if (odd) throw notStructural("a block with both '=' and '<='", odd.operator);

  // The nets that are read as the rest of the module sees them, and not as the block has just set them.
  const read = new Set<Signal>();
  const results = execute<Assigned>(step, expressions, {
    untouched: () => ({ when: '0' }),
    read(net, { when, value }) {
      if (isBlocking && when === '1') return value as Bit;
      read.add(net);
      return net;
    },
    assigned(net, value, before, { target }) {
      if (value === net && (isBlocking || before.when === '0')) {
        read.delete(net);
        return before;
      }
      if (isBlocking && read.has(net))
        throw notStructural('a block that reads a net before it assigns it', startOf(target));
      return { when: '1', value };
    },
    merged: (select, low, high, place) => ({
      when: either(select, low.when, high.when, gates, place),
      value:
        low.value === undefined || high.value === undefined
          ? (low.value ?? high.value)
          : gates.mux(select, low.value, high.value, place),
    }),
  });

  const listed = events && new Set(events.flatMap(({ of }) => expressions.own(of)));
  if (listed && [...read].some((net) => !listed.has(net)))
    throw notStructural('a block that reads a net which is not in its list', at);

  for (const [q, { when, value = q }] of results) {
    const d = gates.signal(value, at);
    if (when === '1') gates.gates.wiring.assign(q, d, at);
    else
      gates.gates.register({ kind: 'latch', d, q, clock: { signal: gates.signal(when, at), isActiveHigh: true }, at });
  }
  return [...results.keys()];
}

/** A multiplexer of conditions, as the gate that synthesis would make of it. */
function either(select: Bit, low: Bit, high: Bit, gates: BitGates, at: Place): Bit {
  if (low === high) return low;
  if (low === '0') return high === '1' ? select : gates.apply('and', [select, high], at);
  if (high === '1') return gates.apply('or', [select, low], at);
  if (low === '1' && high === '0') return gates.not(select, at);
  return gates.mux(select, low, high, at);
}
