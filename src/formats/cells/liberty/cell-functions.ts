import { counted, listed, quoted } from '../../../base/words.js';
import { InputError } from '../../../source/diagnostic.js';
import { didYouMean } from '../../../source/near-names.js';
import type { BuildContext } from '../../linking/definition.js';
import type { SourceWord } from '../../parsing/tokens.js';
import { ALWAYS_TRUE, type Formula, NEVER_TRUE, signalFormula } from '../function/formula.js';
import { parseFunction } from '../function/parse.js';
import type { LibertyPin, Member, Pins } from './pins.js';

/** Past this depth, a pin that another pin's function names is read as a signal, and its function is not inlined. */
const MAX_DEPTH = 4;

/** Reads the functions of one cell, in terms of its inputs and its state. */
export class CellFunctions {
  /** The variables of its flip-flops and latches, each with a formula for every bit of its bank. */
  readonly states = new Map<string, Formula[]>();
  readonly #open = new Set<LibertyPin>();

  constructor(
    readonly pins: Pins,
    readonly context: BuildContext,
    /** The node of a state table, which a function may name though no pin stands for it. */
    readonly nodeNamed: (name: SourceWord, member: Member) => Formula | undefined,
  ) {}

  read(text: SourceWord, member: Member): Formula {
    return parseFunction(text, (name) => this.resolve(name, member));
  }

  /** One of a pin's attributes that hold a function, if it has it. */
  of(pin: LibertyPin, attribute: string): Formula | undefined {
    const found = pin.attribute(attribute);
    if (!found) return undefined;
    this.#open.add(pin);
    const formula = this.read(found.value, found.member);
    this.#open.delete(pin);
    return formula;
  }

  resolve(name: SourceWord, member: Member): Formula {
    const { index, width } = member;
    const { pins, context } = this;
    const level = /^[01]$/.test(name.text) ? name.text : pins.supplies.get(name.text)?.level;
    if (level && !(context.readsSupplies && pins.supplies.has(name.text)))
      return level === '1' ? ALWAYS_TRUE : NEVER_TRUE;
    if (level) return signalFormula(context.wiring.net(name.text));

    const bits = this.states.get(name.text) ?? pins.find(name);
    if (!bits) return this.nodeNamed(name, member) ?? this.#unknown(name);
    if (bits.length !== 1 && bits.length !== width) {
      const message = `${quoted(name.text)} has ${counted(bits.length, 'bit')}, but this function is of ${width}`;
      throw new InputError({ message, at: name, hint: 'name one of its bits' });
    }
    const bit = bits[bits.length === 1 ? 0 : index];
    return 'kind' in bit ? bit : this.#valueOf(bit);
  }

  /** An output that a function names is replaced by its own function, so that the prime implicants cover both. */
  #valueOf(pin: LibertyPin): Formula {
    const isPlain =
      ['out', 'internal'].includes(pin.direction) &&
      !['three_state', 'x_function'].some((name) => pin.attribute(name)) &&
      pin.driverTypes.types.length === 0;
    const isInlined = isPlain && !this.#open.has(pin) && this.#open.size < MAX_DEPTH;
    return (isInlined ? this.of(pin, 'function') : undefined) ?? signalFormula(this.context.wiring.net(pin.name));
  }

  #unknown(name: SourceWord): never {
    const names = [...this.pins.bits.keys(), ...this.states.keys()];
    const message = `${quoted(this.context.wiring.builder.name)} has no pin ${quoted(name.text)}`;
    const hint = didYouMean(name.text, names) ?? `its functions can name ${listed(names)}`;
    throw new InputError({ message, at: name, hint });
  }
}
