import type { Source } from '../../source/source.js';
import type { Contents, Definition, Site } from '../linking/definition.js';
import { buildModule } from './module.js';
import { outlinesOf, tokenize } from './outline.js';
import { ModuleParser } from './parse.js';
import type { ModuleSyntax } from './syntax.js';
import { addTable } from './udp.js';

/** The modules and primitives of a Verilog file, and of those that it includes. */
export function readVerilog(source: Source): Contents {
  const tokens = tokenize(source);
  const parser = new ModuleParser(tokens);
  const definitions = outlinesOf(tokens).map((outline): Definition => {
    const { name, isPrimitive, isEmpty, uses } = outline;
    let syntax: ModuleSyntax | undefined;
    const build = (site: Site): void => {
      syntax ??= parser.parse(outline);
      // What looks like the parameters of a primitive are its delays.
      buildModule(syntax, isPrimitive ? { ...site, parameters: [] } : site);
      if (isPrimitive) addTable(syntax.table, site);
    };
    const declarePorts = (site: Site): void => buildModule(parser.parsePorts(outline), site);
    return { name: name.text, at: name, isBlackBox: isEmpty && !isPrimitive, uses: () => uses, build, declarePorts };
  });
  return { source, definitions };
}
