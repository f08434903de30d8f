import { oneOf } from '../formats/choices.js';
import { type Caller, LIBRARY } from '../query/caller.js';
import type { AtpgAnswer, FaultAnswer, GradeAnswer } from '../questions/atpg/api.js';
import { generateTests as generate } from '../questions/atpg/coverage.js';
import { findFault } from '../questions/atpg/faults/fault-names.js';
import { grade } from '../questions/atpg/grade.js';
import { atpgAnswer, faultAnswer, gradeAnswer } from '../questions/atpg/json.js';
import { testFault } from '../questions/atpg/one-fault/one-fault.js';
import { patternsIn, placesIn } from '../questions/atpg/patterns/columns.js';
import { readPatterns } from '../questions/atpg/patterns/read-patterns.js';
import { testFile } from '../questions/atpg/patterns/test-file.js';
import { testbench } from '../questions/atpg/patterns/testbench.js';
import { vectorsOf } from '../questions/atpg/patterns/vectors.js';
import { scanCircuitOf } from '../questions/atpg/scan-circuit.js';
import { decode, sourceOf } from '../source/decode.js';
import { InputError } from '../source/diagnostic.js';
import type { Source } from '../source/source.js';
import { type Circuit, netlistIn } from './circuit.js';
import type { WorkOptions } from './options.js';

/** Test patterns, as any answer of `atpg` has them. Without names, the columns go by position. */
export interface PatternSet {
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
  readonly patterns: readonly { readonly in: string; readonly out?: string }[];
}

export interface AtpgOptions extends WorkOptions {
  /** Generate nothing, but grade these patterns, or those in the file at this path. */
  readonly grade?: string | PatternSet;
  /** One fault, such as `n7/0`: its test, or why there is none. */
  readonly fault?: string;
}

/** A test for every stuck-at fault, or the reason that there is none. */
export function atpg(circuit: Circuit, options: AtpgOptions & { readonly fault: string }): Promise<FaultAnswer>;
export function atpg(
  circuit: Circuit,
  options: AtpgOptions & { readonly grade: string | PatternSet },
): Promise<GradeAnswer>;
export function atpg(circuit: Circuit, options?: WorkOptions): Promise<AtpgAnswer>;
export async function atpg(
  circuit: Circuit,
  options: AtpgOptions = {},
): Promise<AtpgAnswer | GradeAnswer | FaultAnswer> {
  requireOneQuestion(options, LIBRARY);
  const deadline = LIBRARY.deadline(options);
  const scan = scanCircuitOf(netlistIn(circuit, { needsZ: true }));
  if (options.fault !== undefined)
    return faultAnswer(await testFault(scan, findFault(scan, sourceOf('fault', options.fault)), deadline));
  if (options.grade === undefined) return atpgAnswer(await generate(scan, deadline));
  const source =
    typeof options.grade === 'string' ? decode(LIBRARY.open(options.grade)) : asSource('grade', options.grade);
  return gradeAnswer(await grade(scan, readPatterns(source), deadline));
}

/** Patterns as the text of Atalanta's `.test` file, or of a Verilog testbench, with the outputs of the good circuit. */
export function formatPatterns(circuit: Circuit, patterns: PatternSet, format: 'test' | 'verilog'): string {
  const write = { test: testFile, verilog: testbench }[oneOf(['test', 'verilog'] as const)(format, 'format')];
  const scan = scanCircuitOf(netlistIn(circuit, { needsZ: true }));
  const file = readPatterns(asSource('patterns', patterns));
  return write(scan, vectorsOf(scan, patternsIn(file, placesIn(file, scan), scan)));
}

/** @internal */
export function requireOneQuestion({ fault, grade }: AtpgOptions, { spell }: Caller): void {
  if (fault === undefined || grade === undefined) return;
  throw new InputError({
    message: `${spell('fault')} and ${spell('grade')} ask different questions`,
    hint: `to see which pattern detects a fault, use ${spell('grade')} alone`,
  });
}

/** A pattern to a line, so that an error's line finds it. */
function asSource(name: string, { inputs, outputs, patterns }: PatternSet): Source {
  const rows = Array.isArray(patterns) ? patterns.map((pattern) => ({ in: pattern?.in, out: pattern?.out })) : patterns;
  return sourceOf(name, JSON.stringify({ inputs, outputs, patterns: rows }).replaceAll('},{"in"', '},\n{"in"'));
}
