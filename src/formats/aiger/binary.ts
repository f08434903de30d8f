import { latin1 } from '../../base/bytes.js';
import { checkpoint } from '../../base/deadline.js';
import { figure } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import { decodeEightBit, type FileContent, sourceOf } from '../../source/files.js';
import type { Source } from '../../source/source.js';
import { readHeader } from './graph.js';

const NEWLINE = 10;
const CARRIAGE_RETURN = 13;
const COMMENTS = /^c(?!\d+ )/m;

export function isBinaryAiger({ bytes }: FileContent): boolean {
  return /^aig[ \t]+\d/.test(String.fromCharCode(...bytes.subarray(0, 16)));
}

/** A binary AIGER file as the ASCII file that it stands for, which gives every gate a line to be shown at. */
export function asciiFormOf({ name, bytes, directory }: FileContent): Source {
  const headerEnd = bytes.includes(NEWLINE) ? bytes.indexOf(NEWLINE) : bytes.length;
  const head = sourceOf(name, latin1(bytes, 0, Math.min(headerEnd, 200)));
  const header = readHeader(head, 0, bytes.length - headerEnd - 1);
  let next = headerEnd + 1;

  const refuse = (message: string): never => {
    const hint = 'the file may have been cut short, or copied as text, which changes its line ends';
    throw new InputError({ message, at: head.at(0, head.text.length), hint });
  };
  const line = (): string => {
    const end = bytes.indexOf(NEWLINE, next);
    const text = latin1(bytes, next, end < 0 ? undefined : end);
    if (!/^[\d ]+$/.test(text)) refuse(`expected a line of numbers at byte ${figure(next)}`);
    next += text.length + 1;
    return text;
  };
  /** Seven bits a byte, the lowest first. The top bit says that more follow. */
  const delta = (most: number): number => {
    let value = 0;
    for (let scale = 1; scale < 2 ** 35; scale *= 128) {
      if (next >= bytes.length) refuse('the file ends inside its AND gates');
      const byte = bytes[next++];
      value += (byte & 127) * scale;
      if (byte < 128 && value <= most) return value;
      if (byte < 128) break;
    }
    return refuse(`the AND gate at byte ${figure(next - 1)} has an input that cannot exist`);
  };

  if (bytes[headerEnd - 1] === CARRIAGE_RETURN) refuse('this binary file has the line ends of a text');
  const lines = [head.text.replace('aig', 'aag')];
  let literal = 2;
  for (let i = 0; i < header.inputs; i++, literal += 2) lines.push(String(literal));
  for (let i = 0; i < header.latches; i++, literal += 2) lines.push(`${literal} ${line()}`);
  for (let i = 0; i < header.outputs + header.bad + header.constraints; i++) lines.push(line());
  let liveness = header.fairness;
  for (let i = 0; i < header.justice; i++) {
    const size = line();
    lines.push(size);
    liveness += Number.parseInt(size, 10) || 0;
  }
  for (let i = 0; i < liveness; i++) lines.push(line());
  for (let i = 0; i < header.ands; i++, literal += 2) {
    checkpoint();
    const first = literal - delta(literal);
    if (first === literal) refuse(`the AND gate at byte ${figure(next - 1)} reads itself`);
    lines.push(`${literal} ${first} ${first - delta(first)}`);
  }
  // ABC keeps binary data among the comments.
  const [symbols] = decodeEightBit(bytes.subarray(next)).split(COMMENTS, 1);
  return sourceOf(name, `${lines.join('\n')}\n${symbols}`, directory);
}
