import { closeSync } from 'node:fs';

const ALARM = 'circuit.alarm';
/** Longer delays overflow a timer. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** The inspector is the one way by which a thread can have code run on a main thread that is busy. */
const WATCHER = `
  const session = new (require('node:inspector').Session)();
  const ring = () => {
    session.connectToMainThread();
    session.post('Runtime.evaluate', { expression: "globalThis[Symbol.for('${ALARM}')]()" });
    session.disconnect();
  };
  setTimeout(() => {
    ring();
    setInterval(ring, 100);
  }, require('node:worker_threads').workerData - Date.now());
`;

/** Ends the process from within an alarm. Node would say that it waits for a debugger, which is only the watcher. */
export function exitFromAlarm(code: number): never {
  closeSync(2);
  process.exit(code);
}

/** For work that must not be cut short from here on. */
export function cancelAlarm(): void {
  Object.assign(globalThis, { [Symbol.for(ALARM)]: () => {} });
}

/** Calls `alarm` after some time, and then again and again, in the middle of whatever the process is doing. */
export function setAlarm(milliseconds: number, alarm: () => void): void {
  if (milliseconds > MAX_DELAY_MS || !process.features.inspector) return;
  Object.assign(globalThis, { [Symbol.for(ALARM)]: alarm });
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const watcher = new Worker(WATCHER, {
    eval: true,
    workerData: Date.now() + milliseconds,
    // Its own streams, which leaves ours untouched, and few addresses, of which `ulimit -v` may allow no more.
    stdout: true,
    stderr: true,
    resourceLimits: { codeRangeSizeMb: 4 },
  });
  // Without it, the work still ends at its next look at the clock.
  watcher.on('error', () => {}).unref();
}
