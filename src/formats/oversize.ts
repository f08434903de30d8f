import { figure } from '../base/words.js';
import { MAX_GATES } from '../netlist/limits.js';
import { InputError } from '../source/diagnostic.js';
import { option, phrase } from '../source/message.js';
import type { Source } from '../source/source.js';
import type { Format } from './reader.js';

/**
 * For each format that can be very long: a comment, or else (1) the end of a module, or else (2) a statement that
 * makes at least one gate or instance.
 */
const LANDMARKS: Partial<Record<Format, RegExp>> = {
  bench: /#.*|(?!)()|(=)/g,
  net: /(?:#|\/\/).*|(\})|(=[ \t]*\w+\()/g,
  blif: /#.*|(\.end\b)|(^\.(?:names|subckt|gate|latch)\b)/gim,
  verilog: /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|(\bendmodule\b|`(?:ifn?def|els))|(\)[ \t]*;|\bassign\b)/g,
};

/** No statement is shorter. */
const MIN_STATEMENT = 6;

/** Counting statements is many times faster than reading them, so a module that is far too large is refused at once. */
export function refuseOversize(source: Source, format: Format, limit = MAX_GATES): void {
  const landmarks = LANDMARKS[format];
  if (!landmarks || source.text.length < limit * MIN_STATEMENT) return;
  let count = 0;
  for (const match of source.text.matchAll(landmarks)) {
    if (match[1] !== undefined) count = 0;
    if (match[2] === undefined || ++count <= limit) continue;
    throw new InputError({
      message: `this circuit is too large: here it passes the limit of ${figure(limit)} gates and instances`,
      at: source.at(match.index, match[2].length),
      hint: phrase`analyse a smaller part of the design, in a file of its own or named with ${option('top')}`,
    });
  }
}
