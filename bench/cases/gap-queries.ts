import { randomWords } from '../../src/base/random.js';
import type { Model } from '../../src/compile/model.js';
import { derive } from '../../src/deduction/derive.js';
import { boundaryOf } from '../../src/netlist/boundary.js';
import type { Given } from '../../src/netlist/given.js';
import type { NamedSignal } from '../../src/netlist/module.js';
import { Names } from '../../src/netlist/naming/names.js';

type Signals = Record<'inputs' | 'outputs' | 'inner', NamedSignal[]>;
type Sample = (signals: readonly NamedSignal[], share: number) => NamedSignal[];

/** Which signals a query knows. */
export const SHAPES: Record<string, (signals: Signals, sample: Sample) => NamedSignal[]> = {
  'all outputs, and no input': ({ outputs }) => outputs,
  'a tenth of the ports': ({ inputs, outputs }, sample) => [...sample(inputs, 0.1), ...sample(outputs, 0.1)],
  '2% of the inner signals': ({ inner }, sample) => sample(inner, 0.02),
};

/** Queries of one shape on a Boolean circuit. The values come from random simulations, so each has a solution. */
export function randomQueries(model: Model, shape: string, seed: number, count: number): Given[][] {
  const random = randomWords(Math.imul(seed, 0x9e3779b1));
  const boundary = boundaryOf(model.netlist);
  const ports = new Set(boundary.map(({ signal }) => signal));
  const signals = {
    inputs: boundary.filter(({ direction }) => direction === 'in'),
    outputs: boundary.filter(({ direction }) => direction === 'out'),
    inner: Names.of(model.netlist)
      .all()
      .filter(({ signal }) => !ports.has(signal)),
  };
  const sample: Sample = (pool, share) =>
    pool
      .map((item) => ({ item, rank: random() }))
      .sort((a, b) => a.rank - b.rank)
      .slice(0, Math.ceil(share * pool.length))
      .map(({ item }) => item);
  return Array.from({ length: count }, () => {
    const inputs = signals.inputs.map(({ name, signal }) => ({ name, signal, domain: 1 << (random() & 1) }));
    const { domains } = derive(model, 'basic', inputs).engine;
    return SHAPES[shape](signals, sample).map(({ name, signal }) => ({ name, signal, domain: domains[signal] }));
  });
}
