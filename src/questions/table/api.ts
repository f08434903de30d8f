import type { EnvelopeAnswer } from '../../render/answer.js';

export interface TableRows {
  columns: string[];
  rows: string[][];
}

export interface TableAnswer extends TableRows, EnvelopeAnswer {}
