import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GATHER_MS } from '../../services/reconciler/core/alerts/conditions';
import { closed, opened, termsWith } from '../core/small-fund';
import { long } from '../jest/long';
import { twinbook } from './command';
import { at, loadSmallFund, ndjson, scratchFolder, startEmbedded } from './harness';

const PATH = '/v1/calendars/XSHG';
const WITH_GAP = { name: 'XSHG', from: '2028-01-04', until: '2028-12-31', closed: [] };

let service;
let admin;
async function begin(date) {
  service = await startEmbedded({ nowMs: at(date, '16:00') });
  ({ admin } = service);
}
afterEach(() => service?.stop());

const status = async () => (await admin.get('/v1/calendars')).items.find(({ name }) => name === 'XSHG');
const proposed = async () => ({ name: 'XSHG', ...(await status()).provisional[0] });
const audited = async (kind) => (await admin.all('/v1/audit')).filter((record) => record.kind === kind);
async function alerts() {
  await service.advance(GATHER_MS);
  const all = (await admin.all('/v1/alerts')).filter(({ reasons }) => /calendar/.test(reasons.join()));
  return all.map(({ status, severity, reasons }) => `${status} ${severity} ${reasons}`).sort();
}

long('provisional days raise a notice as they come near, until one administrator confirms them', async () => {
  await begin('2026-12-01');
  await admin.put('/v1/funds/F1/terms', termsWith());
  expect(await alerts()).toEqual([]);
  await service.setClock(at('2026-12-02', '00:00'));
  expect(await alerts()).toEqual(['firing warning calendar-provisional']);

  const span = await proposed();
  expect([span.from, span.until, span.closed.length]).toEqual(['2027-01-01', '2027-12-31', 18]);
  expect(await admin.put(PATH, span)).toEqual({ name: 'XSHG', lastDay: '2027-12-31' });
  expect(await alerts()).toEqual(['resolved warning calendar-provisional']);
  expect(await audited('calendar.confirmed')).toMatchObject([{ detail: { opened: [], shut: [] } }]);
});

long('days that no fund has reached are confirmed with changes at once, and reports lose their flag', async () => {
  await begin('2027-01-05');
  const feed = [opened({ date: '2026-12-31' })];
  await loadSmallFund(admin, feed, feed, { days: ['2027-01-04', '2027-01-05'] });
  const day = () => admin.get('/v1/funds/F1/days/2027-01-04');
  const doubted = async () => (await day()).flags.some(({ code }) => code === 'calendar-provisional');
  expect(await doubted()).toBe(true);

  const span = await proposed();
  for (const closed of [[...span.closed, '2027-01-05'], span.closed.slice(1)])
    expect((await admin.call('PUT', PATH, { ...span, closed })).status).toBe(202);
  const changed = [...span.closed.filter((date) => date !== '2027-02-05'), '2027-01-06'];
  expect((await admin.call('PUT', PATH, { ...span, closed: changed })).status).toBe(200);
  expect(await audited('calendar.confirmed')).toMatchObject([
    { detail: { opened: ['2027-02-05'], shut: ['2027-01-06'] } },
  ]);
  expect(await doubted()).toBe(false);
  expect(await day()).toMatchObject({ stale: false, outcome: 'agreed', publication: { restatements: 0 } });
  expect(await twinbook(['verify', '--data', service.folder])).toMatchObject({ status: 0 });
});

test('one administrator cannot change confirmed days, nor make them provisional again', async () => {
  await begin('2026-12-24');
  const span = await proposed();
  await admin.put(PATH, span);
  for (const change of [{ provisional: true }, { closed: [] }])
    expect((await admin.call('PUT', PATH, { ...span, ...change })).status).toBe(202);
  expect(await status()).toEqual({ name: 'XSHG', lastDay: '2027-12-31' });
});

long('a span that leaves a gap is accepted and named, and the gap is warned of as an end', async () => {
  await begin('2027-06-01');
  await admin.put('/v1/funds/F1/terms', termsWith());
  await admin.put(PATH, await proposed());
  expect(await admin.put(PATH, WITH_GAP)).toMatchObject({
    lastDay: '2027-12-31',
    gaps: [{ from: '2028-01-01', until: '2028-01-03' }],
    warning: expect.stringContaining('has a gap from 2028-01-01 to 2028-01-03'),
  });
  await service.setClock(at('2028-01-03', '09:00'));
  await admin.put(PATH, { ...WITH_GAP, until: '2029-01-31' });
  expect((await alerts())[0]).toMatch(/^firing \w+ calendar-ending$/);
  const filled = await admin.put(PATH, {
    name: 'XSHG',
    from: '2028-01-03',
    until: '2028-01-03',
    closed: ['2028-01-03'],
  });
  expect(filled).toEqual({ name: 'XSHG', lastDay: '2029-01-31' });
  expect((await alerts())[0]).toMatch(/^resolved/);
});

long('replay names a gap that its calendar files leave', async () => {
  service = undefined;
  const folder = scratchFolder();
  const file = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const feed = file('feed.jsonl', ndjson([opened(), closed('2025-03-04')]));
  const [terms, calendar] = [file('terms.json', JSON.stringify(termsWith())), file('c.json', JSON.stringify(WITH_GAP))];
  const run = await twinbook([
    'replay',
    '--terms',
    terms,
    '--manager',
    feed,
    '--custodian',
    feed,
    '--calendar',
    calendar,
  ]);
  rmSync(folder, { recursive: true });
  expect(run).toMatchObject({ status: 0, stderr: expect.stringContaining('has a gap from 2028-01-01 to 2028-01-03') });
});
