import { quoted } from '../../base/words.js';
import { supplyPorts } from '../../formats/linking/topics.js';
import { tracing } from '../../library/trace.js';
import { SIMULATED } from '../../query/recording.js';
import { saveFile } from '../../questions/x/trace/report/gtkwave.js';
import { traceAnswer } from '../../questions/x/trace/report/json.js';
import { TraceLabels } from '../../questions/x/trace/report/labels.js';
import { pathDiagram } from '../../questions/x/trace/report/picture.js';
import type { TraceReport } from '../../questions/x/trace/report/report.js';
import { leadingFinding, rootGroups } from '../../questions/x/trace/report/roots.js';
import { contradictionOf, traceText } from '../../questions/x/trace/report/text.js';
import { errorLines, noteLine } from '../../render/diagnostics.js';
import { timingDiagram } from '../../render/timing/timing-diagram.js';
import { InputError } from '../../source/diagnostic.js';
import { type Command, EXIT, type ExitCode, type Invocation } from '../command.js';
import { destinationAt, filesRead } from '../destination.js';
import { callerOf, readingOf } from '../load.js';
import { READING } from '../options.js';

export const traceCommand: Command = {
  usage: 'trace <file> <dump> [signal]',
  summary: "Where does an X in a simulation's dump come from, and is it real?",
  examples: [
    [
      'trace sampler.v sampler.vcd --lib cells.lib',
      'roots, a path and verdicts, for the outputs that are X at the end',
    ],
    ['trace sampler.v sampler.vcd busy --lib cells.lib --at 40ns', 'one signal at one time'],
    ['trace sampler.v sampler.vcd --lib cells.lib -o path.gtkw', 'the path, to open in GTKWave'],
  ],
  positionals: {
    file: 'The netlist that was simulated',
    dump: "The simulation's dump: VCD, gzipped or not, or FST",
    signal: 'A name, a bus or a pattern; by default the output ports',
  },
  options: [
    'at',
    'scope',
    'registers',
    'show',
    'output',
    ...READING.filter((option) => option !== 'logic'),
    'timeout',
    'json',
  ],

  run(invocation) {
    const { args, out, err } = invocation;
    const { file, dump, signal } = args.positionals as Record<string, string>;
    if (/\.(?:vcd|fst)(?:\.gz)?$/i.test(file))
      throw new InputError({ message: `${quoted(file)} is a dump`, hint: 'name the netlist first, and then the dump' });
    const draw = pictureFor(invocation);
    const show = (report: TraceReport): ExitCode => {
      const { status, contradiction, findings } = report;
      draw?.(report);
      if (args.json) out.json(traceAnswer(report));
      else out.print(traceText(report, args.show));
      out.flush();
      const fault = contradiction && contradictionOf(contradiction, report);
      if (fault) err.print(status === 'conflict' ? errorLines(fault) : [noteLine({ ...fault, severity: 'warning' })]);
      if (status !== 'ok') return status === 'conflict' ? EXIT.badInput : EXIT.timeout;
      return findings.some(({ verdict }) => verdict.x === 'false' || verdict.x === 'setup') ? EXIT.no : EXIT.done;
    };
    const caller = callerOf(invocation);
    const reading = readingOf(invocation, file, { ...caller, report: () => {} });
    const { top, notes } = reading.design(SIMULATED);
    // Whether the supplies are on is for the dump to say.
    caller.report(notes.filter(({ message }) => message !== supplyPorts(top, {})?.message));
    return tracing(reading, dump, signal, args, caller, show, invocation.interruptibly);
  },
};

/** What writes the path that the text shows to the file of `-o`, if there is one. */
function pictureFor(invocation: Invocation): ((report: TraceReport) => void) | undefined {
  const { args, err } = invocation;
  const { output } = args;
  if (output === undefined) return undefined;
  const format = /\.(svg|gtkw)$/i.exec(output)?.[1].toLowerCase();
  if (!format) {
    const hint = 'end its name with .svg for a timing diagram, or with .gtkw for GTKWave';
    throw new InputError({ message: `trace cannot write ${quoted(output)}`, hint });
  }
  const write = destinationAt(output, [...filesRead(args), args.positionals.dump as string], invocation);
  return (report) => {
    const finding = leadingFinding(rootGroups(report, new TraceLabels(report.history)));
    if (finding) write(format === 'svg' ? timingDiagram(pathDiagram(report, finding)) : saveFile(report, finding));
    else
      err.print([noteLine({ severity: 'warning', message: `there is no path to show, so ${output} is not written` })]);
  };
}
