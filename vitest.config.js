import { defineConfig } from 'vitest/config';

// Time limits only catch hangs. Speed is the business of `npm run bench`.
const shared = { setupFiles: ['test/support/seed.ts'], pool: 'forks' };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          ...shared,
          name: 'unit',
          include: ['test/**/*.test.{ts,tsx}'],
          exclude: ['test/peers/**', 'test/package/**'],
          testTimeout: 120_000,
        },
      },
      { test: { ...shared, name: 'peers', include: ['test/peers/**/*.test.ts'], testTimeout: 600_000 } },
      { test: { name: 'package', include: ['test/package/*.test.ts'], testTimeout: 600_000, hookTimeout: 600_000 } },
    ],
  },
});
