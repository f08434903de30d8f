import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, extname, isAbsolute, join, resolve } from 'node:path';
import type { CadicalModule } from 'cadical-wasm';
import { MORE_MEMORY, OutOfMemoryError } from '../base/memory.js';
import type { Host } from '../source/host.js';
import { DumpBytes } from './dump-bytes.js';
import { withElk } from './elk.js';
import { gunzip, readBytes, SpillFile } from './files.js';
import { synthesise } from './yosys/synthesise.js';

const FRUGAL = '--disable-wasm-trap-handler';

export const NODE_HOST: Host = {
  path: {
    basename,
    dirname,
    extname,
    isAbsolute,
    join,
    resolve,
    canonical: (path) => (existsSync(path) ? realpathSync(path) : resolve(path)),
  },
  readBytes,
  exists: existsSync,
  gunzip,
  openDump: (path) => new DumpBytes(path),
  openSpill: () => new SpillFile(),
  synthesise,
  loadSolver,
  withLayout: withElk,
  // Loaded only here, since an import would slow the start of every run.
  sha256: (text) => process.getBuiltinModule('node:crypto').createHash('sha256').update(text).digest('hex'),
};

async function loadSolver(printErr: (line: string) => void): Promise<CadicalModule> {
  const { createModule } = await import('cadical-wasm');
  const locateFile = (): string => createRequire(import.meta.url).resolve('cadical-wasm/cadical.wasm');
  try {
    return await createModule({ locateFile, printErr });
  } catch (error) {
    if (!/out of memory|allocate/i.test(String(error))) throw error;
    const isFrugal = `${process.execArgv} ${process.env.NODE_OPTIONS}`.includes(FRUGAL);
    const hint = `Node reserves 10 GB of addresses for it: raise \`ulimit -v\`, or set NODE_OPTIONS=${FRUGAL}`;
    throw new OutOfMemoryError('the SAT solver cannot start', isFrugal ? MORE_MEMORY : hint);
  }
}
