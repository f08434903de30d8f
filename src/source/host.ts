// The core computes, and nothing else. Whatever needs the machine (files, gzip, Yosys, WebAssembly, threads) it asks of
// the host. A program runs on one platform, so its entry point sets the host once: `node/host.ts` is Node's.

import type { ElkNode } from 'elkjs';
import type { Deadline } from '../base/deadline.js';
import type { Place, Source } from './source.js';

export interface Host {
  readonly path: Paths;
  /** A file's bytes, or standard input's for `-`. Nothing if there are more than `limit`. `at` is who asked for it. */
  readBytes(path: string, limit: number, at?: Place): Uint8Array | undefined;
  exists(path: string): boolean;
  /** What the gzipped file `name` holds, or nothing if that is more than `limit` bytes. */
  gunzip(name: string, bytes: Uint8Array, limit: number): Uint8Array | undefined;
  openDump(path: string): DumpStream;
  openSpill(): Spill;
  /** Has Yosys turn a design into gates. */
  synthesise(job: SynthesisJob): Synthesised;
  /** CaDiCaL's WebAssembly module. `printErr` hears what the solver says before it aborts. */
  loadSolver(printErr: (line: string) => void): Promise<import('cadical-wasm').CadicalModule>;
  /** Lends `work` the Eclipse Layout Kernel, and stops that when the deadline passes. */
  withLayout<T>(deadline: Deadline, work: (layOut: LayOut) => Promise<T>): Promise<T>;
  sha256(text: string): string;
}

/** As in `node:path`. */
interface Paths {
  basename(path: string, ending?: string): string;
  dirname(path: string): string;
  extname(path: string): string;
  isAbsolute(path: string): boolean;
  join(...parts: string[]): string;
  resolve(path: string): string;
  /** The one path of a file that may have several, through links. */
  canonical(path: string): string;
}

/** A dump's text, whether the file is VCD, gzipped VCD or FST. */
export interface DumpStream {
  /** A chunk is valid only until the next is asked for. */
  chunks(): AsyncIterable<Uint8Array>;
  /** How much of the file has been read, from 0 to 1, where that can be told. */
  readonly share: number | undefined;
  /** Whether a compressed stream broke off before its end. */
  readonly isCutOff: boolean;
}

/** Storage outside memory for records, each of a few arrays. Records are numbered as they are written. */
export interface Spill {
  write(arrays: readonly ArrayBufferView[]): void;
  read(record: number): ArrayBuffer[];
  close(): void;
}

export interface SynthesisJob {
  readonly main: Source;
  readonly format: 'verilog' | 'blif' | 'yosys';
  /** The Verilog libraries that Yosys is to read too. */
  readonly libraries: readonly Source[];
  readonly top?: string;
  readonly blackBoxes?: readonly string[];
  readonly define?: readonly string[];
  readonly include?: readonly string[];
  readonly deadline?: Deadline;
}

/** The attribute of each net that an always block assigns itself, and not through another name. */
export const VARIABLE_MARK = 'circuit_variable';

export interface Synthesised {
  /** The gates, in Yosys's JSON. */
  readonly json: Source;
  /** The place in the user's files that a `src` attribute of that JSON names. */
  locate(src: string): Place | undefined;
}

export type LayOut = (graph: ElkNode) => Promise<ElkNode>;

let current: Host | undefined;

export function setHost(platform: Host): void {
  current = platform;
}

export function host(): Host {
  if (!current) throw new Error('the entry point has not called setHost');
  return current;
}
