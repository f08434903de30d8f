// What the model of a circuit loses of its Verilog, and a testbench needs in order to name its parts.

import type { Signal, VerilogFacts } from '../../../netlist/module.js';
import { isRegister, type Wiring } from '../../linking/nets/wiring.js';
import type { Tokens } from '../../parsing/tokens.js';
import type { Outline } from '../parsing/outline.js';

const BACKSLASH = 92;

/** The escaped words of a module, for its nets, ports and instances alike. The lexer leaves the backslash before each. */
export function escapedWordsOf(tokens: Tokens, { start, end }: Outline): Set<string> {
  const words = new Set<string>();
  for (let index = start; index < end; index++)
    if (tokens.source(index).text.charCodeAt(tokens.offset(index) - 1) === BACKSLASH) words.add(tokens.text(index));
  return words;
}

/** Until a module is assembled, an assignment's two sides are two signals, so each has only its own name. */
export function storesOf({ parts, builder }: Wiring, variables: ReadonlySet<Signal>): VerilogFacts['stores'] {
  const stores = new Map<string, 'variable' | 'net'>();
  if (!parts.kinds.some(isRegister)) return stores;
  const outputs = new Set<Signal>();
  for (let part = 0; part < parts.count; part++) if (isRegister(parts.kind(part))) outputs.add(parts.pins.last(part));
  for (const [entry, signal] of builder.names.values().entries())
    if (outputs.has(signal)) stores.set(builder.names.nameAt(entry), variables.has(signal) ? 'variable' : 'net');
  return stores;
}
