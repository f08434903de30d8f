import { openSync } from 'node:fs';
import { OutOfMemoryError } from '../../base/memory.js';
import { InputError } from '../../source/diagnostic.js';
import { type Command, EXIT, type Invocation } from '../command.js';
import { shellLine } from '../shell.js';
import { isTerminal } from '../terminal.js';
import { checkCommand } from './check.js';

declare const WebAssembly: { Memory: new (size: { initial: number }) => unknown };

/** Whatever shapes the answer of `check` shapes the explorer too, and goes back into the command that it prints. */
const OPTIONS = checkCommand.options.filter((option) => option !== 'show' && option !== 'json');

export const exploreCommand: Command = {
  usage: 'explore <file>',
  summary: 'Set values and watch what follows, on a full screen',
  examples: [
    ['explore adder.net --inputs i1=1,o2=0', 'watch compound find the carry; ? lists the keys'],
    ['explore mux.net --logic kleene', 'try an undefined select'],
    ['explore counter.net --cycles 8', 'waves: set a value in one cycle, and see it spread both ways'],
    ['explore sampler.v --lib cells.lib --vcd sampler.vcd', "a simulation's waves; ( follows an X to its root"],
  ],
  positionals: { file: 'A netlist, or - for standard input' },
  options: OPTIONS,

  async run(invocation) {
    const { out } = invocation;
    if (!out.isTerminal || process.env.TERM === 'dumb') throw noTerminal(invocation);
    const { explore } = await loadScreen();
    const { loadExploration } = await import('../exploration.js');
    const { start, commandFor, close } = await loadExploration(invocation, OPTIONS);
    try {
      const keyboard = await openKeyboard(invocation);
      const last = await explore(start, keyboard, out.colour);
      out.print([commandFor(last)]);
      return EXIT.done;
    } finally {
      close();
    }
  },
};

async function loadScreen(): Promise<typeof import('../../tui/explore.js')> {
  try {
    // Ink needs two WebAssembly memories, and the want of one is thrown where nothing can catch it.
    Array.from({ length: 2 }, () => new WebAssembly.Memory({ initial: 1 }));
  } catch {
    const hint =
      'Node reserves 20 GB of addresses for it: raise `ulimit -v`, or set NODE_OPTIONS=--disable-wasm-trap-handler';
    throw new OutOfMemoryError("the explorer's screen cannot start", hint);
  }
  // React picks its build as it loads, and the one for development is several times slower.
  process.env.NODE_ENV = 'production';
  return import('../../tui/explore.js');
}

/** Where standard input holds the netlist or the inputs, the keys come from the terminal itself. */
async function openKeyboard(invocation: Invocation): Promise<NodeJS.ReadStream> {
  if (isTerminal(0)) return process.stdin;
  const { positionals, inputsFile } = invocation.args;
  if (![positionals.file, ...inputsFile].includes('-')) throw noTerminal(invocation);
  const { ReadStream } = await import('node:tty');
  try {
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'));
  } catch {
    throw noTerminal(invocation);
  }
}

function noTerminal({ args }: Invocation): InputError {
  return new InputError({
    message: 'explore needs a terminal, for its keys and its screen',
    hint: `in a pipe or a script, use: ${shellLine(['circuit', 'check', args.positionals.file as string])}`,
  });
}
