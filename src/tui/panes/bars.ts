import { figure } from '../../base/words.js';
import { itemsOf } from '../../explorer/state/given-items.js';
import { type Clash, clashOf, exactOf, isInConflict, levelColumnsOf } from '../../explorer/state/levels.js';
import { stepSequenceOf } from '../../explorer/state/propagation.js';
import type { ExploredDump } from '../../explorer/state/scenario.js';
import {
  listingOf,
  type Prompt,
  type State,
  selectedAlphabet,
  selection,
  type TracedPath,
  viewIn,
} from '../../explorer/state/state.js';
import { rulerOf } from '../../explorer/state/waves.js';
import { circuitHeading, describeRules } from '../../render/heading.js';
import { type Line, lineWidth, type Span, spansOf, toned } from '../../render/lines.js';
import { isBus } from '../../render/signal-rows.js';
import { clip, clipName, spread } from './fit.js';
import { FILLS, GIVEN_MARK } from './list/wave-line.js';
import { MARKS } from './notation.js';

const TRACK_WIDTH = 24;

/** The circuit, and what each level adds to the one before. */
export function header(state: State): Line {
  const { model, own } = state.scenario;
  const gains = levelColumnsOf(state).flatMap(({ level, domains }, i, all) => {
    const weaker = i > 0 ? all[i - 1].domains : undefined;
    const count = weaker && domains ? countDifferences(weaker, domains) : 0;
    return count > 0 ? [' · ', toned('gain', `${level} +${figure(count)}`)] : [];
  });
  const verdict = isInConflict(state) ? [' · ', toned('error', 'conflict')] : gains;
  const heading = circuitHeading(model.netlist, describeRules(model));
  return spread([' ', ...spansOf(heading)], ['  ', `${figure(own.length)} given`, ...verdict, ' '], state.size.width);
}

function countDifferences(a: Int32Array, b: Int32Array): number {
  let count = 0;
  for (let signal = 0; signal < a.length; signal++) if (a[signal] !== b[signal]) count++;
  return count;
}

/** Shows the most urgent of: a prompt, a notice, the step, the path of an X, a conflict, the search, the legend. */
export function statusLine(state: State): Line {
  return clip([' ', ...spansOf(status(state))], state.size.width);
}

function status(state: State): Line {
  const { dialog, notice, step } = state;
  if (dialog?.kind === 'prompt') return promptLine(dialog, state);
  if (notice) return notice;
  if (step !== undefined) return stepLine(step, state);
  const { tracedPath, workspace } = state;
  if (tracedPath && workspace.dump) return pathLine(state, tracedPath, workspace.dump);
  const clash = clashOf(state);
  if (clash) return clashLine(clash, state);
  const exact = levelColumnsOf(state).at(2)?.status;
  if (exact === 'pending') return toned('warning', `exact is searching… ${exactOf(state)?.progress ?? ''}`);
  if (exact === 'timeout')
    return toned('warning', 'exact ran out of time: what it shows is proved, but more may follow');
  const legend = (mark: Span, meaning: string): Span[] => [mark, toned('faint', ` ${meaning}  `)];
  const marks = state.showsWaves
    ? [
        legend(toned('faint', FILLS.open.repeat(2)), 'not known yet'),
        legend(toned('warning', FILLS.unknown), 'undefined'),
        legend(toned('given', GIVEN_MARK), 'given'),
        legend(toned('gain', MARKS.gain), 'beyond basic'),
      ]
    : [
        legend(toned('faint', '{…}'), 'not known yet'),
        legend(toned('warning', MARKS.touched), 'just changed'),
        legend(toned('gain', MARKS.gain), 'gained by this level'),
      ];
  return [...marks.flat(), toned('faint', exact ? '· a solution exists' : '· no conflict found')];
}

function promptLine({ purpose, text }: Prompt, state: State): Line {
  const row = selection(state);
  const ruler = rulerOf(state);
  const { values } = selectedAlphabet(state);
  const forValue = isBus(row)
    ? 'a word: 13, 0xd or 0b1?01'
    : `${values.join(' ')}; a set, ${values.slice(0, 2).join('/')}; or all but one, !${values.at(-1)}`;
  const [label, advice] = {
    value: [`${clipName(row.name, state.size.width >> 2)} = `, forValue],
    items: ['inputs: ', 'items such as a=13,cin!=0'],
    time: ['go to ', `a time from ${ruler?.format(ruler.start)} to ${ruler?.format(ruler.last)}`],
    search: ['/', 'part of a name, or a pattern such as low.*'],
  }[purpose];
  const typed = clipName(text, state.size.width - lineWidth(label) - 3);
  return [toned('strong', label), typed, '█  ', ...spansOf(state.notice ?? toned('faint', text ? '' : advice))];
}

/** A track with a thin line where `basic` works and a double one where only `compound` does. */
function stepLine(step: number, state: State): Line {
  const { stall, end } = stepSequenceOf(state.scenario);
  const place = (at: number): number => Math.floor((at * TRACK_WIDTH) / Math.max(1, end));
  const track = Array.from({ length: TRACK_WIDTH + 1 }, (_, i): Span => {
    if (i === place(step)) return toned('strong', '●');
    return i > place(stall) && stall < end ? toned('gain', '═') : toned('faint', '─');
  });
  const phase = stall < end ? `basic stalls at step ${figure(stall)}` : 'compound adds no step';
  return [toned('strong', `Step ${figure(step)} of ${figure(end)} `), ...track, ` ${phase}`];
}

function clashLine({ level, chain }: Clash, state: State): Line {
  const items = chain ? itemsOf(chain.givens, viewIn(state)) : [];
  const culprits =
    items.length > 0 ? [': ', toned('given', items.join(', ')), items.length > 1 ? ' clash' : ' is impossible'] : [];
  return [toned('error', `${MARKS.clash} Conflict at ${level}`), ...culprits];
}

/** How far an X has been followed, and where its path leads. */
function pathLine(state: State, { stops, position, kind }: TracedPath, dump: ExploredDump): Line {
  const last = stops.length - 1;
  const root = stops[last];
  return [
    toned('strong', position === last ? 'At the root: ' : `${figure(position)} of ${figure(last)} steps back to `),
    toned('warning', listingOf(state).rows[root.row].name),
    ` (${kind}, ${dump.formatTime(root.time)})`,
  ];
}
