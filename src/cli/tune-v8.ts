/** Below this a run is over before the optimiser starts, and loading `node:v8` would only slow it. */
const MEDIUM_FILE_BYTES = 2 ** 14;
const LARGE_FILE_BYTES = 2 ** 23;
/** That of Node 22. A later one may lack a flag, and would say so on standard error. */
const LATEST_KNOWN_V8 = 12;

/** Fits V8, whose defaults suit a long-lived server, to one pass over a netlist of some size. */
export function tuneV8(bytes: number): void {
  if (bytes < MEDIUM_FILE_BYTES) return;
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  // Left to itself, it lets a large heap grow to four times what is in use before it collects.
  if (bytes > LARGE_FILE_BYTES) setFlagsFromString('--heap-growing-percent=50');
  if (Number.parseInt(process.versions.v8, 10) > LATEST_KNOWN_V8) return;
  // With less to inline, a hot loop is optimised while it still has work to do.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  if (bytes > LARGE_FILE_BYTES) setFlagsFromString('--semi-space-growth-factor=1');
}
