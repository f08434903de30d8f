import { counted, listed, quoted } from '../../base/words.js';
import type { Alphabet } from '../../logic/alphabet.js';
import { Gate } from '../../logic/gate.js';
import type { Relation } from '../../logic/relation.js';
import { directionOf, type Module, type Port } from '../../netlist/module.js';
import { InputError } from '../../source/diagnostic.js';
import type { Call } from './syntax.js';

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

/** The formal for each argument of a call and then each of its `results`. In relation form there are none of those. */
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
