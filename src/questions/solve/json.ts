import type { Tally } from '../../deduction/solutions.js';
import { type Domain, firstValue } from '../../logic/domain.js';
import type { NamedSignal } from '../../netlist/buses.js';
import type { Netlist } from '../../netlist/netlist.js';
import type { Assignment, CountAnswer } from '../../render/json/answers.js';
import { put } from '../../render/json/fields.js';
import { settingOf } from '../../render/json/setting.js';

export function countAnswer({ count, complete, timedOut }: Tally, netlist: Netlist): CountAnswer {
  return { count: count > 2n ** 53n ? String(count) : Number(count), complete, timedOut, ...settingOf(netlist) };
}

/** The values of some signals in a solution. */
export function assignmentOf(
  signals: readonly NamedSignal[],
  domains: ArrayLike<Domain>,
  { alphabets }: Netlist,
): Assignment {
  const assignment: Assignment = {};
  for (const { name, signal } of signals) put(assignment, name, alphabets[signal].values[firstValue(domains[signal])]);
  return assignment;
}
