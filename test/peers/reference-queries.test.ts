import { describe, expect, test } from 'vitest';
import { boundaryOf } from '../../src/netlist/boundary.js';
import { Names } from '../../src/netlist/naming/names.js';
import { json } from '../support/cli.js';
import { portNames, simulate } from '../support/simulate.js';
import { answerString, CORPUS, corpusPath, loadNetlist, referenceQueries } from './corpus.js';

describe.skipIf(!CORPUS)('the reference queries', () => {
  test('are all there', () => {
    expect(referenceQueries()).toHaveLength(48);
  });

  test.each(referenceQueries())(
    '$file, query $number, at every level',
    async ({ file, inputs, signals, basic, exact }) => {
      const { levels } = await json('check', corpusPath(file), '--inputs', inputs, '--level', 'basic,compound,exact');
      expect(Object.keys(levels.basic.signals)).toHaveLength(signals.length);
      expect(answerString(signals, levels.basic.signals)).toBe(basic);
      expect(answerString(signals, levels.exact.signals)).toBe(exact);
      const compound = answerString(signals, levels.compound.signals);
      expect(signals.filter((_, i) => compound[i] !== basic[i] && compound[i] !== exact[i])).toEqual([]);
    },
  );

  test.each(referenceQueries())('$file, query $number, at exact with no help from regions', async (query) => {
    const { levels } = await json(
      'check',
      corpusPath(query.file),
      '--inputs',
      query.inputs,
      '--level',
      'exact',
      '--effort',
      '0',
    );
    expect(answerString(query.signals, levels.exact.signals)).toBe(query.exact);
  });

  test("compound closes at least 80% of the gap on ISCAS'85", async () => {
    let [gap, left] = [0, 0];
    for (const { file, inputs, signals, basic, exact } of referenceQueries().filter((query) =>
      query.file.includes('iscas85'),
    )) {
      const compound = answerString(
        signals,
        (await json('check', corpusPath(file), '--inputs', inputs)).levels.compound.signals,
      );
      gap += signals.filter((_, i) => basic[i] !== exact[i]).length;
      left += signals.filter((_, i) => compound[i] !== exact[i]).length;
    }
    expect(gap).toBe(7977);
    expect(left / gap).toBeLessThan(0.2);
  });

  test.each(referenceQueries().filter(({ kind }) => kind === 'forward'))(
    '$file, query $number, by xcheck',
    async (query) => {
      const { outputs } = await json('xcheck', corpusPath(query.file), '--inputs', query.inputs);
      const netlist = loadNetlist(corpusPath(query.file), { logic: 'kleene' });
      const given = Object.fromEntries(query.inputs.split(',').map((item) => item.split('=')));
      const unknown = Object.fromEntries(
        boundaryOf(netlist).flatMap(({ name, direction }) => (direction === 'in' ? [[name, 'u']] : [])),
      );
      const columns = new Map(query.signals.map((name, i) => [name, i]));
      // An output may be an input or a flip-flop too.
      const data = netlist.registers.map(({ d }) => Names.of(netlist).name(d));
      const names = [...new Set([...portNames(netlist, 'out'), ...data])];
      expect(Object.keys(outputs).sort()).toEqual(
        names.filter((name) => query.basic[columns.get(name)] === '.').sort(),
      );
      for (const [name, verdict] of Object.entries(outputs)) {
        const truth = query.exact[columns.get(name)];
        if (truth !== '.')
          expect(verdict).toMatchObject({
            x: 'false',
            value: truth,
            sources: expect.arrayContaining([expect.anything()]),
          });
        else
          expect(
            verdict.witnesses.map((witness) => simulate(netlist, { ...unknown, ...given, ...witness })(name)),
          ).toEqual(['0', '1']);
      }
    },
  );
});
