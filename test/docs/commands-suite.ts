import { execFile } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { scripts } from '../../package.json';
import { ADMIN, scratchFolder, startEmbedded } from '../service/harness';
import { VALUATION, workbook } from '../statements/samples';
import { loadProgram } from '../upgrades/interface/surface';
import { blocksOf, example, PAGES, ROOT, read, SPANS } from './pages';

/** A line that one of these finds is not run. Its flags, or its npm script, are still checked. */
const NOT_RUN: [RegExp, string][] = [
  [/^npm (start|test|run)\b/, 'it builds over the files that this test uses; .ci/run runs each suite'],
  [/^npm (pack|install)\b/, 'test/install installs in both ways'],
  [/twinbook serve --data|\/readyz/, "it takes a fixed port; this test's own service stands in"],
  [/twinbook demo .*--serve/, 'it runs until it is stopped; test/browser serves the demo'],
  [/--out year$|--terms year\//, 'a year takes long; test/long/preset-years.test.ts generates and replays them'],
  [/twinbook serve --service/, 'it needs Kafka and PostgreSQL; test/cluster runs it'],
  [/twinbook (verify|backup|restore|dossier) /, 'test/service/upkeep.test.ts runs it, and a second time is slow'],
  [/^(\S+=… )?twinbook (read|compare|send) /, "likewise, in the command's own test in services/cli"],
  [/^apt-get /, 'it changes the machine; .ci/run installs the same'],
  [/^(docker|kubectl) |> \.env$/, 'it needs a container engine; test/cluster/deploy.test.ts checks the files'],
];

const linesOf = (page) =>
  blocksOf(page)
    .filter(({ language }) => language === 'sh')
    .flatMap(({ text }) => text.replaceAll('\\\n', ' ').split('\n'))
    .map((line) => line.replace(/ +# .*/, ''))
    .filter(Boolean);
const isRun = (line) => !NOT_RUN.some(([pattern]) => pattern.test(line));

const TABLE = `估值日期:2025-03-04
科目代码,科目名称,数量,成本,市价,市值
1002,银行存款,,1000000.00,,1000000.00
资产类合计,,,,,1000000.00
负债类合计,,,,,0.00
基金资产净值,,,,,1000000.00
基金资产净值:A类,,,,,1000000.00
实收资本,,1000000.00,,,
实收资本:A类,,1000000.00,,,
基金单位净值,1.0000,,,,
`;

/** What the pages take the reader to have. The fund is that of the pages on terms and events. */
const files = () => ({
  'terms.yaml': example('terms', 'yaml'),
  'manager.jsonl': example('events', 'jsonl'),
  'custodian.jsonl': example('events', 'jsonl'),
  'register.csv': 'name,account,class,units\nExample Ltd,001,A,1000000.00\n',
  'table.xls': TABLE,
  'manager.xls': workbook({ 估值表: VALUATION }, 'xls'),
  'custodian.xlsx': workbook({ 估值表: VALUATION }),
});

// With no PATH, a program that is not defined here fails. `curl` only notes its words, and the test then makes the call.
const PRELUDE = `set -e; PATH=
twinbook() { "$NODE" "$MAIN" "$@" || [[ $? = 1 && $1 =~ ^(replay|compare)$ ]]; }
npx() { "$@"; }
openssl() { echo "$TWINBOOK_ADMIN_TOKEN"; }
curl() { printf '%s\\0' "$@" >> requests; echo >> requests; }
${/^api\(\).*/m.exec(read('docs/api.md'))[0]}`;

const folder = scratchFolder();
let service;
beforeAll(async () => {
  for (const [name, content] of Object.entries(files())) writeFileSync(join(folder, name), content);
  service = await startEmbedded({ nowMs: Date.now() });
  await service.admin.put('/v1/funds/F1/terms', example('terms', 'yaml'));
  for (const side of ['manager', 'custodian']) await service.admin.events(side, [example('events', 'jsonl')]);
});
afterAll(async () => {
  await service.stop();
  rmSync(folder, { recursive: true });
});

async function request(words) {
  const headers = { 'content-type': undefined };
  let [method, path, body] = [];
  while (words.length > 0) {
    const word = words.shift();
    if (word === '-X') method = words.shift();
    else if (word === '-H') {
      const [name, value] = words.shift().split(': ');
      headers[name.toLowerCase()] = value;
    } else if (word === '-d' || word === '--data-binary') {
      body = words[0].startsWith('@') ? readFileSync(join(folder, words.shift().slice(1))) : words.shift();
      headers['content-type'] ??= 'application/x-www-form-urlencoded';
    } else if (word !== '-sS') path = word.replace('http://127.0.0.1:8080', '');
  }
  if (!body) delete headers['content-type'];
  const answer = await service.admin.as('').call(method ?? (body ? 'POST' : 'GET'), path, body, headers);
  expect([path, answer.status, answer.body.detail, answer.body.refused ?? 0]).toEqual([path, 200, undefined, 0]);
}

const withCommands = PAGES.filter((page) => linesOf(page).some(isRun));

test.each(withCommands)('the commands of %s run', async (page) => {
  const script = linesOf(page).filter(isRun).join('\n');
  const MAIN = join(ROOT, 'dist/services/cli/main.js');
  const env = { PATH: process.env.PATH, NODE: process.execPath, MAIN, TWINBOOK_ADMIN_TOKEN: ADMIN };
  writeFileSync(join(folder, 'requests'), '');
  await promisify(execFile)('bash', ['--norc', '-c', `${PRELUDE}\n${script}`], { cwd: folder, env });
  const requests = readFileSync(join(folder, 'requests'), 'utf8').split('\0\n').slice(0, -1);
  for (const words of requests) await request(words.split('\0'));
});

describe('what is not run', () => {
  const lines = PAGES.flatMap(linesOf).filter((line) => !isRun(line));
  const texts = [...lines, ...SPANS.map(({ text }) => text)];

  test.each(NOT_RUN)('%s is on a page', (pattern) => expect(lines.some((line) => pattern.test(line))).toBe(true));

  test('names scripts and files that exist', () => {
    const named = (pattern) => texts.flatMap((text) => pattern.exec(text)?.[1] ?? []);
    expect(named(/^npm run ([\w:-]+)/).filter((name) => !(name in scripts))).toEqual([]);
    const paths = named(/(?:^| )((?:contracts|deploy|services|shared|test)\/[\w./-]*)(?: |$)/);
    expect(paths.filter((path) => !['', '.test.ts'].some((end) => existsSync(join(ROOT, path + end))))).toEqual([]);
  });

  test('names commands, flags and choices that exist', () => {
    const program = loadProgram();
    const inner = (command, word) => command.commands.find((each) => each.name() === word);
    const isKnown = (command, [word, ...rest]) => {
      if (word === undefined) return true;
      if (command.commands.length > 0 && !word.startsWith('-'))
        return inner(command, word) !== undefined && isKnown(inner(command, word), rest);
      const option = command.options.find(({ long }) => long === word);
      const chosen = !option?.argChoices || !/^[a-z]/.test(rest[0] ?? '') || option.argChoices.includes(rest[0]);
      return (option ? chosen : !word.startsWith('--')) && isKnown(command, rest);
    };
    const commands = texts.flatMap((text) => {
      const words = (/^(?:\w+=\S+ |npx )*twinbook (.*)/.exec(text)?.[1] ?? text).split(/ +/);
      return words.join(' ') !== text || inner(program, words[0]) ? [words] : [];
    });
    expect(commands.length).toBeGreaterThan(20);
    expect(commands.filter((words) => !isKnown(program, words))).toEqual([]);
  });
});
