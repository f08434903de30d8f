import type { Token } from '../../parsing/tokens.js';
import type { NumberLiteral } from '../syntax.js';
import { lexVerilog } from './lex.js';
import { argumentsFrom } from './macro.js';

/** What the attributes before a statement say that has a bearing on the circuit. */
export interface Attributes {
  /** The initial value of the registers that drive the declared nets. */
  readonly init?: NumberLiteral;
  readonly isBlackBox?: boolean;
}

const MAY_MATTER = /init|black_?box/;

export function readAttributes({ text, source, offset, length }: Token): Attributes | undefined {
  if (!MAY_MATTER.test(text)) return undefined;
  const next = lexVerilog(source, offset + 2, offset + length - 2);
  const closing = { type: 'rparen', text: ')', source, offset, length };
  let attributes: Attributes | undefined;
  for (const [name, , ...value] of argumentsFrom(() => next() ?? closing) ?? []) {
    const digits = value.at(-1);
    if (
      name?.text === 'init' &&
      digits &&
      value.length <= 2 &&
      value.every(({ type }) => type === 'number' || type === 'based')
    )
      attributes = { ...attributes, init: { kind: 'number', size: value.at(-2), digits } };
    if (/^(?:syn_)?black_?box$/.test(name?.text ?? ''))
      attributes = { ...attributes, isBlackBox: !/^(?:(?:'s?\w)?0+|"(?:false|no)")$/i.test(digits?.text ?? '') };
  }
  return attributes;
}
