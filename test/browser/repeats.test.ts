import { defined } from '../core/instrument-events';
import { buy, closed, TUE } from '../core/small-fund';
import { loadSmallFund, startEmbedded } from '../service/harness';
import { launch, visit } from './browser';

let service;
let browser;
afterAll(async () => {
  await browser?.close();
  await service?.stop();
});

test("repeated records and differing reference data are seen from Today, and both books' copies are cancelled", async () => {
  [service, browser] = [await startEmbedded(), await launch()];
  const { admin, url } = service;
  const feed = (issuer, broker) => {
    const trades = Array.from({ length: 12 }, (_, nth) => buy(`T${nth}`, 100 + nth, '10.00', { broker }));
    const copies = trades.map((trade) => ({ ...trade, id: `${trade.id}-again` }));
    return [defined('AAA', 'share', { issuer }), ...trades, closed(TUE, { eventCount: 12 }), ...copies];
  };
  await loadSmallFund(admin, feed('First', 'X'), feed('Second', 'Y'), { days: [] });
  const manager = await visit(browser, url, (await admin.addUser('manager', 'manager-operator')).token, '/console/');
  await manager.see('Records may be repeated');
  await manager.see('Days whose records may be repeated: 1');
  await manager.inspect('repeats-today');
  await manager.follow('Reference data to review: 2');
  await manager.see("the feed's eventCount is 12, but 24 events are booked");
  await manager.inspect('repeats');
  await manager.page.getByText('Second', { exact: true }).scrollIntoViewIfNeeded();
  await manager.inspect('reference-review');

  await manager.button('They are not repeats').click();
  await manager.answer({ Reason: 'Equal fills' });
  await manager.see('manager found that they are not repeats: Equal fills');

  for (const side of ['manager', 'custodian'])
    await admin.events(side, [buy('T0', 100, '10.00', { broker: side === 'manager' ? 'X' : 'Y' })]);
  // The request is made from the report on the page, which can show one book's last copy before the other's.
  for (const side of ['manager', 'custodian'])
    await manager.see(`In the ${side}'s book, the feed's eventCount is 12, but 25 events are booked`);
  await manager.button("Cancel both books' copies").click();
  await manager.see('Events to cancel: 26.', 'dialog');
  await manager.answer({ Reason: 'Sent twice' });
  const [{ id }] = await admin.all('/v1/approvals');
  const { change } = await admin.get(`/v1/approvals/${id}`);
  expect([change.events.length, change.otherBookEvents.length]).toEqual([13, 13]);
  await (await admin.addUser('second', 'custodian-operator')).post(`/v1/approvals/${id}/approve`, {});
  const { repeats, flags } = await admin.get(`/v1/funds/F1/days/${TUE}`);
  expect([repeats, flags.filter(({ code }) => /repeat|count/.test(code))]).toEqual([undefined, []]);
  expect(manager.complaints).toEqual([]);
});
