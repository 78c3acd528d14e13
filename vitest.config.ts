import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Files share a process, and with it the warm functions of test/support/rig.ts.
const project = (name: string, include: string[], more = {}) => ({
  test: { name, include, isolate: false, testTimeout: 60_000, hookTimeout: 120_000, ...more },
});

/** Each has a script and a CI step of its own, which keeps `npm test` short. */
const APART = {
  browser: ['test/browser/**/*.test.ts'],
  package: ['test/package/*.test.ts'],
  long: [
    'test/{faults,model,client,cli,stores/crash}/*.test.ts',
    'test/api/**/{contentChecks,expiryInput,largeUpload,limits,names,protections,repair,zips}.test.ts',
    'test/api/{admin/check,cleanup/{prune,thumbnails},files/retention,folders/link,requests/requests,sharing/linkEnd,uploads/virusTotal}.test.ts',
    'test/{api/history/{gaps,keep},compatibility/format-{1,3}}.test.ts',
    'test/{local/serve,properties/{batch,routes},stack/umask}.test.ts',
  ],
};

export default defineConfig({
  test: {
    globalSetup: 'test/support/globalSetup.ts',
    // Tests spend much of their time waiting, so no core needs to be kept free.
    maxWorkers: availableParallelism(),
    projects: [
      project('main', ['test/**/*.test.ts'], { exclude: ['test/audit/**', ...Object.values(APART).flat()] }),
      // It judges what the functions did during `main`, so it runs afterwards.
      project('audit', ['test/audit/*.test.ts'], { sequence: { groupOrder: 1 } }),
      ...Object.entries(APART).map(([name, include]) => project(name, include)),
    ],
  },
});
