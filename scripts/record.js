// Usage: npm run record -- FOLDER [CORPUS]
// Writes what many command lines print, and their exit codes, into FOLDER: a file for each. Record before and after a
// change that should alter no answer, and compare the two folders with `diff -r`.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { main } from '../dist/main.js';

const [folder, corpus] = process.argv.slice(2);
const OUTPUT = '.cache/record';

/** The slower questions are asked only of files up to this size. */
const SMALL_BYTES = 30_000;

const filesIn = (path, pattern) =>
  readdirSync(path, { recursive: true })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => join(path, name));
const withJson = (lines) => lines.flatMap((line) => [line, `${line} --json`]);

function* manualLines() {
  for (const path of ['README.md', ...filesIn('docs', /\.md$/), ...filesIn('circuits', /\.(net|v)$/)]) {
    for (const [, line] of readFileSync(path, 'utf8').matchAll(/^(?:\$|#|\/\/) +circuit ([^|<>#\n]*)$/gm))
      if (!line.startsWith('explore')) yield* withJson([line.replace(/-o (?=\w)/, `-o ${OUTPUT}/`).trim()]);
  }
}

function* smallCircuitLines(file) {
  const questions = ['check', 'check --show all --level basic,compound,exact', 'solve', 'table', 'rules', 'xcheck'];
  const overTime = ['check --cycles 3', 'solve --cycles 2', 'xcheck --cycles 3', 'xcheck --cycles 3 --show all'];
  const others = ['solve --count', 'explain', 'atpg', `equiv ${file}`, `equiv ${file} --cycles 2`];
  yield* withJson([...questions, ...overTime, ...others].map((line) => line.replace(/^\w+/, `$& ${file}`)));
  yield* ['', '--cycles 3'].map((options) => `draw ${file} -o - ${options}`);
  yield* [`export ${file} --to dimacs`, `atpg ${file} -o ${OUTPUT}/tb.v`, `solve ${file} --cycles 2 -o -`];
}

function* traceLines(netlist, dump) {
  yield* withJson(['', '--registers'].map((options) => `trace ${netlist} ${dump} ${options}`));
  yield `trace ${netlist} ${dump} --show all`;
  yield* ['svg', 'gtkw'].map((ending) => `trace ${netlist} ${dump} -o ${OUTPUT}/path.${ending}`);
  yield* withJson(['check', 'xcheck', 'xcheck --cycles 2'].map((question) => `${question} ${netlist} --vcd ${dump}`));
  yield `draw ${netlist} --vcd ${dump} --show ports -o -`;
}

function* corpusLines() {
  for (const file of filesIn(corpus, /\.(bench|blif|v|aig|aag|json)$/)) {
    const { size } = statSync(file);
    yield* withJson([`check ${file} --level basic`]);
    if (size > 3 * SMALL_BYTES) continue;
    yield* withJson([`xcheck ${file}`, `equiv ${file} ${file}`]);
    if (size > SMALL_BYTES / 2) continue;
    yield* withJson([`xcheck ${file} --cycles 3`, `atpg ${file}`]);
    yield* [`check ${file} --cycles 2`, `atpg ${file} -o ${OUTPUT}/tb.v`];
  }
  const libraryOf = (netlist) =>
    join(
      corpus,
      '../chips/liberty',
      /sg13g2/.test(netlist) ? 'sg13g2_stdcell_typ_1p20V_25C.lib' : 'sky130_fd_sc_hd__tt_025C_1v80.lib.gz',
    );
  const chips = join(corpus, '../chips');
  const cases = readFileSync(join(chips, 'dumps/CASES.md'), 'utf8').matchAll(/^\| (\w+)[^|]*\| (\S+\.s\w+) \|/gm);
  for (const [, dump, name] of cases) {
    const netlist = `${chips}/netlists/${name}.v --lib ${libraryOf(name)}`;
    yield* traceLines(netlist, `${chips}/dumps/${dump}.vcd`);
    if (!name.startsWith('picorv32')) yield* withJson([`atpg ${netlist}`, `xcheck ${netlist} --cycles 3`]);
  }
  for (const file of filesIn(join(corpus, '../cases'), /(?<!tb)\.v$/)) {
    const beside = (pattern) => filesIn(join(file, '..'), pattern);
    const netlist = [file, ...beside(/\.lib$/).map((library) => `--lib ${library}`)].join(' ');
    yield* smallCircuitLines(netlist);
    for (const dump of beside(/\.vcd$/)) if (!/wide/.test(dump)) yield* traceLines(netlist, dump);
    for (const other of beside(/(?<!tb)\.v$/)) if (other > file) yield* withJson([`equiv ${netlist} ${other}`]);
  }
}

function* allLines() {
  yield* manualLines();
  for (const file of filesIn('circuits', /\.net$/)) if (!/allen|rcc8/.test(file)) yield* smallCircuitLines(file);
  for (const file of ['counter.v', 'sampler.v']) yield* smallCircuitLines(`circuits/${file} --lib circuits/cells.lib`);
  for (const file of filesIn('test/fixtures', /^counter/)) yield* smallCircuitLines(file);
  yield* traceLines('circuits/sampler.v --lib circuits/cells.lib', 'circuits/sampler.vcd');
  const commands = 'check explain explore draw solve table rules logics xcheck trace equiv atpg export'.split(' ');
  yield* ['--help', 'completion', ...commands.flatMap((name) => [`${name} --help`, `${name} a --bogus`])];
  if (corpus) yield* corpusLines();
}

async function record(line) {
  const [stdout, stderr] = [[], []];
  const stream = (pieces) => ({ isTerminal: false, sink: (text) => pieces.push(text) });
  const argv = line.match(/'[^']*'|"[^"]*"|\S+/g).map((word) => word.replace(/^(['"])(.*)\1$/, '$2'));
  rmSync(OUTPUT, { recursive: true, force: true });
  mkdirSync(OUTPUT, { recursive: true });
  const code = await main(argv, { out: stream(stdout), err: stream(stderr) });
  const printed = { out: stdout.join(''), err: stderr.join('') };
  const written = filesIn(OUTPUT, /./).map((file) => readFileSync(file, 'utf8').replaceAll(process.cwd(), '.'));
  // JSON is spread over lines, so that a difference shows where it is.
  const out =
    line.endsWith('--json') && code < 2 && printed.out ? JSON.stringify(JSON.parse(printed.out), null, 1) : printed.out;
  return [`$ circuit ${line}`, `exit code ${code}`, printed.err, out, ...written].join('\n');
}

const hashOf = (text) => createHash('sha256').update(text).digest('hex').slice(0, 10);

if (!folder || (corpus && !existsSync(corpus))) {
  console.error('Usage: npm run record -- FOLDER [CORPUS]');
  process.exit(2);
}
mkdirSync(folder, { recursive: true });
const lines = new Set(allLines());
for (const line of lines) writeFileSync(join(folder, `${line.split(' ')[0]}-${hashOf(line)}`), await record(line));
console.log(`Recorded ${lines.size} command lines in ${folder}.`);
