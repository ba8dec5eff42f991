import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as XLSX from '@e965/xlsx';
import { sql } from 'kysely';
import { payment, takenOn } from '../../services/reconciler/duties/months/months.fixture';
import { verifyReconciler } from '../../services/reconciler/reconciler-upkeep';
import { jsonLines } from '../core/run-books';
import { cash, closed, priced, termsWith } from '../core/small-fund';
import { long } from '../jest/long';
import { twinbook } from './command';
import { at, loadSmallFund, startEmbedded } from './harness';

// Taken on at the close of Thursday 29 May 2025, at 0.1% a day. May's fee is Friday's 1,000.00 and Saturday's 999.00.
// June's working days are the 3rd to the 6th and the 9th, so fees are due by the 5th and statements by the 9th.
const [FRIDAY, MAY] = ['2025-05-30', '/v1/funds/F1/periods/2025-05'];
const june = (day) => `2025-06-${String(day).padStart(2, '0')}`;
const FEES = { fees: { management: '0.365', custody: '0' } };
const monthly = (more = {}) => ({
  statements: { month: { due: { workingDays: 5 }, review: { workingDays: 2 } }, ...more },
});

let service;
afterEach(() => service.stop());
const reconcilerStore = () => service.services.find(({ name }) => name === 'reconciler').store;

async function begin(more, custodian = []) {
  service = await startEmbedded({ nowMs: at(FRIDAY, '16:00') });
  const { admin } = service;
  const terms = termsWith({ ...FEES, ...more });
  await loadSmallFund(admin, [takenOn()], [takenOn(), ...custodian], { terms, days: [FRIDAY] });
  const [maria, carl] = [await admin.addUser('m', 'manager-operator'), await admin.addUser('c', 'custodian-operator')];
  const seen = async () => {
    const { manager, custodian } = await admin.get(MAY);
    return { manager: manager.digest, custodian: custodian.digest };
  };
  return {
    admin,
    terms,
    seen,
    carl,
    submit: async () => maria.call('POST', `${MAY}/submit`, { manager: (await seen()).manager }),
    review: async (verb, note?) => carl.call('POST', `${MAY}/${verb}`, { ...(await seen()), note }),
    async send(events, sides = ['manager', 'custodian']) {
      for (const side of sides) await admin.events(side, events);
    },
    /** The status of May, and the alerts about fees and statements, once those that funds share have gathered. */
    async on(day) {
      await service.setClock(at(june(day), '10:00'));
      await service.advance(31_000);
      const alerts = (await admin.all('/v1/alerts?status=firing')).filter(({ reasons }) =>
        /^(fee|statements)-/.test(reasons[0]),
      );
      return [(await admin.get(MAY)).status, ...alerts.map(({ severity, reasons }) => `${severity} ${reasons}`)];
    },
  };
}

test('a fee alerts when it is short and when it is overdue, until it is accepted or paid', async () => {
  const { admin, send, on, carl } = await begin({ feePayments: { management: { payWithin: { workingDays: 3 } } } });
  const may = async () => (await admin.get('/v1/funds/F1/fees?period=2025-05')).items[0];
  await send([payment(june(3), '1000.00'), closed(june(3))]);
  expect(await on(4)).toEqual(['to-submit', 'warning fee-wrong-payment']);
  const short = await may();
  await send([closed(june(4)), closed(june(5))]);
  expect(await on(5)).toEqual(['to-submit', 'critical fee-overdue']);

  const accept = ({ digest }) => carl.call('POST', '/v1/funds/F1/fees/acceptances', { digest, reason: '=waived' });
  expect([(await accept(short)).body.code, (await accept(await may())).status]).toEqual(['stale', 200]);
  expect([await on(6), (await may()).accepted.by]).toEqual([['to-submit'], 'c']);
  expect(await admin.get('/v1/funds/F1/fees.csv?period=2025-05')).toContain('1999.00,1999.00,1000.00,1000.00,999.00');

  await send([payment(june(6), '9.00'), closed(june(6))]);
  expect(await on(7)).toEqual(['to-submit', 'critical fee-overdue']);
  await send([payment(june(9), '990.00'), closed(june(9))]);
  expect([await on(10), (await may()).status]).toEqual([['to-submit'], 'paid-late']);
});

test('statements are submitted and signed, and a restatement outdates only a sign-off whose figures it changes', async () => {
  const { admin, submit, review, send, on, seen, carl } = await begin(monthly());
  expect(await on(4)).toEqual(['to-submit']);
  expect(await on(5)).toEqual(['to-submit', 'warning statements-due']);
  expect((await review('sign')).body.detail).toMatch(/has not submitted/);
  expect((await submit()).body).toMatchObject({ status: 'submitted', reviewBy: june(9) });
  expect((await review('sign')).body.status).toBe('signed');
  expect(await on(6)).toEqual(['signed']);

  await send([priced({ AAA: '10.00' }, { date: FRIDAY })]);
  expect((await admin.get(`/v1/funds/F1/days/${FRIDAY}`)).bookVersions.manager).toBe(2);
  expect(await on(7)).toEqual(['signed']);

  const before = await seen();
  await send([cash('I1', '5.00', { date: FRIDAY })], ['custodian']);
  expect(await on(8)).toEqual(['out-of-date', 'warning statements-differ,statements-restated']);
  expect((await carl.call('POST', `${MAY}/sign`, before)).body.code).toBe('stale');
  expect((await review('sign')).body.code).toBe('not-agreed');
  await send([cash('I1', '5.00', { date: FRIDAY })], ['manager']);
  expect((await admin.get(MAY)).awaits).toBe('manager');
  await submit();
  const { acts, status } = (await review('sign')).body;
  expect([status, acts.map(({ current }) => current), await on(9)]).toEqual([
    'signed',
    [false, false, true, true],
    ['signed'],
  ]);

  const netAssets = ({ statements }) => statements[0].lines.find(({ id }) => id === 'net-assets').manager[0];
  const then = await admin.get(`${MAY}?figures=${acts[1].figures}`);
  expect([then.status, netAssets(then), netAssets(await admin.get(MAY))]).toEqual([
    'out-of-date',
    '999000.00',
    '999005.00',
  ]);
  const dossier = await admin.get(`${MAY}/dossier`);
  expect([dossier.audit.length, netAssets(dossier.figures[acts[1].figures])]).toEqual([4, '999000.00']);
});

long.each([
  [true, ['manager-prevailed'], ['submitted', 'dissented', 'prevailed']],
  [false, ['dissented', 'critical statements-overdue,statements-differ'], ['submitted', 'dissented']],
])('a dissent that outlasts the deadline, where managerPrevails is %s', async (managerPrevails, standing, kinds) => {
  const { admin, submit, review, on } = await begin(monthly({ managerPrevails }), [
    cash('I', '5.00', { date: FRIDAY }),
  ]);
  expect(await on(3)).toEqual(['to-submit', 'warning statements-differ']);
  await submit();
  expect([(await review('dissent')).status, (await review('dissent', 'Interest is missing')).status]).toEqual([
    400, 200,
  ]);
  expect((await on(9))[0]).toBe('dissented');
  expect(await on(10)).toEqual(standing);
  await on(11);
  expect((await admin.get(MAY)).acts.map(({ kind }) => kind)).toEqual(kinds);
});

long('a late submission gives the custodian its whole time, and its silence is never a sign-off', async () => {
  const { submit, on } = await begin(monthly({ managerPrevails: true }));
  expect(await on(10)).toEqual(['to-submit', 'critical statements-overdue']);
  await submit();
  expect(await on(12)).toEqual(['submitted', 'warning statements-due']);
  expect(await on(13)).toEqual(['manager-prevailed', 'critical statements-overdue']);
});

long('verify finds altered sums and figures, and a step that changes nothing reads no month', async () => {
  const { submit } = await begin({ ...monthly(), instructions: {} });
  await submit();
  const verify = () => verifyReconciler(reconcilerStore());
  const edit = (statement) => reconcilerStore().transaction(({ db }) => sql.raw(statement).execute(db));
  await expect(verify()).resolves.toHaveLength(2);
  await edit("update book_months set body = replace(body, '999000.00', '999001.00')");
  await expect(verify()).rejects.toThrow(/its sums of the manager's F1 2025-05/);
  await edit('delete from book_months');
  await edit('update funds set due_at = 0');
  await service.settle();
  expect(await reconcilerStore().db.selectFrom('book_months').select('month').execute()).toEqual([]);
  await edit('delete from attachments');
  await expect(verify()).rejects.toThrow(/not as they were submitted/);
});

long('a fund without these terms stores and alerts nothing, and files give the statements that it serves', async () => {
  const { admin, on, terms } = await begin({});
  expect(await on(10)).toEqual(['to-submit']);
  expect(await reconcilerStore().db.selectFrom('book_months').selectAll().execute()).toEqual([]);
  expect((await admin.get('/v1/funds/F1/periods')).items.map(({ period }) => period)).toEqual([
    '2025',
    '2025-Q2',
    '2025-H1',
    '2025-05',
  ]);
  const missing = await Promise.all(
    ['2025-04', '2025-13'].map((id) => admin.call('GET', `/v1/funds/F1/periods/${id}`)),
  );
  expect(missing.map(({ status }) => status)).toEqual([404, 400]);

  const [termsFile, events, out] = ['terms.json', 'events.jsonl', 'may.xlsx'].map((name) => join(service.folder, name));
  writeFileSync(termsFile, JSON.stringify(terms));
  writeFileSync(events, jsonLines([takenOn(), closed(FRIDAY)]));
  const files = ['replay', '--terms', termsFile, '--manager', events, '--custodian', events];
  const run = await twinbook([
    ...files,
    '--statements',
    '2025-05',
    '--fees',
    '--json',
    '--out',
    out,
    '--language',
    'zh',
  ]);
  expect(run.status).toBe(0);
  expect(await admin.get(MAY)).toMatchObject(JSON.parse(run.stdout).statements);
  const income = (bytes) => XLSX.utils.sheet_to_json(XLSX.read(bytes).Sheets.利润表, { header: 1 });
  expect(income(readFileSync(out))).toContainEqual(['净利润', -1000, -1000, 0, '核对一致']);
  expect(income((await admin.call('GET', `${MAY}/statements.xlsx?language=zh&book=custodian`)).bytes)).toContainEqual([
    '净利润',
    -1000,
  ]);
  const early = await twinbook([...files, '--statements', '2025-04']);
  expect([early.status, early.stderr]).toEqual([2, expect.stringMatching(/Neither file has a valuation day/)]);
});
