import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { checkLayers } from './check-layers';

const scratch = mkdtempSync(join(tmpdir(), 'twinbook-layers-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const R = 'services/reconciler';

/** It keeps every rule, and uses each of the rules' exceptions. */
const CLEAN = {
  'contracts/terms.ts': "import '@sinclair/typebox/errors';",
  'shared/base/digest.ts': "import 'node:crypto'; import '../../contracts/terms';",
  'shared/accounting/date.ts': "// Not Date.now(), nor import 'node:fs'.\nnew Date(0);",
  'shared/accounting/trade-columns/day-records.ts': "import './ints';",
  'shared/accounting/trade-columns/ints.ts': '',
  'shared/formats/read.ts': "import '../accounting/trade-columns/day-records';",
  'shared/platform/http/app.ts': "import 'fastify'; import '../../../package.json'; Date.now();",
  'shared/book/book.ts': "import type { Day } from './day';",
  'shared/book/day.ts': "import './book';",
  'shared/book/day-routes.ts': "import '../platform/http/app'; import './day';",
  'shared/book/book.test.ts': "import '../../services/cli/main';",
  'shared/book/days.fixture.ts': "import '../../services/cli/main';",
  'services/manager-book/service.ts': "import '../../shared/book/book';",
  'services/custodian-book/service.ts': "import '../../shared/book/book';",
  [`${R}/engine/day.ts`]: "import '../../../shared/formats/read';",
  [`${R}/core/store.ts`]: "import 'kysely'; import '../engine/day';",
  [`${R}/core/routes/act.ts`]: "import 'fastify'; import '../store';",
  [`${R}/duties/fees/routes.ts`]: "import 'fastify'; import '../../core/store';",
  [`${R}/duties/limits/check.ts`]: "import '../fees/rates';",
  [`${R}/duties/fees/rates.ts`]: '',
  [`${R}/duties/fees/index.ts`]: "import('./routes.js');",
  [`${R}/duties/index.ts`]: "import './limits/check';",
  [`${R}/pipeline/steps.ts`]: "import '../duties';",
  [`${R}/service.ts`]: "import 'fastify'; import './pipeline/steps';",
  'services/server/start.ts': "import '../reconciler/service'; import '../manager-book/service';",
  'services/cli/replay/replay.ts': "import '../../reconciler/duties/limits/check';",
  'services/cli/main.ts': "import '../server/start'; import('./replay/replay.js');",
  'services/console/page.tsx': "import '../../contracts/terms'; export const Page = () => <p />;",
};

function treeWith(files) {
  const root = mkdtempSync(join(scratch, 'tree-'));
  for (const [file, text] of Object.entries({ ...CLEAN, ...files })) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
  }
  return root;
}

const problemsWith = (files) => checkLayers(treeWith(files));

test('a tree that keeps the rules passes', () => {
  expect(problemsWith({})).toEqual([]);
});

test.each([
  "import { a } from 'X';",
  "import type { A } from 'X';",
  "export { a } from 'X';",
  "export type * from 'X';",
  "import a = require('X');",
  "const load = async () => (await import('X')).a;",
  'const a = require(`X`);',
  "const path = require.resolve('X');",
  "type A = typeof import('X');",
  "declare module 'X' { interface A {} }",
])('an import against the layers is found in %s', (form) => {
  expect(problemsWith({ 'shared/platform/new.ts': form.replace('X', '../accounting/date.js') })).toEqual([
    "shared/platform/new.ts imports '../accounting/date.js': " +
      'the layer shared/platform/** may import only itself, contracts/**, shared/base/**',
  ]);
});

test.each([
  ['contracts/new.ts', '../shared/base/digest', 'may import only'],
  ['shared/accounting/new.ts', '../formats/read', 'may import only'],
  ['shared/book/new.ts', '../../services/manager-book/service', 'may import only'],
  ['services/custodian-book/new.ts', '../manager-book/service', 'may import only'],
  [`${R}/new.ts`, '../manager-book/service', 'may import only'],
  [`${R}/engine/new.ts`, '../../../shared/book/book', 'may import only'],
  [`${R}/core/new.ts`, '../duties', 'may import only'],
  [`${R}/duties/fees/new.ts`, '../../pipeline/steps', 'may import only'],
  [`${R}/pipeline/new.ts`, '../service', 'may import only'],
  ['services/server/new.ts', '../cli/main', 'may import only'],
  ['services/console/new.tsx', '../../shared/base/digest', 'may import only'],
  ['shared/accounting/new.ts', 'node:fs', 'is pure'],
  ['shared/formats/new.ts', 'worker_threads', 'is pure'],
  [`${R}/engine/new.ts`, 'kysely', 'is pure'],
  ['shared/book/new.ts', '../platform/http/app', 'HTTP is for route files'],
  [`${R}/duties/fees/new.ts`, 'fastify', 'HTTP is for route files'],
  [`${R}/duties/fees/new.ts`, '../../core/routes/act', 'HTTP is for route files'],
  [`${R}/core/new.ts`, '../../../shared/book/book', 'only the stored forms'],
  [`${R}/pipeline/new.ts`, '../duties/limits/check', 'a duty is imported only by'],
  ['services/cli/new.ts', '../reconciler/duties/limits/check', 'a duty is imported only by'],
  ['shared/accounting/new.ts', './trade-columns/ints', 'the fast path for trades'],
  ['shared/book/new.ts', './days.fixture', 'only source files'],
  ['shared/book/new.ts', '../../test/rig', 'only source files'],
])('%s may not import %s', (file, specifier, rule) => {
  const problems = problemsWith({ [file]: `import '${specifier}';` });
  expect(problems.find((problem) => problem.startsWith(`${file} imports '${specifier}': `))).toContain(rule);
});

test.each([
  ['shared/accounting/new.ts', 'fetch(address);', 'uses fetch(): the layer shared/accounting/** is pure'],
  ['shared/accounting/new.ts', 'process.env;', 'uses process.env: the layer shared/accounting/** is pure'],
  ['shared/accounting/new.ts', 'const now = Date.now;', 'uses Date.now: the layer shared/accounting/** is pure'],
  [`${R}/engine/new.ts`, 'const today = () => new Date().toISOString();', 'uses new Date()'],
  ['shared/book/new.ts', "import('./' + name);", 'imports a computed name'],
  ['shared/misc/new.ts', '', 'must be in a layer'],
  [`${R}/misc/new.ts`, '', 'must be in a layer'],
])('%s is refused for "%s"', (file, text, message) => {
  expect(problemsWith({ [file]: text })).toEqual([expect.stringContaining(message)]);
});

describe('circles', () => {
  test('folders form one through types alone, at any depth, though no file is on a circle', () => {
    const problems = problemsWith({
      'contracts/a/deep/one.ts': "import type { B } from '../../b/one';",
      'contracts/a/two.ts': '',
      'contracts/b/one.ts': '',
      'contracts/b/two.ts': "import type { C } from '../c/one';",
      'contracts/c/one.ts': "import type { A } from '../a/two';",
    });
    expect(problems).toEqual([
      [
        "contracts/a/deep/one.ts imports '../../b/one': " +
          'no circle between folders (contracts/a -> contracts/b -> contracts/c -> contracts/a)',
        "    contracts/b/two.ts imports '../c/one'",
        "    contracts/c/one.ts imports '../a/two'",
      ].join('\n'),
    ]);
  });

  test("a folder's own files count as one, and the direction with fewer imports is blamed", () => {
    const problems = problemsWith({
      'contracts/a/one.ts': "import '../terms';",
      'contracts/a/two.ts': "import '../terms';",
      'contracts/top.ts': "import './a/one';",
    });
    expect(problems).toEqual([
      expect.stringContaining("top.ts imports './a/one': no circle between folders (contracts/* -> contracts/a ->"),
    ]);
  });

  test('files of one folder may not load each other', () => {
    const problems = problemsWith({
      'contracts/one.ts': "import { type A, b } from './two';",
      'contracts/two.ts': "export * from './one';",
    });
    expect(problems).toEqual([expect.stringContaining("one.ts imports './two': no circle between files")]);
  });
});

test('the command prints the problems, and fails only if there are any', () => {
  const lint = (files) =>
    spawnSync('npm', ['run', '-s', 'lint:layers', '--', treeWith(files)], {
      cwd: join(__dirname, '../..'),
      encoding: 'utf8',
    });
  expect(lint({})).toMatchObject({ status: 0, stderr: '' });
  expect(lint({ 'contracts/new.ts': "import 'node:fs';" })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("contracts/new.ts imports 'node:fs'"),
  });
});
