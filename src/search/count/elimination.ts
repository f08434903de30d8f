import type { Deadline } from '../../base/deadline.js';
import { figure } from '../../base/words.js';
import type { Network } from '../../engine/network.js';
import { has, isOpen, only, sizeOf } from '../../logic/domain.js';
import type { Signal } from '../../netlist/module.js';

/** For each combination of some signals' values, in how many ways it extends. The first signal varies fastest. */
interface Factor {
  readonly signals: readonly Signal[];
  readonly counts: bigint[];
}

/**
 * Counts the solutions of some constraints by summing out their open signals one by one, in the given order: Dechter's
 * bucket elimination. On a long, narrow circuit this takes linear time, where labelling splits all the rest at each step.
 */
export async function countByElimination(
  network: Network,
  domains: Int32Array,
  constraints: readonly number[],
  order: readonly Signal[],
  deadline: Deadline,
): Promise<bigint> {
  const positions = new Int32Array(domains.length);
  for (const [position, signal] of order.entries()) positions[signal] = position;
  // A factor waits for the first of its signals. The last bucket has those with none left.
  const buckets = Array.from({ length: order.length + 1 }, (): Factor[] => []);
  const file = (factor: Factor): void => {
    buckets[factor.signals.reduce((first, signal) => Math.min(first, positions[signal]), order.length)].push(factor);
  };

  for (const constraint of constraints) {
    deadline.check();
    file(factorOf(network, domains, constraint));
  }
  for (const [position, signal] of order.entries()) {
    await deadline.yieldAndCheck(() => `counting: ${figure(position)} of ${figure(order.length)} signals summed out`);
    file(sumOut(signal, buckets[position], domains));
    // An old table that is merely dropped keeps its long numbers alive until a full collection, which triples the time.
    for (const { counts } of buckets[position].splice(0)) counts.fill(0n);
  }
  return buckets[order.length].reduce((product, { counts }) => product * counts[0], 1n);
}

function factorOf(network: Network, domains: Int32Array, constraint: number): Factor {
  const { relation } = network.propagators[constraint];
  const all = Array.from(network.signals.at(constraint));
  const signals = all.filter((signal) => isOpen(domains[signal]));
  const counts = new Array<bigint>(combinations(signals, domains)).fill(0n);
  for (let row = 0; row < relation.rowCount; row++) {
    let index = 0;
    for (let column = all.length - 1; column >= 0 && index >= 0; column--) {
      const [domain, value] = [domains[all[column]], relation.value(row, column)];
      index = has(domain, value) ? index * sizeOf(domain) + sizeOf(domain & (only(value) - 1)) : -1;
    }
    if (index >= 0) counts[index] = 1n;
  }
  return { signals, counts };
}

function sumOut(signal: Signal, factors: readonly Factor[], domains: Int32Array): Factor {
  const joint = [...new Set([signal, ...factors.flatMap(({ signals }) => signals)])];
  const sizes = joint.map((each) => sizeOf(domains[each]));
  const columns = factors.map(({ signals }) => signals.map((each) => joint.indexOf(each)));
  const digits = joint.map(() => 0);
  const counts = new Array<bigint>(combinations(joint, domains) / sizes[0]).fill(0n);
  for (let entry = 0; entry < counts.length * sizes[0]; entry++) {
    let product = 1n;
    for (let i = 0; i < factors.length && product !== 0n; i++) {
      let index = 0;
      for (let c = columns[i].length - 1; c >= 0; c--) index = index * sizes[columns[i][c]] + digits[columns[i][c]];
      product = times(product, factors[i].counts[index]);
    }
    const sum = Math.floor(entry / sizes[0]);
    if (product !== 0n) counts[sum] = counts[sum] === 0n ? product : counts[sum] + product;
    for (let i = 0; i < digits.length && ++digits[i] === sizes[i]; i++) digits[i] = 0;
  }
  return { signals: joint.slice(1), counts };
}

/** Most factors are 1, and multiplying by that would copy a number of many thousand digits. */
function times(a: bigint, b: bigint): bigint {
  if (a === 1n) return b;
  return b === 1n ? a : a * b;
}

function combinations(signals: readonly Signal[], domains: Int32Array): number {
  return signals.reduce((product, signal) => product * sizeOf(domains[signal]), 1);
}
