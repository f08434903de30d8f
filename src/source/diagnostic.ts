import type { Assumption } from './assumption.js';
import { type Audience, type Message, worded } from './message.js';
import type { Place } from './source.js';

/** Something to tell the user about their input: a fault, a warning or a note. */
export interface Diagnostic {
  readonly message: Message;
  readonly at?: Place;
  /** The other side of a clash. */
  readonly also?: { readonly at: Place; readonly label: string };
  readonly hint?: Message;
}

/** A diagnostic that does not stop the run. */
export interface Note extends Diagnostic {
  readonly severity: 'note' | 'warning';
  /** What a verdict takes for granted because of this, if it could change one. */
  readonly assumption?: Assumption;
}

/** Bad input or bad usage: the user's to mend, never a bug of ours. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** Each fault as plain data. Lines and columns count from 1. */
  readonly faults: readonly { message: string; hint?: string; file?: string; line?: number; column?: number }[];
  // Kept out of sight, since a place holds its whole file, which Node would print with an uncaught error.
  readonly #diagnostics: readonly Diagnostic[];

  /** @internal */
  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics.map((diagnostic) => oneLine(diagnostic, 'library')).join('\n'));
    this.#diagnostics = diagnostics;
    this.faults = diagnostics.map(({ message, hint, at }) => ({
      message: worded(message, 'library'),
      hint: hint && worded(hint, 'library'),
      file: at?.source.name,
      ...at?.source.position(at.offset),
    }));
  }

  /** @internal */
  get diagnostics(): readonly Diagnostic[] {
    return this.#diagnostics;
  }
}

/** A fault after which there is no point in reading on for others. */
export class FatalInputError extends InputError {}

/** A diagnostic as `file:line:column: message (hint)`. */
export function oneLine({ message, at, hint }: Diagnostic, audience: Audience): string {
  const text = worded(hint ? [message, ' (', hint, ')'] : message, audience);
  if (!at) return text;
  const { line, column } = at.source.position(at.offset);
  return `${at.source.name}:${line}:${column}: ${text}`;
}

/** Past this many, further faults are mostly echoes of the first. */
const MAX_FAULTS = 20;

/** Collects faults, so that one run reports several. */
export class InputFaults {
  readonly #found: Diagnostic[] = [];

  get count(): number {
    return this.#found.length;
  }

  add(fault: Diagnostic): void {
    this.#found.push(fault);
    if (this.#found.length >= MAX_FAULTS) this.throwIfAny();
  }

  /** Runs one step of reading. If it throws an `InputError`, keeps the faults and returns nothing. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof FatalInputError || this.#found.length >= MAX_FAULTS)
        throw error;
      for (const fault of error.diagnostics) this.add(fault);
      return undefined;
    }
  }

  /** Throws the faults file by file, each file's in reading order. */
  throwIfAny(): void {
    if (this.#found.length === 0) return;
    const sources = this.#found.map(({ at }) => at?.source);
    const rank = ({ at }: Diagnostic): number => sources.indexOf(at?.source);
    const offset = ({ at }: Diagnostic): number => at?.offset ?? 0;
    throw new InputError(...this.#found.toSorted((a, b) => rank(a) - rank(b) || offset(a) - offset(b)));
  }
}
