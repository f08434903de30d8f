import { defineConfig } from 'vitest/config';
import { transpiled } from './test/support/transpiled.js';

// Time limits only catch hangs. Speed is the business of `npm run bench`.
const shared = { setupFiles: ['test/support/setup.ts'], pool: 'forks' };

// Most code under test runs too briefly to repay V8's optimiser. Node 22 has no such flag, and would refuse it.
const LATE_OPTIMISING = process.version.startsWith('v20.') ? ['--interrupt-budget=2000000'] : [];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        plugins: [transpiled],
        test: {
          ...shared,
          name: 'unit',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ['test/peers/**', 'test/package/**'],
          // Files share a process, so that the source is loaded and optimised once.
          isolate: false,
          maxWorkers: 1,
          // Vitest runs projects together only if they have as many workers.
          sequence: { groupOrder: 1 },
          execArgv: LATE_OPTIMISING,
          unstubEnvs: true,
          testTimeout: 120_000,
        },
      },
      { test: { ...shared, name: 'peers', include: ['test/peers/**/*.test.ts'], testTimeout: 600_000 } },
      { test: { name: 'package', include: ['test/package/*.test.ts'], testTimeout: 600_000, hookTimeout: 600_000 } },
    ],
  },
});
