/** These need more than Node, so each has a command of its own. */
const APART = ['browser', 'cluster', 'install'];

const project = (displayName, files) => ({
  displayName,
  ...files,
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/.cache/'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
});

export default {
  testTimeout: 60_000,
  projects: [
    project('core', {
      testMatch: ['<rootDir>/{contracts,shared,services,test}/**/*.test.ts'],
      testPathIgnorePatterns: ['/node_modules/', ...APART.map((name) => `<rootDir>/test/${name}/`)],
    }),
    ...APART.map((name) => project(name, { testMatch: [`<rootDir>/test/${name}/**/*.test.ts`] })),
  ],
};
