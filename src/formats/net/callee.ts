import { counted, listed, quoted } from '../../base/words.js';
import type { Alphabet } from '../../logic/alphabet.js';
import { Gate } from '../../logic/gate.js';
import type { Relation } from '../../logic/relation.js';
import { directionOf, type Module, type Port } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import type { Token } from '../parsing/tokens.js';
import { type Call, firstTokenOf, type NetExpression, type NetReference } from './syntax.js';

/** A column or a port as a caller sees it. */
export interface CalleePort {
  readonly name: string;
  readonly direction: Port['direction'];
  /** One for each bit, highest first. */
  readonly alphabets: readonly Alphabet[];
  readonly isBus: boolean;
}

/** Whatever a circuit can call: a gate, a relation or another circuit. */
export interface Callee {
  readonly target: Relation | Module;
  readonly formals: readonly CalleePort[];
}

export function calleeOf(relation: Relation): Callee {
  const formals = relation.columns.map(({ name, alphabet }, column): CalleePort => {
    return { name, direction: directionOf(relation, column), alphabets: [alphabet], isBus: false };
  });
  return { target: relation, formals };
}

/** The formal for each argument of a call, and then for each of its `results`. Relation form has no results. */
export function formalsFor({ target, formals }: Callee, call: Call, results: number): readonly CalleePort[] {
  const isFoldable = target instanceof Gate && target.inputCount === 2;
  const outputs = formals.filter(({ direction }) => direction === 'out');
  const isDirected = formals.some(({ direction }) => direction !== 'none');
  const name = quoted(call.name.text);
  const refuse = (message: string): never => {
    throw new InputError({ message, at: call.name, hint: usage(call.name.text, formals, isDirected, results) });
  };

  if (results > 0 && isDirected && results !== outputs.length) {
    refuse(`${name} has ${counted(outputs.length, 'output')}, but ${counted(results, 'is', 'are')} taken here`);
  }
  const wanted = formals.length - results;
  const given = call.args.length;
  if (given === wanted) return formals;
  if (isFoldable && given > wanted) return [...new Array<CalleePort>(given - wanted).fill(formals[0]), ...formals];
  if (wanted < 0) refuse(`${name} has ${counted(formals.length, 'pin')}, but ${results} are taken here`);
  const what = results > 0 && isDirected ? 'input' : 'pin';
  return refuse(`${name} takes ${isFoldable ? 'at least ' : ''}${counted(wanted, what)}, but is given ${given}`);
}

function usage(name: string, formals: readonly CalleePort[], isDirected: boolean, results: number): string {
  const names = (some: readonly CalleePort[]): string =>
    some.map((formal) => (formal.isBus ? `${formal.name}[${formal.alphabets.length - 1}:0]` : formal.name)).join(', ');
  const outputs = formals.filter(({ direction }) => direction === 'out');
  const assignment = `${names(outputs)} = ${name}(${names(formals.filter(({ direction }) => direction === 'in'))})`;
  const relationForm = `${name}(${names(formals)})`;
  if (!isDirected || outputs.length === 0) return `write ${relationForm}`;
  return `write ${listed(results > 0 ? [assignment] : [relationForm, assignment], 'or')}`;
}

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
