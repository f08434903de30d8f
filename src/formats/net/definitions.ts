import { remember } from '../../base/caches.js';
import { figure, listed, quoted } from '../../base/words.js';
import type { Alphabet } from '../../logic/alphabet.js';
import { builtInLogic, LOGIC_NAMES } from '../../logic/built-in.js';
import type { Logic } from '../../logic/logic.js';
import { MAX_NESTING, SMALLER_PART } from '../../netlist/limits.js';
import { FatalInputError, InputError, type InputFaults } from '../../source/diagnostic.js';
import { option, phrase } from '../../source/message.js';
import { didYouMean } from '../../source/near-names.js';
import type { Token } from '../parsing/tokens.js';
import { type Callee, calleeOf } from './callee.js';
import { CircuitBuilder, type CircuitScope } from './circuit.js';
import { type CircuitSyntax, declared, type FileSyntax, type RelationSyntax } from './syntax.js';
import { buildAlphabet, buildRelation, byName, checkColumns } from './tables.js';

/** The domains, relations and circuits of a file and its imports. A definition is built once, when first needed. */
export class Definitions implements CircuitScope {
  readonly syntax: ReadonlyMap<string, CircuitSyntax | RelationSyntax>;
  readonly #alphabets = new Map<string, Alphabet | undefined>();
  /** A definition with a fault is here as null. */
  readonly #built = new Map<string, Callee | null>();
  readonly #gates = new Map<string, Callee | null>();
  /** The circuits being built, outermost first. */
  readonly #open: string[] = [];

  constructor(
    files: readonly FileSyntax[],
    readonly logic: Logic,
    readonly faults: InputFaults,
  ) {
    this.syntax = byName(declared(files, 'circuit', 'relation'), 'the name', faults);
    for (const [key, { name, rows }] of byName(declared(files, 'domain'), 'the domain', faults)) {
      const values = rows.flatMap((row) => row.tree());
      const alphabet = faults.attempt(() => buildAlphabet(name, values, faults));
      this.#alphabets.set(key, alphabet);
    }
  }

  /** The first call of each definition that a circuit uses. */
  usesOf(circuit: CircuitSyntax): Token[] {
    return [...circuit.calls.values()].filter(({ text }) => this.syntax.has(text));
  }

  /** Builds the definition that `use` names, after the definitions that it uses. Undefined if it has a fault. */
  build(use: Token): Callee | undefined {
    const syntax = this.syntax.get(use.text) as CircuitSyntax | RelationSyntax;
    const attempt = (): Callee | undefined =>
      this.faults.attempt(() => (syntax.kind === 'circuit' ? this.#circuit(syntax, use) : this.#relation(syntax)));
    return remember(this.#built, use.text, () => attempt() ?? null) ?? undefined;
  }

  calleeNamed(name: string): Callee | undefined {
    if (this.syntax.has(name)) return this.#built.get(name) ?? undefined;
    const gateNamed = (): Callee | null => {
      const gate = this.logic.gate(name);
      return gate ? calleeOf(gate) : null;
    };
    return remember(this.#gates, name, gateNamed) ?? undefined;
  }

  isFlipFlop(name: string): boolean {
    return name.toLowerCase() === 'dff' && !this.syntax.has(name) && !this.logic.gate(name);
  }

  unknown(at: Token): InputError {
    if (this.syntax.has(at.text)) return new InputError();
    const gates = this.logic.gates.map(({ name }) => name);
    const elsewhere = LOGIC_NAMES.filter((name) => builtInLogic(name)?.gate(at.text));
    const hint =
      elsewhere.length > 0 && LOGIC_NAMES.includes(this.logic.name)
        ? phrase`${listed(elsewhere)} has it: choose the logic with ${option('logic')}`
        : (didYouMean(at.text, [...this.syntax.keys(), ...gates, 'dff']) ??
          `the gates of ${this.logic.name} are ${listed(gates, 'and', 20)}; a circuit must be defined or imported`);
    return new InputError({ message: `unknown gate ${quoted(at.text)}`, at, hint });
  }

  alphabetNamed(at: Token): Alphabet {
    const alphabet = this.#alphabets.get(at.text);
    if (alphabet) return alphabet;
    if (this.#alphabets.has(at.text)) throw new InputError();
    if (at.text.toLowerCase() === this.logic.name.toLowerCase()) return this.logic.alphabet;
    const hint = didYouMean(at.text, this.#alphabets.keys()) ?? `declare it, as in: domain ${at.text} { a b c }`;
    throw new InputError({ message: `unknown domain ${quoted(at.text)}`, at, hint });
  }

  #relation(syntax: RelationSyntax): Callee {
    checkColumns(syntax.columns, 'column', this.faults);
    const columns = syntax.columns.map(({ name, domain }) => ({
      name: name.text,
      alphabet: domain ? this.alphabetNamed(domain) : this.logic.alphabet,
    }));
    return calleeOf(buildRelation(syntax.name, columns, syntax.rows, this.faults));
  }

  #circuit(syntax: CircuitSyntax, at: Token): Callee {
    if (this.#open.includes(at.text)) {
      const cycle = [...this.#open.slice(this.#open.indexOf(at.text)), at.text];
      const hides = this.logic.gate(at.text) ? `it hides the gate ${at.text}: rename it` : undefined;
      const hint = hides ?? 'a circuit is built from others; for feedback, make a loop of signals instead';
      throw new InputError({ message: `circuit ${quoted(at.text)} contains itself: ${cycle.join(' → ')}`, at, hint });
    }
    if (this.#open.length >= MAX_NESTING) {
      const message = `circuits are nested deeper than the limit of ${figure(MAX_NESTING)} levels`;
      throw new FatalInputError({
        message,
        at,
        hint: phrase`analyse ${SMALLER_PART}`,
      });
    }
    this.#open.push(at.text);
    const parts = this.usesOf(syntax).map((use) => this.build(use));
    this.#open.pop();
    const callee = new CircuitBuilder(syntax, this).build();
    // A circuit with a faulty part was built only to find its own faults.
    if (parts.includes(undefined)) throw new InputError();
    return callee;
  }
}
