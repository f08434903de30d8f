import { remember } from '../../base/caches.js';
import { figure, listedBriefly, quoted } from '../../base/words.js';
import { type AssumptionKind, assuming } from '../../source/assumption.js';
import type { Note } from '../../source/diagnostic.js';
import { type Message, worded } from '../../source/message.js';
import type { Place } from '../../source/source.js';

/** One kind of note, worded for all its subjects at once. */
export interface NoteTopic {
  readonly severity: Note['severity'];
  readonly one: (subject: string) => string;
  readonly many: (subjects: string, count: string) => string;
  readonly hint?: Message;
  /** What a verdict then takes for granted, if anything. */
  readonly assumes?: AssumptionKind;
}

/** Gathers notes by topic, so that a thousand undriven nets make one line. */
export class Notes {
  readonly #single = new Map<string, Note>();
  readonly #gathered = new Map<NoteTopic, { at: Place; subjects: Set<string> }>();

  /** Of notes with the same message, only the first is kept. */
  add(note: Note): void {
    remember(this.#single, worded(note.message, 'command'), () => note);
  }

  gather(topic: NoteTopic, subject: string, at: Place): void {
    remember(this.#gathered, topic, () => ({ at, subjects: new Set<string>() })).subjects.add(subject);
  }

  /** Copies all of `other`'s notes, or only the notes that state an assumption. */
  adopt(other: Notes, which: 'all' | 'assumptions'): void {
    for (const note of other.#single.values()) if (which === 'all' || note.assumption) this.add(note);
    for (const [topic, { at, subjects }] of other.#gathered)
      if (which === 'all' || topic.assumes) for (const subject of subjects) this.gather(topic, subject, at);
  }

  all(): Note[] {
    const gathered = [...this.#gathered].map(([{ severity, one, many, hint, assumes }, { at, subjects }]) => {
      const text = listedBriefly([...subjects].map(quoted));
      const message = subjects.size === 1 ? one(text) : many(text, figure(subjects.size));
      return { severity, at, hint, message, assumption: assumes && assuming(assumes, [...subjects]) };
    });
    return [...this.#single.values(), ...gathered];
  }
}
