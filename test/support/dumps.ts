import { Deadline } from '../../src/base/deadline.js';
import { DIGITS } from '../../src/formats/dump/change-log.js';
import { scopesUnder } from '../../src/formats/dump/header.js';
import { readDump } from '../../src/formats/dump/read-dump.js';

/** Reads every variable of a dump. Each goes by its scopes and its reference, with spaces between them. */
export async function readAll(file: string, until = Infinity) {
  const kept = [];
  const pathTo = (scope) => (scope.parent ? [...pathTo(scope.parent), scope.name] : []);
  const dump = await readDump(
    file,
    ({ root }, codes) => {
      for (const scope of scopesUnder(root)) {
        for (const variable of scope.variables) {
          const first = codes.keep(variable);
          if (first !== undefined) kept.push([[...pathTo(scope), variable.reference].join(' '), first, variable.width]);
        }
      }
      return until;
    },
    new Deadline(),
  );
  const digitsAt = (time, first, width) =>
    Array.from({ length: width }, (_, bit) => DIGITS[dump.log.valueAt(first + bit, time)]).join('');
  return { ...dump, valuesAt: (time) => new Map(kept.map(([path, ...bits]) => [path, digitsAt(time, ...bits)])) };
}

/** The same for one time, from a text with one declaration or change on each line, by the standard's own words. */
export function readLiterally(text: string, time: number) {
  const [scopes, variables, values] = [[], [], new Map()];
  const [header, changes] = text.split('$enddefinitions');
  for (const line of header.split('\n')) {
    const words = line.trim().split(/\s+/);
    if (words[0] === '$scope') scopes.push(words[2]);
    if (words[0] === '$upscope') scopes.pop();
    if (words[0] === '$var' && !/real|string|event/.test(words[1]))
      variables.push([[...scopes, ...words.slice(4, -1)].join(' '), words[3], Number(words[2])]);
  }
  for (const line of changes.split('\n')) {
    if (line[0] === '#' && Number(line.slice(1)) > time) break;
    const [, digits, code] = /^b(\S+) (\S+)/i.exec(line) ?? /^([01xzuwlh-])(\S+)/i.exec(line) ?? [];
    if (code) values.set(code, digits.toLowerCase().replace(/[uw-]/g, 'x').replaceAll('l', '0').replaceAll('h', '1'));
  }
  const extended = (digits, width) => digits.padStart(width, digits[0] === '1' ? '0' : digits[0]);
  return new Map(variables.map(([path, code, width]) => [path, extended(values.get(code) ?? 'x', width)]));
}

/**
 * A dump of the scope `tb.dut`, with a timescale of 1 ns. Each wave is a digit for every 10 ns, in which a dot keeps
 * the one before and spaces are ignored, or else its changes as `{ time: digit }`.
 */
export function vcdOf(waves: Record<string, string | Record<number, string>>) {
  const changes = new Map<number, string[]>();
  const variables = Object.entries(waves).map(([name, wave], i) => {
    const code = String.fromCharCode(33 + i);
    const digits = typeof wave === 'string' && [...wave.replaceAll(' ', '')].map((digit, step) => [10 * step, digit]);
    for (const [time, digit] of digits || Object.entries(wave))
      changes.set(Number(time), [...(changes.get(Number(time)) ?? []), ...(digit === '.' ? [] : [digit + code])]);
    return `$var wire 1 ${code} ${name} $end`;
  });
  const steps = [...changes].sort(([a], [b]) => a - b).flatMap(([time, lines]) => [`#${time}`, ...lines]);
  const scopes = ['$scope module tb $end', '$scope module dut $end', ...variables, '$upscope $end', '$upscope $end'];
  return `${['$timescale 1ns $end', ...scopes, '$enddefinitions $end', ...steps].join('\n')}\n`;
}
