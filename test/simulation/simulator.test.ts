import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Deadline, TimeoutError } from '../../src/base/deadline.js';
import { derive } from '../../src/deduction/derive.js';
import { builtInLogic } from '../../src/logic/built-in.js';
import { Gate, pinNames } from '../../src/logic/gate.js';
import { graphOf } from '../../src/netlist/graph.js';
import { Names } from '../../src/netlist/naming/names.js';
import { LiveCircuit } from '../../src/simulation/live-circuit.js';
import { residualOf } from '../../src/simulation/residual.js';
import { Simulator } from '../../src/simulation/simulator.js';
import { Enumeration } from '../../src/simulation/stimuli.js';
import { bruteForce } from '../support/brute-force.js';
import { netlistOf, queryOf } from '../support/circuits.js';
import { randomCircuit } from '../support/random.js';
import { trials } from '../support/trials.js';

test('over every setting of the sources, the lanes left alive are the solutions', () => {
  const circuits = randomCircuit({ logics: ['boolean', 'kleene', 'roth'], loops: true, relations: true, maxGates: 6 });
  fc.assert(
    fc.property(circuits, (random) => {
      const netlist = netlistOf(random.text);
      const { model, givens } = queryOf(netlist, random.items);
      const { engine, status } = derive(model, 'basic', givens);
      fc.pre(status === 'ok');
      const live = new LiveCircuit(engine.network, graphOf(netlist), engine.domains);
      const rows = new Enumeration(live.sources(), live.domains);
      const simulator = new Simulator(live);
      simulator.layOut(rows.sources, live.cells, rows.wordCount);
      rows.load(simulator, 0);
      simulator.run(live.cells);

      const spelled = (name, lane) =>
        netlist.logic.alphabet.format(simulator.valueIn(Names.of(netlist).find(name), lane));
      const alive = [...new Array(32 * rows.wordCount).keys()].filter(
        (lane) => simulator.alive[lane >>> 5] & (1 << lane),
      );
      const expected = bruteForce(random).map((solution) => random.signals.map((name) => solution[name]).join());
      expect(alive.map((lane) => random.signals.map((name) => spelled(name, lane)).join()).sort()).toEqual(
        expected.sort(),
      );
    }),
    { numRuns: trials(300) },
  );
});

test('a large table does not outlast the deadline', () => {
  const { alphabet } = builtInLogic('boolean');
  const parity = Gate.tabulate('parity', alphabet, pinNames(13), (inputs) => inputs.reduce((a, b) => a ^ b));
  const domains = parity.columns.map(() => alphabet.full);
  expect(() => residualOf(parity, domains, true, new Deadline({ seconds: 0 }))).toThrow(TimeoutError);
});
