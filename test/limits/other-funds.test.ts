import { withholdFromNotice } from '../../services/reconciler/duties/limits/withholding/alerts';
import { long } from '../jest/long';
import { at, editStore } from '../service/harness';
import { staffOf } from '../service/instructed-fund';
import { pathsOf } from '../upgrades/stores/answers';
import { holding, limitOf } from './portfolios';
import { DAY, ONE_SECURITY, startWatch } from './watched-fund';

// F1 holds 60,000 of A and 1,000 of B, and F2 holds 47,319 and 23,456. The manager may hold 100,000 of each.
// These are F2's holdings, and the totals, ratios and headrooms that give them away, also after F1 buys 100 of A.
const OTHER_FUNDS_FIGURES = /\b(47,?319|107,?[34]19|7,?[34]19|10\.7[34]19|23,?456|24,?456|2\.4456|75,?544|024456)\b/;
const SHARE = { issueSize: '1000000', floatSize: '1000000' };
const BUY = { security: 'A', side: 'buy', quantity: '100', price: '1' };

let watch;
let users;
let sent;
beforeAll(async () => {
  watch = await startWatch();
  const { admin } = watch;
  const holds = (a, b) =>
    holding([
      ['A', a, 'share', SHARE],
      ['B', b, 'share', SHARE],
    ]);
  const limits = [limitOf('theme-equity', 'manager-security'), { ...ONE_SECURITY, max: '0.05' }];
  await watch.takeOn({ manager: 'M', limits }, holds(60000, 1000));
  await watch.takeOn({ fund: 'F2', manager: 'M', limits: [] }, holds(47319, 23456));
  for (const fund of ['F2', 'F1']) await watch.close(DAY[0], [], { fund });
  users = {
    sender: await admin.addUser('sender', 'manager-operator', ['F1']),
    checker: await admin.addUser('checker', 'manager-operator', ['F1']),
    keeper: await admin.addUser('keeper', 'custodian-operator', ['F1']),
    reader: await admin.addUser('reader', 'read-only', ['F1']),
    both: await admin.addUser('both', 'read-only', ['F1', 'F2']),
  };
  const staff = await staffOf(admin, 'F1', users);
  await staff.authorise();
  sent = await staff.send('P1', '100.00', { purpose: 'investment', trade: BUY, payDate: DAY[0] });
  await staff.ask(users.sender, { kind: 'instruction', instruction: 'P1', action: 'release' });
  await watch.service.setClock(at(DAY[0], '22:00'));
});
afterAll(() => watch.stop());

/** Each GET route of the OpenAPI document, with its blanks filled from what is stored, and each kind of file. */
async function everyPath() {
  const { paths } = await watch.admin.get('/openapi.json');
  const blanks = { fund: 'F1', date: DAY[0], period: '2025-03' };
  const filled = Object.entries(paths).flatMap(([path, { get }]) => {
    if (!get || path === '/v1/stream') return [];
    const valuesOf = (name) =>
      name === 'id' && path.includes('/instructions/')
        ? ['P1']
        : (get.parameters?.find((each) => each.name === name)?.schema.enum ?? [blanks[name] ?? '1']);
    return [...path.matchAll(/\{(\w+)\}/g)].reduce(
      (some, [blank, name]) => some.flatMap((each) => valuesOf(name).map((value) => each.replace(blank, value))),
      [path],
    );
  });
  return [...new Set([...filled, ...(await pathsOf(watch.admin))])];
}

async function leakingPaths(user, paths) {
  const found = [];
  for (const path of paths)
    if (OTHER_FUNDS_FIGURES.test((await user.call('GET', path)).bytes.toString())) found.push(path);
  return found;
}

long(
  "no route gives a user of one fund the other's figures, which a user of both gets",
  async () => {
    const paths = await everyPath();
    expect(await leakingPaths(users.both, paths)).toEqual(
      expect.arrayContaining([
        '/v1/funds/F1/limits',
        '/v1/breaches',
        '/v1/instructions',
        '/v1/funds/F1/instructions/P1/history',
        '/v1/audit',
        `/v1/funds/F1/days/${DAY[0]}/dossier`,
      ]),
    );
    expect([await leakingPaths(users.keeper, paths), await leakingPaths(users.reader, paths)]).toEqual([[], []]);
  },
  60_000,
);

test("the verdict, and the fund's own figures, stay", async () => {
  const [shared, own] = (await users.reader.get('/v1/funds/F1/limits')).results;
  expect([shared.verdict, shared.findings[0]]).toEqual([
    'breach',
    { subject: 'A', state: 'outside', bound: 'max', withheld: true, holdings: [{ name: 'A', quantity: '60000' }] },
  ]);
  expect(own.findings[0].headroom).toBe('-10000.00');
  expect(sent.findings.map(({ message }) => message)).toEqual(
    expect.arrayContaining([expect.stringContaining('(A: figures withheld)'), expect.stringContaining('10100.00')]),
  );
});

test('nor does the answer to a write, or the what-if', async () => {
  const { id } = (await watch.breaches()).find(({ limit }) => limit === 'manager-security');
  const whatIf = (user) => user.post('/v1/funds/F1/what-if', { trades: [BUY] });
  const answers = [
    sent,
    await whatIf(users.reader),
    await users.keeper.post(`/v1/breaches/${id}/notice`, { text: 'Please cure it' }),
    await users.keeper.post('/v1/funds/F1/instructions/P1/suspend', { reason: 'again' }),
  ];
  expect(JSON.stringify(answers)).not.toMatch(OTHER_FUNDS_FIGURES);
  expect(answers[1].verdict).toBe('breach');
  expect((await whatIf(users.both)).limits[0].findings[0].others).toBe('47319');
});

long('an alert has no such figure for any channel, and one that was stored with them loses them', async () => {
  const alerts = await watch.admin.all('/v1/alerts');
  expect(JSON.stringify([alerts, await watch.admin.all('/v1/alert-deliveries')])).not.toMatch(OTHER_FUNDS_FIGURES);
  const withFigures = "replace(conditions, 'figures withheld', '10.7319%, outside by 7319')";
  editStore(watch.service.folder, 'reconciler', `update alerts set conditions = ${withFigures}`);
  const shown = async (user) =>
    (await user.all('/v1/alerts')).filter(({ details }) => OTHER_FUNDS_FIGURES.test(details.join()));
  expect([(await shown(users.both)).length, await shown(users.reader)]).toEqual([2, []]);
  expect(JSON.stringify(await users.reader.all('/v1/alerts'))).toContain('outside by 10000.00');

  const { store } = watch.service.services.find(({ name }) => name === 'reconciler');
  for (const notice of await shown(users.both)) {
    const forChannel = (funds) => withholdFromNotice(store, { funds }, Number(notice.id.split('-')[1]), notice);
    expect(await forChannel('all')).toEqual(notice);
    expect(JSON.stringify(await forChannel(['F1']))).not.toMatch(OTHER_FUNDS_FIGURES);
  }
});

long('a fund that has left the manager is still in the earlier checks, so those stay withheld', async () => {
  const [terms] = (await watch.admin.get('/v1/funds/F2/terms')).versions;
  const { approval } = await watch.admin.put('/v1/funds/F2/terms', { ...terms, manager: 'N' });
  await watch.custodian.post(`/v1/approvals/${approval.id}/approve`, {});
  const paths = [`/v1/funds/F1/days/${DAY[0]}/dossier`];
  expect([await leakingPaths(users.both, paths), await leakingPaths(users.reader, paths)]).toEqual([paths, []]);
});
