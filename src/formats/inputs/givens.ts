import { listed, quoted } from '../../base/words.js';
import type { Alphabet } from '../../logic/alphabet.js';
import { type Domain, has, only } from '../../logic/domain.js';
import type { Given } from '../../netlist/given.js';
import { inCycle } from '../../netlist/naming/names.js';
import type { Netlist } from '../../netlist/netlist.js';
import { isUnrolled, type Unrolled } from '../../netlist/timeline.js';
import { InputError, InputFaults } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import type { Place, Source } from '../../source/source.js';
import { knows, readSelection, type Selection, unquote } from './signals.js';
import { isWord, readValue, readWord } from './values.js';

/** An item runs to a comma, a line end or a comment. A name in double quotes may hold any of those. */
const ITEM = /(?:#|\/\/)[^\n]*|((?:"[^"\\\n]*(?:\\.[^"\\\n]*)*"|[^\s,])[^,\n]*?)(?=[,\n]|\s#|\s\/\/|$)/g;

/** Reads lists of items such as `a=1`, `r=o/m`, `b!=u` and `sum=0xd`. */
export function readGivens(sources: readonly Source[], netlist: Netlist): Given[] {
  return readGivensOnEither(sources, [netlist])[0];
}

/** Reads each item for the first of some netlists that knows its name. */
export function readGivensOnEither(sources: readonly Source[], netlists: readonly Netlist[]): Given[][] {
  const faults = new InputFaults();
  const givens = netlists.map((): Given[] => []);
  for (const source of sources) {
    // A set may be written as it is printed. Respelling it in place keeps every offset.
    const text = source.text.replace(/(?<==\s?)\{[^{}="\n]*\}/g, (set) => ` ${set.slice(1, -1).replaceAll(',', '/')} `);
    for (const { 1: item, index } of text.matchAll(ITEM)) {
      if (item === undefined) continue;
      faults.attempt(() => {
        const parts = splitItem(item, source.at(index, item.length));
        const owner = netlists.findIndex((netlist) => knows(netlist, parts.name));
        const side = Math.max(owner, 0); // The first netlist reports a name that none knows.
        for (const given of readItem(parts, netlists[side])) givens[side].push(given);
      });
    }
  }
  faults.throwIfAny();
  return givens;
}

/** An item that `readGivens` reads back as this given, in the shorter of its two forms. */
export function formatGiven({ name, domain }: Given, alphabet: Alphabet): string {
  const written = formatName(name);
  const [kept, excluded] = [alphabet.spell(domain), alphabet.spell(alphabet.full & ~domain)];
  const isExclusion = excluded.length > 0 && (excluded.length < kept.length || kept.length === 0);
  return isExclusion ? `${written}!=${excluded.join('/')}` : `${written}=${kept.join('/')}`;
}

/** A name as an item writes it. */
export function formatName(name: string): string {
  return /^(?:["#]|\/\/)|[\s,]|!$/.test(name) ? JSON.stringify(name) : name;
}

interface Item {
  readonly name: string;
  readonly nameAt: Place;
  readonly negated: boolean;
  readonly values: string;
  readonly valuesAt: Place;
}

function splitItem(item: string, at: Place): Item {
  // No value has an equals sign, though a name may.
  const equals = item.lastIndexOf('=');
  const negated = item[equals - 1] === '!';
  const written = item.slice(0, Math.max(0, negated ? equals - 1 : equals)).trimEnd();
  const values = item.slice(equals + 1).trim();
  if (!written || !values) {
    const hint = 'write items as a=1, a=0/1 or a!=u, with commas between them';
    throw new InputError({ message: `${quoted(item.trimEnd())} does not give a signal a value`, at, hint });
  }
  const valuesAt = at.source.at(at.offset + item.indexOf(values, equals + 1), values.length);
  return { name: unquote(written), nameAt: at.source.at(at.offset, written.length), negated, values, valuesAt };
}

function readItem({ name, nameAt, negated, values, valuesAt }: Item, netlist: Netlist): Given[] {
  const { bits, cycles } = readSelection(name, netlist, nameAt);
  const alphabets = bits.map(({ signal }) => netlist.alphabets[signal]);
  const domains = readDomains(values, negated, alphabets, netlist, valuesAt);
  const givens = bits.map(({ name, signal }, bit) => ({ name, signal, domain: domains[bit] }));
  return isUnrolled(netlist) ? overTime(givens, cycles, netlist, nameAt) : givens;
}

/** Copies the base netlist's givens into some cycles, or else all. A clock is always low, so its given is dropped. */
function overTime(givens: Given[], cycles: Selection['cycles'], { time, logic }: Unrolled, at: Place): Given[] {
  const isClock = ({ signal }: Given): boolean => time.clocks.includes(signal);
  const clash = givens.find((given) => isClock(given) && !has(given.domain, logic.falseValue));
  if (clash) {
    const message = `${quoted(clash.name)} is the clock, which is low whenever the signals have their values`;
    const hint = phrase`leave it out, or name another clock with ${option('clock')}, or ${option('clock', ['none'])}`;
    throw new InputError({ message, at, hint });
  }
  const others = givens.filter((given) => !isClock(given));
  return (cycles ?? [...time.frames.keys()]).flatMap((cycle) => others.map((given) => inCycle(given, cycle, time)));
}

function readDomains(
  text: string,
  negated: boolean,
  alphabets: readonly Alphabet[],
  { logic }: Netlist,
  at: Place,
): Domain[] {
  const choices = text.split('/').map((choice) => choice.trim().replace(/^'(.+)'$/, '$1'));
  const isBus = alphabets.length > 1;
  const isValue = (choice: string): boolean => alphabets[0].parse(choice) !== undefined;
  if (!negated && isWord(text) && choices.length === 1 && (isBus || (!isValue(text) && /^0[bx]/i.test(text)))) {
    return readWord(text, alphabets, logic, at);
  }
  // A list of values holds for each bit of a bus, so it must not be mistaken for a list of numbers.
  if (isBus && choices.some(isWord) && (negated || choices.every(isWord))) {
    const hint = 'what is known is kept bit by bit: give one number, or single bits, or a pattern such as 0b1?0?';
    const message = `a bus cannot ${negated ? 'exclude a number' : 'take one of several numbers'}`;
    throw new InputError({ message, at, hint });
  }
  if (isBus && !choices.every((choice) => choice === '?' || isValue(choice))) {
    const hint = `write 13, 0xd or 0b1?01, or one of ${listed(alphabets[0].values, 'or')} for every bit`;
    throw new InputError({ message: `${quoted(text)} is not a word for this bus`, at, hint });
  }
  return alphabets.map((alphabet) => {
    const read = (choice: string): Domain =>
      choice === '?' && !isValue(choice) ? alphabet.full : only(readValue(choice, alphabet, at));
    const named = choices.reduce((domain, choice) => domain | read(choice), 0);
    return negated ? alphabet.full & ~named : named;
  });
}
