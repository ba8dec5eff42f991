import { bond, proposed } from '../core/instrument-events';
import { MIXED_DAYS, mixedEvents, mixedTerms } from '../core/mixed-fund';
import { cash, THU, TUE, TUE2, WED } from '../core/small-fund';
import { withOperators } from '../service/operators';
import { launch, visit } from './browser';

const rig = withOperators();
let browser;
beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser?.close());

const at = (who, { fund }, path) => visit(browser, rig.service.url, rig[who].token, `/console/funds/${fund}${path}`);

test("a book of every instrument is shown in full, with a break in its reference data and the day's distribution", async () => {
  const events = [...mixedEvents().map((event) => ({ ...event, fund: 'F1' })), proposed('D3', '0.01', { date: TUE2 })];
  const wrong = bond({ date: THU, interestRate: '0.04' });
  const terms = mixedTerms({ cadence: { trades: 'monthly' } });
  const fund = await rig.load([...events, wrong], events, { terms, days: MIXED_DAYS });
  const { page, see, follow, inspect, button, answer, complaints } = await at(
    'custodian',
    fund,
    `/days/${WED}/holdings`,
  );
  for (const text of ['Issuer A', 'as AAA · agreed price', '2,033.00 USD', 'Cash dividend']) await see(text);
  await inspect('one-book');
  await follow('Books');
  await inspect('instrument-books');
  await follow('1102');
  await see('In its currency');
  await inspect('foreign-journal');

  await page.goto(`${rig.service.url}/console/funds/${fund.fund}/days/${TUE2}`);
  await see("month's last trading day");
  await see('To review');
  await inspect('not-checked');
  await follow('Reference data of BOND');
  await see('Would be');
  await inspect('instrument-break');

  await page.goto(`${rig.service.url}/console/funds/${fund.fund}`);
  await inspect('instrument-history');
  await follow('Distributions');
  await see('Not reviewed');
  await inspect('distributions');
  await button('Sign off').first().click();
  await answer();
  await see('Signed');
  expect(complaints).toEqual([]);
});

test('one side asks for a price and the other approves it, and a tail is listed', async () => {
  const terms = { tolerances: { 'cash-movement': { absolute: '0.05' } } };
  const fund = await rig.load([cash('K', '50.00')], [cash('K', '49.99')], { terms, days: [TUE, WED] });
  const manager = await at('manager', fund, '/tail-differences');
  await manager.see('1.0001, not 1.0000');
  await manager.inspect('tails');
  await manager.follow(/^Agreed prices$/);
  await manager.button('Agree a price').click();
  const fields = { Security: 'AAA', 'Price, in its own currency': '6', 'First day': WED, 'Last day': THU };
  await manager.answer({ ...fields, Evidence: 'Its index has fallen 40%.', Reason: 'Suspended' });
  await manager.see("must be the custodian's operator");
  await manager.see('0.9601');
  await manager.inspect('price-request');

  const custodian = await visit(browser, rig.service.url, rig.custodian.token, new URL(manager.page.url()).pathname);
  await custodian.button('Approve').click();
  await custodian.answer();
  await manager.page.goBack();
  await manager.see('manager-desk, custodian-desk');
  await manager.inspect('agreed-prices');
  expect([...manager.complaints, ...custodian.complaints]).toEqual([]);
});
