// The reader of structural Verilog, with user-defined primitives and simple always blocks. Its stages are its folders:
//
// 1. lexing/ runs the preprocessor over the whole file, and packs the tokens into one array.
// 2. parsing/ finds where each module starts and ends. A body is parsed, a statement at a time, only when the linker
//    needs it, so a library may hold modules that this reader would refuse.
// 3. module/ elaborates a module for one set of parameters: all declarations first, then gates, instances and
//    assignments. expressions/ turns expressions into gates, bit by bit, and plain/ is a fast path around both.
// 4. processes/ infers flip-flops and latches from always blocks, and udp/ turns tables into gates and registers.
//
// Valid Verilog that needs synthesis, such as arithmetic on signals, is refused with a hint to use Yosys.

import type { Source } from '../../source/source.js';
import type { BuildContext, Definition, ParsedFile } from '../linking/definition.js';
import type { ReadOptions } from '../read-options.js';
import { macroOf } from './lexing/macro.js';
import { tokenize } from './lexing/tokenize.js';
import { buildModule } from './module/module.js';
import { escapedWordsOf } from './module/spelling.js';
import { isEmpty, isPortless, type Outline, outlinesOf, usesOf } from './parsing/outline.js';
import { ModuleParser } from './parsing/parse.js';
import type { ModuleSyntax } from './syntax.js';
import { addUdpFunction } from './udp/combinational.js';
import { SequentialPrimitive } from './udp/sequential.js';

/** A reader for the Verilog files of one design, which share their macros. */
export function verilogReader({ define = [], include = [] }: ReadOptions): (source: Source) => ParsedFile {
  const macros = new Map(define.map(macroOf).map((macro) => [macro.name, macro]));
  return (source) => {
    const parser = new ModuleParser(tokenize(source, { macros, folders: include }));
    const definitions = outlinesOf(parser.file).map((outline) =>
      (outline.isPrimitive ? primitiveOf : moduleOf)(outline, parser),
    );
    return { source, definitions };
  };
}

function moduleOf(outline: Outline, parser: ModuleParser): Definition {
  const { name, start, directives } = outline;
  const { tokens, attributes } = parser.file;
  const isMarked = attributes.get(start)?.isBlackBox;
  const declarePorts = (context: BuildContext): void => buildModule(parser.parsePorts(outline), context);
  let syntax: ModuleSyntax | undefined;
  const build = (context: BuildContext): void => {
    syntax ??= parser.parse(outline);
    buildModule(syntax, context, escapedWordsOf(tokens, outline));
  };
  return {
    name: name.text,
    at: name,
    isBlackBox: isMarked || isEmpty(tokens, outline),
    isCell: directives.isCell,
    isPortless: isPortless(tokens, outline),
    uses: () => usesOf(tokens, outline),
    build: isMarked ? declarePorts : build,
    declarePorts,
  };
}

/** What looks like the parameters of a primitive are its delays. */
function primitiveOf(outline: Outline, parser: ModuleParser): Definition {
  const { name } = outline;
  const declarePorts = (context: BuildContext): void =>
    buildModule(parser.parsePorts(outline), { ...context, parameters: [] });
  const common = { name: name.text, at: name, uses: () => [], declarePorts };
  if (!parser.isSequential(outline)) {
    const build = (context: BuildContext): void => {
      const syntax = parser.parse(outline);
      buildModule(syntax, { ...context, parameters: [] });
      addUdpFunction(syntax.table, context);
    };
    return { ...common, build };
  }
  let known: SequentialPrimitive | undefined;
  const primitive = (): SequentialPrimitive => {
    known ??= new SequentialPrimitive(name, parser.parse(outline));
    return known;
  };
  return {
    ...common,
    build: (context) => primitive().build(context),
    inline: (context, use) => primitive().add(context, use),
  };
}
