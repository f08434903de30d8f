import type { Alphabet } from '../logic/alphabet.js';
import { firstValue } from '../logic/domain.js';
import { findBuses, parseBit } from '../netlist/buses.js';
import type { Signal } from '../netlist/module.js';
import { baseOf, type Netlist, type Scope } from '../netlist/netlist.js';
import { cycleOf, isUnrolled, momentOf, type Phase, phaseOf } from '../netlist/timeline.js';
import { type Snapshot, snapshotsOf } from '../simulation/snapshots.js';
import { printable } from './lines.js';

/** In nanoseconds. The inputs change as a cycle starts, away from both edges of the clock. */
const PERIOD = 10;
const OFFSETS: Readonly<Record<Phase, number>> = { start: 0, cycle: 0, rise: 3, fall: 8 };

interface Variable {
  readonly code: string;
  /** The text of a value change, without the identifier code. */
  spell(snapshot: Snapshot): string;
}

/** A solution as a value change dump, a line at a time. The circuit's scope lies in one that counts the cycles. */
export function* vcdLines(view: Netlist, domains: ArrayLike<number>): Generator<string> {
  const netlist = baseOf(view);
  const variables = new Map<string, Variable>();
  /** Names for the same signals share a code. */
  const declare = (key: string, type: string, name: string, spell: Variable['spell']): string => {
    const variable = variables.get(key) ?? { code: codeOf(variables.size), spell };
    variables.set(key, variable);
    return `$var ${type} ${variable.code} ${name} $end`;
  };
  const declareSignals = (name: string, signals: readonly Signal[]): string => {
    const spellings = signals.map((signal) => spellingsOf(netlist.alphabets[signal]));
    const [prefix, type] = !isDigital(netlist.alphabets[signals[0]])
      ? ['s', 'string 1']
      : [signals.length > 1 ? 'b' : '', `wire ${signals.length}`];
    return declare(signals.join(), type, name, ({ values }) => {
      const word = signals.map((signal, bit) => spellings[bit][values[signal]]).join('');
      return prefix ? `${prefix}${word} ` : word;
    });
  };
  function* scopeLines({ module, label, signals, children }: Scope): Generator<string> {
    yield `$scope module ${identifier(label)} $end`;
    const named = [...module.names].map(([name, signal]) => ({ name, signal: signals[signal] }));
    const digital = named.filter(({ signal }) => isDigital(netlist.alphabets[signal]));
    const buses = findBuses(digital, (bus) => module.ascendingBuses.has(bus));
    for (const { name, signal } of named) {
      const bus = parseBit(name)?.bus ?? '';
      const bits = buses.get(bus);
      if (!bits?.some((bit) => bit.name === name)) yield declareSignals(identifier(name), [signal]);
      else if (bits[0].name === name) {
        const range = `[${bits[0].index}:${bits[bits.length - 1].index}]`;
        const members = bits.map((bit) => bit.signal);
        yield declareSignals(`${identifier(bus)} ${range}`, members);
      }
    }
    for (const child of children) if (!child.module.isLibraryCell) yield* scopeLines(child);
    yield '$upscope $end';
  }

  yield* ['$version circuit $end', '$timescale 1ns $end', '$scope module solution $end'];
  if (isUnrolled(view)) {
    yield declare('cycle', 'integer 32', 'cycle', ({ moment }) => `b${cycleOf(moment).toString(2)} `);
    yield declare('clock', 'wire 1', 'clock', ({ moment }) => (phaseOf(moment) === 'rise' ? '1' : '0'));
  }
  yield* scopeLines(netlist.scopes[0]);
  yield* ['$upscope $end', '$enddefinitions $end'];

  const snapshots = isUnrolled(view)
    ? snapshotsOf(view, (signal) => firstValue(domains[signal]))
    : [{ moment: momentOf(0, 'cycle'), values: Uint8Array.from(domains, firstValue) }];
  yield* changeLines([...variables.values()], snapshots);
}

function* changeLines(variables: readonly Variable[], snapshots: readonly Snapshot[]): Generator<string> {
  const latest: string[] = [];
  for (const [index, snapshot] of snapshots.entries()) {
    yield `#${PERIOD * cycleOf(snapshot.moment) + OFFSETS[phaseOf(snapshot.moment)]}`;
    if (index === 0) yield '$dumpvars';
    for (const [i, { code, spell }] of variables.entries()) {
      const value = spell(snapshot);
      if (value !== latest[i]) yield value + code;
      latest[i] = value;
    }
    if (index === 0) yield '$end';
  }
  yield `#${PERIOD * (cycleOf(snapshots[snapshots.length - 1].moment) + 1)}`;
}

/** Whether VCD's own four values can spell an alphabet. Any other is written as a string, which GTKWave and Surfer show. */
function isDigital({ values }: Alphabet): boolean {
  return values.every((value) => /^[01uxz]$/.test(value)) && !(values.includes('u') && values.includes('x'));
}

function spellingsOf(alphabet: Alphabet): string[] {
  return alphabet.values.map((value) => (isDigital(alphabet) ? value.replace('u', 'x') : oneWord(value)));
}

/** Any name but a plain one is escaped as in Verilog, so that none reads as a keyword. */
function identifier(name: string): string {
  return /^[a-z_][\w$]*$/i.test(name) ? name : `\\${oneWord(name)}`;
}

function oneWord(text: string): string {
  return printable(text).replace(/\s/g, '_');
}

/** Codes are made of the printable characters from `%` on, so none holds the `$` of a keyword or the `#` of a time. */
function codeOf(index: number): string {
  const first = '%'.charCodeAt(0);
  const count = '~'.charCodeAt(0) - first + 1;
  return String.fromCharCode(first + (index % count)) + (index < count ? '' : codeOf(Math.floor(index / count) - 1));
}
