import type { Source } from '../../source/source.js';
import type { Contents, Definition, Site } from '../linking/definition.js';
import type { ReadOptions } from '../read-options.js';
import { macroOf } from './lexing/macro.js';
import { tokenize } from './lexing/tokenize.js';
import { buildModule } from './module/module.js';
import { isEmpty, isPortless, type Outline, outlinesOf, usesOf } from './parsing/outline.js';
import { ModuleParser } from './parsing/parse.js';
import type { ModuleSyntax } from './syntax.js';
import { addUdpFunction } from './udp/combinational.js';
import { SequentialPrimitive } from './udp/sequential.js';

/** Reads the Verilog files of one design, in turn: their modules and primitives, and those of the files that they include. */
export function verilogReader({ define = [], include = [] }: ReadOptions): (source: Source) => Contents {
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
  const declarePorts = (site: Site): void => buildModule(parser.parsePorts(outline), site);
  let syntax: ModuleSyntax | undefined;
  const build = (site: Site): void => {
    syntax ??= parser.parse(outline);
    buildModule(syntax, site);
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
  const declarePorts = (site: Site): void => buildModule(parser.parsePorts(outline), { ...site, parameters: [] });
  const common = { name: name.text, at: name, uses: () => [], declarePorts };
  if (!parser.isSequential(outline)) {
    const build = (site: Site): void => {
      const syntax = parser.parse(outline);
      buildModule(syntax, { ...site, parameters: [] });
      addUdpFunction(syntax.table, site);
    };
    return { ...common, build };
  }
  let known: SequentialPrimitive | undefined;
  const primitive = (): SequentialPrimitive => {
    known ??= new SequentialPrimitive(name, parser.parse(outline));
    return known;
  };
  return { ...common, build: (site) => primitive().build(site), inline: (site, use) => primitive().add(site, use) };
}
