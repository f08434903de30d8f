import { counted, quoted } from '../../base/words.js';
import { InputError } from '../../source/diagnostic.js';
import type { Token } from '../parsing/tokens.js';
import { type Call, firstTokenOf, type NetExpression, type NetReference } from './syntax.js';

interface FlipFlopPins {
  readonly data: NetExpression;
  readonly initial?: Token;
  /** A nested call has none. */
  readonly output?: NetReference;
}

const USAGE = 'write q = dff(d), or q = dff(d, 0) to give it an initial value';
const QUOTES = "write q = dff(d, 0); a value other than a numeral goes in quotes, as in q = dff(d, 'u')";

/** The parts of a call of `dff`. In relation form, the output is the last argument. */
export function flipFlopPins({ name, args }: Call, targets: readonly NetReference[] | 'nested'): FlipFlopPins {
  const refuse = (message: string, at: Token = name, hint = USAGE): never => {
    throw new InputError({ message, at, hint });
  };
  const isRelationForm = targets !== 'nested' && targets.length === 0;
  const inputs = isRelationForm ? args.slice(0, -1) : args;
  const output = targets === 'nested' ? undefined : isRelationForm ? args.at(-1) : targets[0];
  if (targets !== 'nested' && targets.length > 1)
    refuse(`${quoted(name.text)} has 1 output, but ${targets.length} are taken here`);
  if (inputs.length < 1 || inputs.length > 2)
    refuse(
      `${quoted(name.text)} takes an input and perhaps an initial value, but is given ${counted(inputs.length, 'input')}`,
    );
  const [data, initial] = inputs;
  if (initial && initial.kind !== 'constant')
    return refuse('an initial value must be a constant', firstTokenOf(initial), QUOTES);
  if (output && output.kind !== 'reference')
    return refuse("a flip-flop's output must be a signal", firstTokenOf(output));
  return { data, initial: initial?.value, output };
}
