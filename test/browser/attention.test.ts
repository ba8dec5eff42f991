import { cash, closed, confirmed, opened, priced, TUE, termsWith, WED } from '../core/small-fund';
import { at, loadSmallFund, startEmbedded } from '../service/harness';
import { launch, visit } from './browser';

let browser;
let service;
beforeAll(async () => {
  browser = await launch();
});
afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  await service.stop();
});
afterAll(() => browser?.close());

const toBoth = async (events) => {
  for (const side of ['manager', 'custodian']) await service.admin.events(side, events);
};

/** F1 was restated by 1%, F2 has a pending day before an agreed one, and F3's take-on is dated 2062. */
async function visitTroubledFunds() {
  service = await startEmbedded({ nowMs: at(WED, '16:00') });
  const { admin } = service;
  const days = [TUE, WED];
  const wrong = priced({ AAA: '11.00' });
  await loadSmallFund(admin, [wrong], [wrong], { days });
  await toBoth([priced({ AAA: '10.00' }, { replaces: wrong.id })]);
  const far = confirmed('U1', '500.00', { id: 'far-redemption', date: '2062-03-04', settleDate: '2062-03-06' });
  await loadSmallFund(admin, [cash('I1', '900.00'), far], [cash('I1', '900.00', { date: WED })], {
    terms: termsWith({ fund: 'F2', deadlines: { tradingDaysAfter: 2 } }),
    days,
  });
  await admin.events('custodian', [priced({ AAA: '10.00' }, { id: 'far-close', fund: undefined, date: '2052-03-04' })]);
  await admin.put('/v1/funds/F3/terms', termsWith({ fund: 'F3' }));
  await toBoth([opened({ fund: 'F3', date: '2062-03-03' })]);
  await service.setClock(at(WED, '19:00'));

  const asker = await admin.addUser('asker', 'manager-operator');
  return visit(browser, service.url, asker.token);
}

const row = (fund) => `tbody tr:has(.fund a:text-is("${fund}"))`;

test('Today keeps an earlier pending day, a restatement and events dated far ahead in sight', async () => {
  const { page, see, follow, inspect, button } = await visitTroubledFunds();
  await see('Pending', row('F2'));
  await see(`Latest: ${WED}`, row('F2'));
  await see('Restated · Announce', row('F1'));
  await see('class A was published at 1.0100 and is now 1.0000', row('F1'));
  await see('Cannot publish', row('F3'));
  await inspect('attention-today');
  await button('中文').click();
  await see('A 类原发布 1.0100，更正为 1.0000', row('F1'));
  await see('2062-03-04 申购赎回确认', row('F2'));
  await button('English').click();
  for (const [id, book] of [
    ['far-redemption', 'manager'],
    ['far-close', 'custodian'],
  ]) {
    await follow(id);
    await see(`The ${book}'s event ${id}`);
    await see('Received');
    await page.goBack();
  }
});

test("a restatement is on the fund's charts and calendar and on its day, where many days are attributed at once", async () => {
  const { page, see, inspect, button, answer, complaints } = await visitTroubledFunds();
  await page.goto(`${service.url}/console/funds/F1`);
  await see('Published, and since restated');
  await see('Restated · Announce', '.month');
  await see(TUE, '[aria-label="Days that need someone"]');
  await inspect('attention-history');
  await page.goto(`${service.url}/console/funds/F1/days/${TUE}/publication`);
  await see('Restated · Announce', '.heading');
  await see('(not yet attributed)');
  await inspect('attention-day');
  await button('Attribute the error').click();
  await answer({ [`For every restated day from ${TUE} through`]: WED, Reason: 'A wrong close' });
  const { admin } = service;
  const [{ id }] = await admin.all('/v1/approvals?status=waiting');
  await (await admin.addUser('approver', 'custodian-operator')).post(`/v1/approvals/${id}/approve`, {});
  await page.goto(`${service.url}/console/?state=restated`);
  await see('No fund matches.');
  await page.locator('.tiles [aria-pressed=true]').click();
  await see('Agreed', row('F1'));
  await see('Cause: Calculation', row('F1'));
  expect(complaints.filter((text) => !text.includes('/v1/session'))).toEqual([]);
});

test('a deadline that rests on provisional days says so', async () => {
  service = await startEmbedded({ nowMs: at('2027-01-05', '16:00') });
  const takeOn = opened({ date: '2027-01-04' });
  await loadSmallFund(service.admin, [takeOn, closed('2027-01-05')], [takeOn], { days: [] });
  await service.setClock(at('2027-01-05', '19:30'));
  const { see, button, inspect } = await visit(browser, service.url, service.admin.token);
  await see('2027-01-05 21:00 (counted on provisional trading days)');
  await inspect('attention-provisional');
  await button('中文').click();
  await see('数据时限 2027-01-05 19:00（按暂定交易日推算）');
});
