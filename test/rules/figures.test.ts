import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { json, run } from '../support/cli.js';

// Apt and Monfroy's figures and worked queries, and counts for other tables that an independent program gave.

const conclusions = (rules) => rules.flatMap(({ remove }) => Object.values(remove).flat()).length;
const words = (line) => line.split(' ');

test.each([
  // Rows; equality rules and their conclusions; inclusion rules and theirs.
  ['and', 4, 6, 7, 6, 7],
  ['kleene-equiv.net', 9, 20, 32, 26, 31],
  ['and --logic kleene', 9, 16, 27, 18, 20],
  ['and --logic belnap', 16, 26, 55, 43, 46],
  ['and --logic verilog', 16, 26, 47, 19, 25],
  ['and --logic roth', 25, 46, 119, 91, 99],
  ['and --logic muth', 81, 134, 525, 1294, 1330],
  ['resolve --logic std_logic', 81, 142, 562, 765, 836],
  ['adder.net', 8, 52, 68, 52, 68],
  ['adder.net --logic kleene', 27, 106, 194, 197, 251],
  ['waltz.net --top fork', 5, 12, 66, 24, 30],
  ['waltz.net --top t', 4, 1, 6, 1, 6],
  ['waltz.net --top arrow', 3, 9, 28, 13, 22],
  ['waltz.net --top l', 6, 8, 20, 8, 8],
  ['msign.net', 16, 34, 71, 54, 66],
  ['rcc8.net', 193, 183, 957, 912, 954],
  ['allen.net', 409, 498, 5364, 26406, 26814],
])('%s has the known numbers of rows and rules', async (subject, ...figures) => {
  const equality = await json('rules', ...words(subject), '--rules', 'equality');
  const inclusion = await json('rules', ...words(subject));
  const counts = [equality, inclusion].flatMap(({ rules }) => [rules.length, conclusions(rules)]);
  expect([equality.rowCount, ...counts]).toEqual(figures);
});

describe('worked queries', () => {
  const levels = async (line) => (await json('check', ...words(line))).levels;
  const solutions = async (line) => (await json('solve', ...words(line), '--all')).solutions;

  test('the adder as a compound finds the carry that its gates leave open', async () => {
    const { basic, compound } = await levels('adder.net --inputs i1=1,o2=0');
    expect([basic.signals.o1, compound.signals.o1]).toEqual([['0', '1'], ['1']]);
    expect(await solutions('adder.net --inputs i1=1,o2=0')).toHaveLength(2);
  });

  test('one relation separates the two kinds of rule', async () => {
    expect((await levels('two-kinds.net --inputs x=0/1 --rules equality')).basic.signals.y).toEqual(words('0 1 2'));
    expect((await levels('two-kinds.net --inputs x=0/1')).basic.signals.y).toEqual(words('0 1'));
  });

  test('equality rules narrow the impossible object as the paper says, and labelling refutes it', async () => {
    const { basic } = await levels('impossible.net --rules equality --level basic');
    const narrowed = { AF: '+ - l', AI: '+ -', AB: '+ - r', EF: '+ -', ED: '+ - l', CD: '+ - r', CB: '+ - l' };
    for (const edge of words('AF AI AB IJ IH JH GH GC GE EF ED CD CB')) {
      expect(basic.signals[edge], edge).toEqual(words(narrowed[edge] ?? '+ - l r'));
    }
    expect(await solutions('impossible.net --rules equality')).toEqual([]);
  });

  test('inclusion rules refute it with no labelling', async () => {
    expect((await levels('impossible.net --level basic')).basic.status).toBe('conflict');
  });

  test.each(['equality', 'inclusion'])('the cube has four readings under %s rules', async (kind) => {
    expect(await solutions(`cube.net --rules ${kind}`)).toHaveLength(4);
  });

  test.each(['equality', 'inclusion'])("the light switch has the paper's solutions under %s rules", async (kind) => {
    const triples = async (more) =>
      (await solutions(`allen.net --rules ${kind} --inputs r1=o-/m-,r2=b/m/b-/m-${more}`))
        .map(({ r1, r2, r3 }) => `${r1},${r2},${r3}`)
        .sort();
    const afterMeeting = 'm-,b,b m-,b,d- m-,b,f- m-,b,m m-,b,o m-,b-,b- m-,m,e m-,m,s m-,m,s- m-,m-,b-';
    const afterOverlap = 'o-,b,b o-,b,d- o-,b,f- o-,b,m o-,b,o o-,b-,b- o-,m,d- o-,m,f- o-,m,o o-,m-,b-';
    expect(await triples('')).toEqual(words(`${afterMeeting} ${afterOverlap}`).sort());
    expect(await triples(',r3=o/s/d')).toEqual(words('m-,b,o m-,m,s o-,b,o o-,m,o'));
  });

  test("a multiplexer's undefined output is false", async () => {
    expect((await levels('mux.net --logic kleene --inputs s=u,a=1,b=1')).basic.signals.y).toEqual(['u']);
    expect((await levels('mux.net --inputs a=1,b=1')).compound.signals.y).toEqual(['1']);
  });

  test('the ternary adder adds', async () => {
    const worth = (digits) => digits.reduce((total, digit) => 3 * total + '-0+'.indexOf(digit) - 1, 0);
    const { rows } = await json('table', 'ternary-adder.net');
    expect(rows).toHaveLength(3 ** 7);
    for (const row of rows) {
      expect(worth([row[10], ...row.slice(7, 10)])).toBe(
        worth(row.slice(0, 3)) + worth(row.slice(3, 6)) + worth([row[6]]),
      );
    }
  });

  test('the stuck-at fault shows exactly when the carry comes through i3', async () => {
    const patterns = await solutions('stuck-at.net --inputs o1=d/dn');
    expect(patterns.map(({ i1, i2, i3 }) => i1 + i2 + i3).sort()).toEqual(['011', '101']);
    expect(await solutions('stuck-at.net --inputs o2=d/dn')).toEqual([]);
  });
});

test.each(readdirSync('circuits').filter((name) => name.endsWith('.net')))(
  'the commands that open %s run',
  async (name) => {
    const lines = readFileSync(`circuits/${name}`, 'utf8').match(/(?<=^# {3}circuit ).*/gm);
    expect(lines).not.toBeNull();
    for (const line of lines.filter((command) => !/^(explore|draw) /.test(command))) {
      const { code, stdout } = await run(...words(line.replaceAll("'", '')));
      expect(code, line).toBeLessThan(2);
      expect(stdout, line).not.toBe('');
    }
  },
);
