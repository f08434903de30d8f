import { openSync } from 'node:fs';
import { utf8Bytes } from '../base/bytes.js';
import { OutOfMemoryError } from '../base/memory.js';
import type { ExplorerOptions } from '../explorer/workspace.js';
import type { OptionValues } from '../query/option.js';
import { READING } from '../query/options.js';
import { CHECK_OPTIONS } from '../questions/check/api.js';
import { EXIT, NETLIST_HELP } from '../questions/question.js';
import { printable } from '../render/lines.js';
import { InputError } from '../source/diagnostic.js';
import { shellWord } from '../source/message.js';
import { type Command, flagsOf, type Invocation } from './command.js';
import { loadFile } from './files.js';
import { isTerminal } from './terminal.js';

declare const WebAssembly: { Memory: new (size: { initial: number }) => unknown };

const { rules, maxPremise, effort, timeout, ...asked } = CHECK_OPTIONS;
/** Whatever shapes the answer of `check` shapes the explorer too, and goes back into the command that it prints. */
const OPTIONS = { ...asked, ...READING, rules, maxPremise, effort, timeout };
/** A system limits the length of one argument, Linux to 128 KiB. */
const ITEMS_PER_OPTION = 500;

type ExploreInvocation = Invocation<OptionValues<typeof OPTIONS>>;

export const EXPLORE: Command<typeof OPTIONS> = {
  usage: 'explore <file>',
  summary: 'Set values and watch what follows, on a full screen',
  examples: [
    ['explore adder.net --inputs i1=1,o2=0', 'watch compound find the carry; ? lists the keys'],
    ['explore mux.net --logic kleene', 'try an undefined select'],
    ['explore counter.net --cycles 8', 'waves: set a value in one cycle, and see it spread both ways'],
    ['explore sampler.v --lib cells.lib --vcd sampler.vcd', "a simulation's waves; ( follows an X to its root"],
  ],
  positionals: { file: NETLIST_HELP },
  options: OPTIONS,
  isInteractive: true,

  async run(invocation) {
    const { options, positionals, out } = invocation;
    if (!out.isTerminal || process.env.TERM === 'dumb') throw noTerminal(invocation);
    const { explore, openExploration } = await loadScreen();
    const exploration = await openExploration(loadFile(positionals.file as string, invocation), options);
    try {
      const last = await explore(exploration.start, await openKeyboard(invocation), out.colour);
      out.print([checkCommandLine(invocation, exploration.optionsFor(last))]);
      return EXIT.done;
    } finally {
      exploration.close();
    }
  },
};

/** The `circuit check` command that gives what the explorer showed last. Options at their defaults are left out. */
export function checkCommandLine({ options, positionals }: ExploreInvocation, last: ExplorerOptions): string {
  const inputs = Array.from({ length: Math.ceil(last.inputs.length / ITEMS_PER_OPTION) }, (_, i) =>
    last.inputs.slice(i * ITEMS_PER_OPTION, (i + 1) * ITEMS_PER_OPTION).join(),
  );
  const shown = { ...options, ...last, inputs };
  const values: Readonly<Record<string, unknown>> = { ...shown, levels: shown.levels.join() };
  const words = flagsOf(EXPLORE).flatMap(({ key, long, form, read }) => {
    if (String(values[key]) === String(read(undefined, key))) return [];
    if (form === 'switch') return `--${long}`;
    // A value that starts with a dash would be taken for an option.
    return [values[key]]
      .flat()
      .flatMap((value) => (/^-/.test(`${value}`) ? `--${long}=${value}` : [`--${long}`, `${value}`]));
  });
  return shellLine(['circuit', 'check', positionals.file as string, ...words]);
}

async function loadScreen(): Promise<typeof import('../tui/explore.js') & typeof import('../explorer/workspace.js')> {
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
  return { ...(await import('../tui/explore.js')), ...(await import('../explorer/workspace.js')) };
}

/** Where standard input holds the netlist or the inputs, the keys come from the terminal itself. */
async function openKeyboard(invocation: ExploreInvocation): Promise<NodeJS.ReadStream> {
  if (isTerminal(0)) return process.stdin;
  const { positionals, options } = invocation;
  if (![positionals.file, ...options.inputsFile].includes('-')) throw noTerminal(invocation);
  const { ReadStream } = await import('node:tty');
  try {
    return new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'));
  } catch {
    throw noTerminal(invocation);
  }
}

function noTerminal({ positionals }: ExploreInvocation): InputError {
  const hint = `in a pipe or a script, use: ${shellLine(['circuit', 'check', positionals.file as string])}`;
  return new InputError({ message: 'explore needs a terminal, for its keys and its screen', hint });
}

/** A command line that a POSIX shell splits into exactly these words, and that is safe to print. */
function shellLine(words: readonly string[]): string {
  return words.map(quote).join(' ');
}

function quote(word: string): string {
  if (printable(word) === word) return shellWord(word);
  const inOctal = (character: string): string =>
    [...utf8Bytes(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  const escaped = [...word].map((character) =>
    /['\\]/.test(character) || printable(character) !== character ? inOctal(character) : character,
  );
  return `$'${escaped.join('')}'`;
}
