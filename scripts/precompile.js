// Writes V8's code cache for dist/bundle.js. A function is compiled only once it has run, so common commands run first.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Script } from 'node:vm';

const bundle = new URL('../dist/bundle.js', import.meta.url);
const script = new Script(readFileSync(bundle, 'utf8'), { filename: bundle.href });
const { main } = script.runInThisContext()(createRequire(bundle), bundle.href, {});

mkdirSync('.cache', { recursive: true });
writeFileSync('.cache/toggle.bench', 'INPUT(t)\nOUTPUT(q)\nq = DFF(d)\nn = NOT(t)\nd = AND(n, q)\n');

for (const line of [
  'check .cache/toggle.bench --inputs t=1 --logic kleene --level basic --json',
  'check circuits/ripple.net --inputs a[7]=1,s[7]=0',
  'check circuits/mux.net --inputs a=1,b=1 --logic kleene --level basic,compound,exact --json',
  'check circuits/counter.v --lib circuits/cells.lib --inputs rst_n=0',
  'equiv circuits/mux.net circuits/mux-consensus.net',
  'explain circuits/adder.net o1 --inputs i1=1,o2=0',
  'solve circuits/adder.net --all',
  'rules circuits/adder.net',
]) {
  if ((await main(line.split(' '))) !== 0) throw new Error(`circuit ${line} failed`);
}
writeFileSync(new URL('bundle.cache', bundle), script.createCachedData());
