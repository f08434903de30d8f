import { circuit, EMPTY_NODE, measure } from '../measure.js';
import { agree, compare, header, section } from '../report.js';

export function start(): void {
  section("Short runs, against Node's empty start");
  header();
  const [node, adder] = measure(21, EMPTY_NODE, circuit('check', 'circuits/adder.net', '--inputs', 'i1=1,o2=0'));
  compare('check adder.net', adder, 'empty Node', node, 2);
  agree('the carry is 1', adder.output.includes('o1 = 1'));

  const generations = [
    { work: "Allen's inclusion rules", argv: ['circuits/allen.net'], count: '26,406', most: 6 },
    { work: "Muth's and", argv: ['and', '--logic', 'muth'], count: '1,294' },
    { work: 'the Kleene full adder', argv: ['circuits/adder.net', '--logic', 'kleene'], count: '197' },
    { work: 'a 4-bit adder, 14 columns', argv: ['circuits/ripple.net', '--top', 'ripple4'] },
  ];
  for (const { work, argv, count, most } of generations) {
    const [empty, ours] = measure(7, EMPTY_NODE, circuit('rules', ...argv));
    compare(`rules: ${work}`, ours, 'empty Node', empty, most);
    if (count) agree(`${work}: ${count} rules`, ours.output.includes(` ${count} inclusion rules`));
  }
}
