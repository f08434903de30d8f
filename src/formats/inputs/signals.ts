import { counted, listed, quoted } from '../../base/words.js';
import { parseBit } from '../../netlist/buses.js';
import type { NamedSignal, Signal } from '../../netlist/module.js';
import { inCycle, Names } from '../../netlist/naming/names.js';
import { type Netlist, portsOf } from '../../netlist/netlist.js';
import { isUnrolled } from '../../netlist/timeline.js';
import { rolesOf } from '../../netlist/views/unroll/roles.js';
import { InputError } from '../../source/diagnostic.js';
import { sourceOf } from '../../source/files.js';
import { type Message, option, phrase } from '../../source/message.js';
import { didYouMean } from '../../source/near-names.js';
import type { Place, Source } from '../../source/source.js';

/**
 * What a user means by a name: one signal, or the bits of a bus or of a slice such as `a[3:0]`, highest first. Over
 * time, a name with no cycle means the last.
 */
export function readSignals(name: string, netlist: Netlist, at?: Place): NamedSignal[] {
  const { bits, cycles } = readSelection(name, netlist, at);
  if (!isUnrolled(netlist)) return bits;
  const { time } = netlist;
  return (cycles ?? [time.cycles - 1]).flatMap((cycle) => bits.map((bit) => inCycle(bit, cycle, time)));
}

/** Like `readSignals`, for a name that is the whole of an argument. */
export function signalsNamedBy(argument: Source, netlist: Netlist): NamedSignal[] {
  return readSignals(argument.text, netlist, argument.at(0, argument.text.length));
}

/** Some bits, and the cycles that follow their name. Over time, the bits are signals of the netlist as it was read. */
export interface Selection {
  readonly bits: NamedSignal[];
  readonly cycles?: readonly number[];
}

export function readSelection(text: string, netlist: Netlist, at?: Place): Selection {
  const named = isUnrolled(netlist) ? netlist.base : netlist;
  const sign = text.lastIndexOf('@');
  // A signal whose own name has an `@` takes precedence.
  if (sign <= 0 || isKnown(text, named)) return { bits: readBits(text, named, at) };
  const name = unquote(text.slice(0, sign).trimEnd());
  const isTimed = isKnown(name, named) || (isUnrolled(netlist) && /@[\d.]+$/.test(text));
  if (!isTimed) return { bits: readBits(text, named, at) };
  // Escapes in a quoted name would shift the places within it.
  const part = (start: number, end: number): Place | undefined =>
    at?.length === text.length ? at.source.at(at.offset + start, end - start) : at;
  return {
    bits: readBits(name, named, part(0, sign)),
    cycles: readCycles(text.slice(sign + 1), netlist, part(sign, text.length)),
  };
}

/** Whether a netlist has the signal or the bus that a name, with or without cycles, asks for. */
export function knows(netlist: Netlist, text: string): boolean {
  const named = isUnrolled(netlist) ? netlist.base : netlist;
  return isKnown(text, named) || isKnown(unquote(text.replace(/@[^@]*$/, '').trimEnd()), named);
}

export function unquote(name: string): string {
  try {
    return name.startsWith('"') ? JSON.parse(name) : name;
  } catch {
    return name;
  }
}

export const WHERE_SIGNALS_ARE_LISTED: Message = (audience) =>
  audience === 'command' ? 'check --show all lists the signals' : "check's answer lists the signals";

const SLICE = /^(.+)\[(-?\d+)(?::(-?\d+))?\]$/;

function isKnown(name: string, netlist: Netlist): boolean {
  const names = Names.of(netlist);
  return (names.find(name) ?? names.findBus(name) ?? names.findBus(SLICE.exec(name)?.[1] ?? name)) !== undefined;
}

function readBits(name: string, netlist: Netlist, at: Place | undefined): NamedSignal[] {
  const names = Names.of(netlist);
  const signal = names.find(name);
  if (signal !== undefined) return [{ name, signal }];
  const [, bus = name, from, to = from] = SLICE.exec(name) ?? [];
  const whole = names.findBus(name);
  if (whole) return whole;
  const bits = names.findBus(bus);
  if (!bits) throw new InputError({ message: `unknown signal ${quoted(name)}`, at, hint: suggest(name, names) });

  const [first, last] = [from, to].map((end) => bits.findIndex(({ index }) => index === Number(end)));
  if (first < 0 || last < 0) {
    const hint = `its bits are ${bits[0].index} to ${bits[bits.length - 1].index}`;
    throw new InputError({ message: `${quoted(bus)} has no bit ${first < 0 ? from : to}`, at, hint });
  }
  return first <= last ? bits.slice(first, last + 1) : bits.slice(last, first + 1).reverse();
}

function suggest(name: string, names: Names): Message {
  if (name.includes('=')) return 'put a comma between two items';
  const candidates = new Set<string>();
  names.visit((candidate) => candidates.add(candidate).add(parseBit(candidate)?.bus ?? candidate));
  const inner = [...candidates].find((candidate) => candidate.endsWith(`.${name}`));
  if (inner) return `did you mean ${quoted(inner)}?`;
  return didYouMean(name, candidates) ?? WHERE_SIGNALS_ARE_LISTED;
}

/** The cycles that follow a name's `@`: `3`, `0..2` with both ends, `3..` to the last, or `..2` from the first. */
export function readCycles(text: string, netlist: Netlist, at: Place | undefined): number[] {
  const refuse = (message: string, hint: Message): never => {
    throw new InputError({ message, at, hint });
  };
  const [, from, to = from] =
    /^(?=.*\d)(\d*)(?:\s*\.\.\s*(\d*))?$/.exec(text.trim()) ??
    refuse(`${quoted(`@${text}`)} is not a cycle`, 'write q@3, q@0..2 or q@3.., counting from 0');
  const needed = BigInt(Number(from) > Number(to) ? from : to) + 1n;
  if (!isUnrolled(netlist))
    return refuse(
      `${quoted(`@${text}`)} names a cycle, but there is only one instant`,
      phrase`add ${option('cycles', needed)}, or more`,
    );
  const { cycles } = netlist.time;
  if (needed > cycles) {
    const message = `there is no cycle ${needed - 1n}: of ${counted(cycles, 'cycle')}, the last is ${cycles - 1}`;
    refuse(message, phrase`cycles count from 0, so that one needs ${option('cycles', needed)}`);
  }
  const [first, last] = [Number(from), to === '' ? cycles - 1 : Number(to)];
  if (first > last) refuse(`the cycles ${text} run backwards`, `write @${last}..${first}`);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** The signals that a user names as clocks: inputs, or other undriven signals. `none` stands for no signal. */
export function readClocks(sources: readonly Source[], netlist: Netlist): Signal[] {
  const names = Names.of(netlist);
  const free = new Set(rolesOf(netlist).inputs);
  const namesIn = ({ text }: Source): string[] =>
    names.find(text) === undefined ? text.split(',').map((name) => name.trim()) : [text];
  const clocks = sources
    .flatMap((source) => namesIn(source).map((text) => sourceOf(source.name, text)))
    .filter(({ text }) => text !== 'none' || names.find(text) !== undefined)
    .flatMap((source) => {
      const { text } = source;
      const at = source.at(0, text.length);
      return readSignals(text, netlist, at).map(({ name, signal }) => {
        if (free.has(signal) && netlist.alphabets[signal] === netlist.logic.alphabet) return signal;
        const inputs = portsOf(netlist, 'in').map((port) => port.name);
        const hint = `name the input that it comes from${inputs.length > 0 ? `: ${listed(inputs, 'or')}` : ''}`;
        throw new InputError({ message: `${quoted(name)} is not an input, so it cannot be the clock`, at, hint });
      });
    });
  return [...new Set(clocks)];
}
