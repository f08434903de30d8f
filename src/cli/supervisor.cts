// A process that exhausts V8's heap, or that the system kills for its size, cannot say so itself. Where that is a
// risk, the command runs in a child, and this process stays to word it.

import fs = require('node:fs');

/** In the child, the descriptor of the user's standard error. Its own gets only what Node says as it dies. */
const ERRORS = 'CIRCUIT_ERRORS_FD';
const GB = 2 ** 30;
const DEFAULT_HEAP = 4 * GB;
/** More than most netlists take for each byte of their file, and of a gzipped one. */
const GROWTH = 40;
const GZIP_GROWTH = 400;
const LAST_WORDS = /out of memory|allocation failed|bad_alloc|\bOOM\b|failed to (?:allocate|reserve)/i;

/** Whether `ulimit -v` or `ulimit -d` is set. */
function hasUlimit(): boolean {
  const limits = '/proc/self/limits';
  return fs.existsSync(limits) && /^Max (?:address space|data size) +\d/m.test(fs.readFileSync(limits, 'latin1'));
}

function needOf(word: string): number {
  try {
    return (fs.statSync(word, { throwIfNoEntry: false })?.size ?? 0) * (word.endsWith('.gz') ? GZIP_GROWTH : GROWTH);
  } catch {
    return 0;
  }
}

/** A second process costs as much as a short run does, so most runs go without. */
function isMemoryTight(argv: readonly string[]): boolean {
  if (process.platform === 'win32') return false;
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const megabytes = /.*max.old.space.size=(\d+)/.exec(flags)?.[1];
  const heap = megabytes ? Number(megabytes) * 2 ** 20 : DEFAULT_HEAP;
  const need = argv.reduce((sum, word) => sum + needOf(word), GB);
  return need > Math.min(heap, process.constrainedMemory() || Infinity) || hasUlimit();
}

function supervise(argv: readonly string[]): void {
  // A shell passes `<(…)` as the name of a descriptor, which the child must have too.
  const passed = argv.map((word) => Number(/\/fd\/(\d+)$/.exec(word)?.[1] ?? 0));
  const errors = Math.max(2, ...passed) + 1;
  const rest = Array.from({ length: errors - 3 }, (_, i) =>
    passed.includes(i + 3) && fs.existsSync(`/dev/fd/${i + 3}`) ? i + 3 : 'ignore',
  );
  // Without this flag, Node reserves 10 GB of addresses for the SAT solver.
  const flags = hasUlimit() ? ['--disable-wasm-trap-handler'] : [];
  const child = process
    .getBuiltinModule('node:child_process')
    .spawn(process.execPath, [...process.execArgv, ...flags, process.argv[1], ...argv], {
      stdio: [0, 1, 'pipe', ...rest, 2],
      env: { ...process.env, [ERRORS]: String(errors) },
    });
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  for (const signal of signals) process.on(signal, () => child.kill(signal));
  let said = '';
  child.stderr?.on('data', (text) => {
    said += text;
  });
  child.on('close', (code, signal) => {
    const cause = causeOf(signal, said);
    fs.writeSync(2, cause ? `error: out of memory: ${cause}\n` : said);
    process.exitCode = cause ? 2 : (code ?? 70);
    if (cause || !signal) return;
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}

function causeOf(signal: NodeJS.Signals | null, said: string): string | undefined {
  if (signal === 'SIGKILL')
    return 'the system killed the process, most likely for its size\n  hint: allow it more memory';
  if (!signal || !LAST_WORDS.test(said)) return undefined;
  return /heap limit|mark-compacts near|CALL_AND_RETRY_LAST/i.test(said)
    ? "Node's heap is full\n  hint: NODE_OPTIONS=--max-old-space-size=8192 allows it 8 GB"
    : 'the system has no more to give\n  hint: allow more memory, if `ulimit -v` or a container limits it';
}

export = { ERRORS, isMemoryTight, supervise };
