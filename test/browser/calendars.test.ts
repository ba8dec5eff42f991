import { opened, termsWith } from '../core/small-fund';
import { ADMIN, at, loadSmallFund, startEmbedded } from '../service/harness';
import { launch, visit } from './browser';

let service;
let browser;
afterAll(async () => {
  await browser?.close();
  await service?.stop();
});

test('an administrator sees the provisional days and what rests on them, confirms them, and is told of a gap', async () => {
  [service, browser] = [await startEmbedded({ nowMs: at('2026-12-24', '18:00') }), await launch()];
  const feed = [opened({ date: '2026-12-23' })];
  const terms = termsWith({ fees: { management: '0.365', custody: '0' } });
  await loadSmallFund(service.admin, feed, feed, { terms, days: ['2026-12-24'] });
  const admin = await visit(browser, service.url, ADMIN, '/console/funds/F1/fees');
  await admin.see('counted on provisional trading days');
  await admin.inspect('provisional-fees');

  await admin.follow('Today');
  await admin.see('Calendar XSHG is provisional from 2027-01-01');
  await admin.follow('Calendars');
  await admin.see('2027-02-05 Fri, 2027-02-08 Mon');
  await admin.inspect('provisional-days');
  await admin.button('Confirm these days').click();
  const label = 'Weekdays on which the market is shut, as YYYY-MM-DD';
  const listed = await admin.page.getByLabel(label).inputValue();
  await admin.inspect('confirm-days');
  await admin.answer({ [label]: `${listed} 2027-02-04` });
  const records = await service.admin.all('/v1/audit');
  expect(records.find(({ kind }) => kind === 'calendar.confirmed').detail).toMatchObject({ shut: ['2027-02-04'] });

  await admin.button('Extend or add a calendar').click();
  await admin.answer({ From: '2028-01-04', Until: '2028-12-31' });
  await admin.see('has a gap from 2028-01-01 to 2028-01-03');
  expect(admin.complaints).toEqual([]);
});
