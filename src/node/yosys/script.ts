import { quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { type SynthesisJob, VARIABLE_MARK } from '../../source/host.js';
import { option, phrase } from '../../source/message.js';

/** What Yosys is to read. Every path is one of ours, so that none of the user's is ever taken for a command. */
export interface ScriptFiles {
  readonly main: string;
  /** The macros, and the libraries that only declare things for the others, such as packages. */
  readonly preludes: readonly string[];
  readonly libraries: readonly string[];
  readonly includes: readonly string[];
  readonly output: string;
}

/**
 * The least that leaves only gates. `synth` would merge, recode and rename registers, and resolve each `x` as it
 * likes; and the hierarchy stays, so that the names are the source's.
 */
const LOWERING = [
  'proc',
  // A black box may use its inputs though nothing reads its outputs, or it has none.
  'setattr -mod -set keep 1 =A:blackbox',
  // Once nets are merged, one variable that two blocks assign looks like two variables that drive one wire.
  `setattr -set ${VARIABLE_MARK} 1 t:$*dff* %co:+[Q] w:* %i`,
  // Without this, a `z` is taken for a value that does not matter.
  'tribuf',
  // Yosys gives a memory an `x` for its address and its data while it is not written.
  'opt_expr -mux_undef w:*$memwr* %ci2',
  // The result of an operator is all that will say which line its gates came from.
  'setattr -set keep 1 w:$*$*_Y w:$memrd*_DATA',
  'opt_clean',
  'memory_collect',
  'memory_map',
  // As gates, `===` would no longer tell an `x` from a 0.
  'techmap t:$eqx t:$nex %u %n',
  'opt_expr -keepdc',
  'opt_clean',
];

/** A module's name, or a pattern for some, that cannot be taken for anything else. */
const PLAIN = /^[\w$*?][\w$*?.[\]=\\'-]*$/;

export function scriptFor(files: ScriptFiles, job: SynthesisJob, isSystemVerilog: boolean): string[] {
  const { format, top, blackBoxes = [] } = job;
  if (top !== undefined && !PLAIN.test(top))
    throw new InputError({
      message: phrase`${option('top')}: Yosys cannot be given the name ${quoted(top)}`,
      hint: phrase`leave ${option('top')} out`,
    });
  const flags = [
    ...(isSystemVerilog ? ['-sv'] : []),
    '-icells',
    '-nowb',
    ...files.includes.map((folder) => `-I${folder}`),
  ];
  const verilog = (...rest: string[]): string => ['read_verilog', ...flags, ...rest].join(' ');
  // A netlist's own stubs and copies of the libraries' cells would hide them.
  const unstub = files.libraries.length > 0 ? ['delete =A:blackbox =A:whitebox'] : [];
  const reading = {
    verilog: [top === undefined ? verilog(files.main) : verilog('-defer', files.main)],
    blif: [`read_blif -wideports ${files.main}`, ...unstub],
    yosys: [`read_json ${files.main}`, ...unstub],
  };
  const boxes = blackBoxes.flatMap((list) => list.split(',').filter((name) => PLAIN.test(name)));
  return [
    ...files.preludes.map((path) => verilog(path)),
    ...reading[format],
    // A deferred module is elaborated only if it is used.
    ...files.libraries.map((path) => verilog('-defer', '-nooverwrite', path)),
    top === undefined ? 'hierarchy' : `hierarchy -top ${top}`,
    ...boxes.map((name) => `blackbox ${name} $paramod*\\${name} $paramod\\${name}\\*`),
    ...LOWERING,
    `write_json ${files.output}`,
  ];
}

/** `NAME` or `NAME=VALUE` as Verilog, since Yosys makes its own `-D` part of a command. */
export function macroText(defines: readonly string[]): string {
  const directive = (define: string): string => {
    const [, name, value = '1'] = /^([A-Za-z_][\w$]*)(?:=(.*))?$/s.exec(define) ?? [];
    if (name) return `\`define ${name} ${value.replace(/[\r\n]/g, ' ')} \n`;
    const hint = 'it takes NAME or NAME=VALUE';
    throw new InputError({ message: phrase`${option('define')} does not take ${quoted(define)}`, hint });
  };
  return defines.map(directive).join('');
}
