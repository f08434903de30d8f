import type { Logic } from '../logic/logic.js';

/** What the user may say about how a file is read. */
export interface ReadOptions {
  /** Overrides the file's own choice. */
  readonly logic?: string | Logic;
  readonly top?: string;
}
