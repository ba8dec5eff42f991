import { dayDossier } from '../../services/reconciler/core/record/dossier';
import { DUTIES } from '../../services/reconciler/duties';
import { verifyLimits } from '../../services/reconciler/duties/limits/verify';
import { buy, cancelled, priced, sell } from '../core/small-fund';
import { long } from '../jest/long';
import { at, editStore } from '../service/harness';
import { DAY, ONE_SECURITY, startWatch } from './watched-fund';

let watch;
beforeEach(async () => {
  watch = await startWatch();
});
afterEach(() => watch.stop());

const store = () => watch.service.services.find(({ name }) => name === 'reconciler').store;

/** AAA rises to 11.00: 110,000 of 1,010,000 is 10.89%, and 9,000 over the 101,000 allowed. */
async function risePastTheLimit(more = {}) {
  await watch.takeOn(more);
  const rise = priced({ AAA: '11.00' });
  await watch.close(DAY[0], [rise]);
  const [breach] = await watch.breaches();
  return { ...breach, rise };
}

long('a passive breach is noticed, answered, and cured on day 10', async () => {
  const { id, ...breach } = await risePastTheLimit();
  expect(breach).toMatchObject({ status: 'open', cause: 'passive', since: DAY[0], cureBy: DAY[10], age: 0 });
  expect(breach.finding).toMatchObject({
    subject: 'AAA',
    ratio: '0.108911',
    headroom: '-9000.00',
    holdings: [{ name: 'AAA', quantity: '10000', amount: '110000.00' }],
  });
  expect((await watch.manager.call('POST', `/v1/breaches/${id}/reply`, { text: 'Early' })).status).toBe(409);
  expect(await watch.custodian.post(`/v1/breaches/${id}/notice`, { text: 'Please cure it' })).toMatchObject({
    replyBy: DAY[1],
  });
  await watch.close(DAY[1]);
  await watch.manager.post(`/v1/breaches/${id}/reply`, { text: 'We will sell' });
  for (const date of DAY.slice(2, 10)) await watch.close(date);
  expect(await watch.breach(id)).toMatchObject({ status: 'open', age: 9, repliedOn: DAY[1] });

  await watch.close(DAY[10], [sell('S1', 1000, '11.00', { settleDate: DAY[11] })]);
  await watch.close(DAY[11]);
  expect(await watch.breach(id)).toMatchObject({ status: 'cured', endedOn: DAY[10], age: 10 });
  expect(await watch.result()).toMatchObject({ verdict: 'pass', findings: [{ headroom: '2000.00' }] });
  expect(watch.heard()).toEqual([
    'firing warning limit-breached',
    'firing warning limit-breached,limit-cure-due',
    'resolved warning limit-breached,limit-cure-due',
  ]);
  expect(watch.notices()[0].link).toContain(`/console/breaches/${id}`);
  const history = await watch.admin.all(`/v1/breaches/${id}/history`);
  expect(history.map(({ kind, actor, detail }) => `${kind} ${actor} ${detail.status ?? detail.text}`)).toEqual([
    'limit.breach (twinbook) open',
    'limit.notice cai Please cure it',
    'limit.reply mia We will sell',
    'limit.breach (twinbook) cured',
  ]);
});

long(
  'a passive breach that outlasts day 10 is reportable on day 11, even once cured, until it is reported',
  async () => {
    const { id } = await risePastTheLimit();
    await watch.custodian.post(`/v1/breaches/${id}/notice`, { text: 'Please cure it' });
    for (const date of DAY.slice(1, 11)) await watch.close(date);
    expect(await watch.breach(id)).toMatchObject({ status: 'open', age: 10 });

    await watch.service.restart();
    await watch.service.setClock(at(DAY[11], '00:00'));
    expect((await watch.breach(id)).status).toBe('reportable');
    await watch.close(DAY[11], [sell('S1', 1000, '11.00', { settleDate: DAY[12] })]);
    await watch.close(DAY[12]);
    expect(await watch.breaches()).toMatchObject([{ status: 'reportable', endedOn: DAY[11], age: 11 }]);

    expect(await watch.custodian.post(`/v1/breaches/${id}/report`, { text: 'Letter 17' })).toMatchObject({
      status: 'reported',
    });
    expect(await watch.breaches()).toEqual([]);
    expect(watch.heard()).toEqual([
      'firing warning limit-breached',
      'firing warning limit-breached,limit-reply-late',
      'firing warning limit-breached,limit-reply-late,limit-cure-due',
      'firing critical limit-breached,limit-reply-late,limit-reportable',
      'resolved critical limit-breached,limit-reply-late,limit-reportable',
    ]);
  },
);

test('buying more makes a breach active, and a ruling by two people can give it time', async () => {
  const { id } = await risePastTheLimit();
  await watch.close(DAY[1], [buy('B1', 1, '11.00')]);
  expect(await watch.breach(id)).toMatchObject({ status: 'reportable', cause: 'active', activeOn: DAY[1] });

  const ruling = { kind: 'ruling', breach: id, cureBy: DAY[4], reason: 'One share, in error' };
  const asked = await watch.custodian.post('/v1/funds/F1/approvals', ruling);
  for (const user of [watch.custodian, watch.manager])
    expect((await user.call('POST', `/v1/approvals/${asked.id}/approve`, {})).status).toBe(403);
  await watch.admin.post(`/v1/approvals/${asked.id}/approve`, {});
  expect(await watch.breach(id)).toMatchObject({ status: 'open', cause: 'active', cureBy: DAY[4] });

  await watch.close(DAY[2], [buy('B2', 1, '11.00', { settleDate: DAY[3] })]);
  expect((await watch.breach(id)).status).toBe('reportable');
});

long('a restatement withdraws a breach that never was, and keeps both checks of the day', async () => {
  const { id, rise } = await risePastTheLimit();
  await watch.close(DAY[1]);
  await watch.send([cancelled(rise.id)]);
  expect((await watch.breach(id)).status).toBe('withdrawn');
  expect(watch.heard().at(-1)).toMatch(/^resolved/);
  const verdictOf = async (query) =>
    (await watch.admin.get(`/v1/funds/F1/days/${DAY[0]}/limits${query}`)).results[0].verdict;
  expect([await verdictOf('?version=1'), await verdictOf('')]).toEqual(['breach', 'pass']);
  expect((await watch.custodian.call('POST', `/v1/breaches/${id}/notice`, { text: 'Late' })).status).toBe(409);
});

long('a restatement that undoes a cure opens the same breach again', async () => {
  const { id } = await risePastTheLimit();
  const fall = priced({ AAA: '10.00' });
  await watch.close(DAY[1], [fall]);
  await watch.close(DAY[2]);
  expect((await watch.breach(id)).status).toBe('cured');
  await watch.send([cancelled(fall.id, { date: DAY[1] })]);
  expect(await watch.breaches()).toMatchObject([{ id, status: 'open', through: DAY[2] }]);
});

long("the watch does not wait for the manager's book, and says when that book gives another verdict", async () => {
  await watch.takeOn();
  await watch.close(DAY[0], [priced({ AAA: '11.00' })], { sides: ['custodian'] });
  expect(await watch.admin.get('/v1/funds/F1/limits')).toMatchObject({
    managerCompared: false,
    results: [{ verdict: 'breach' }],
  });
  expect(watch.heard()).toEqual(['firing warning limit-breached']);

  await watch.close(DAY[0], [], { sides: ['manager'] });
  expect(await watch.result()).toMatchObject({
    verdict: 'breach',
    manager: { verdict: 'pass', findings: [{ ratio: '0.100000' }] },
  });
  expect(watch.heard()).toContain('firing warning limit-books-differ');
  expect(await watch.admin.all('/v1/limits')).toEqual([
    { fund: 'F1', date: DAY[0], tally: { breach: 1, notEvaluated: 0, pass: 0, booksDiffer: 1 } },
  ]);
});

long("the manager's close is compared while a later one of its days is still on the way", async () => {
  await watch.takeOn();
  await watch.close(DAY[0], [], { sides: ['manager'] });
  const { stamp } = await store()
    .db.selectFrom('books')
    .select('stamp')
    .where('side', '=', 'manager')
    .executeTakeFirst();
  const overtook = {
    type: 'book.status',
    fund: 'F1',
    stamp: stamp + 1,
    digest: 'a'.repeat(64),
    waiting: { code: 'day-closed', reason: 'No close yet' },
  };
  const receive = watch.service.services.find(({ name }) => name === 'reconciler').consumes.get('manager.days');
  await store().transaction((tx) => receive(tx, [{ value: Buffer.from(JSON.stringify(overtook)), origin: 'test' }]));
  expect(await store().db.selectFrom('books').select('side').whereRef('digest', '<>', 'adopted').execute()).toEqual([
    { side: 'manager' },
  ]);

  await watch.close(DAY[0], [priced({ AAA: '11.00' })], { sides: ['custodian'] });
  expect(await watch.result()).toMatchObject({ verdict: 'breach', manager: { verdict: 'pass' } });
});

long('a breach lapses when new terms drop its limit', async () => {
  const { id } = await risePastTheLimit();
  const [terms] = (await watch.admin.get('/v1/funds/F1/terms')).versions;
  const { approval } = await watch.manager.put('/v1/funds/F1/terms', { ...terms, effectiveFrom: DAY[1], limits: [] });
  await watch.custodian.post(`/v1/approvals/${approval.id}/approve`, {});
  await watch.close(DAY[1]);
  expect(await watch.breach(id)).toMatchObject({ status: 'lapsed', endedOn: DAY[1] });
});

test('a malformed limit is refused by the terms route', async () => {
  await expect(watch.takeOn({ limits: [{ ...ONE_SECURITY, max: '10' }] })).rejects.toThrow(
    /400.*"field":"limits\[0\]\.max"/,
  );
});

test("the day's dossier has the check and the letters, and verify notices a changed record", async () => {
  const { id } = await risePastTheLimit();
  await watch.custodian.post(`/v1/breaches/${id}/notice`, { text: 'Please cure it' });
  const { limits, audit } = await dayDossier(store(), DUTIES, {
    fund: 'F1',
    date: DAY[0],
    reader: { role: 'administrator' },
  });
  expect([limits.checks.at(-1).results[0].verdict, limits.breaches[0].id]).toEqual(['breach', id]);
  expect(audit.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['limits.checked', 'limit.notice']));

  await verifyLimits(store(), 'F1');
  for (const [statement, complaint] of [
    ["update limit_breaches set status = 'cured'", `breach ${id} of F1 is not as`],
    ['delete from limit_breaches', `breach ${id} of F1 is missing`],
    ["update limit_watch set tally = '{}'", 'the count of verdicts'],
    ["update limit_days set body = x'00'", `the limits check of ${DAY[0]}`],
  ]) {
    editStore(watch.service.folder, 'reconciler', statement);
    await expect(verifyLimits(store(), 'F1')).rejects.toThrow(complaint);
  }
});
