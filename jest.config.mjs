/** These need more than Node, so each has a command of its own. */
const APART = ['browser', 'cluster', 'install'];

const project = (displayName, options) => ({
  displayName,
  ...options,
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/.cache/'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
});

const allBut = (folders) => ({
  testEnvironment: '<rootDir>/test/jest/environment.cjs',
  setupFiles: ['<rootDir>/test/jest/before-each-file.cjs'],
  testMatch: ['<rootDir>/{contracts,shared,services,test}/**/*.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', ...folders.map((name) => `<rootDir>/test/${name}/`)],
});

export default {
  testTimeout: 60_000,
  testSequencer: '<rootDir>/test/jest/sequencer.cjs',
  projects: [
    // `npm test`. It skips the tests marked `long`, and test/quick runs the service and limits folders for it.
    project('quick', { ...allBut([...APART, 'long', 'service', 'limits']), globals: { IS_QUICK_GATE: true } }),
    // `npm run test:long`. It runs every test in full, each file apart from the others.
    project('core', allBut([...APART, 'quick'])),
    ...APART.map((name) => project(name, { testMatch: [`<rootDir>/test/${name}/**/*.test.ts`] })),
  ],
};
