import { buy, cancelled, cash, priced, settled, THU, TUE, WED } from '../core/small-fund';
import { withOperators } from '../service/operators';
import { launch, visit } from './browser';

const rig = withOperators();
let browser;
beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser?.close());

const at = (who, path) => visit(browser, rig.service.url, rig[who].token, `/console${path}`);
const pathOf = ({ page }) => new URL(page.url()).pathname.replace('/console', '');

test('a wrong fee in each book is mended by one request, which says that it restates and what the books answered', async () => {
  const traded = (first, second, paid) => [
    buy('T1', 100, '10.00', { fees: first }),
    buy('T2', 200, '10.00', { fees: second, security: 'BBB' }),
    priced({ AAA: '10.00', BBB: '10.00' }),
    settled('S', paid),
  ];
  const fund = await rig.load(traded('905.00', '6.00', '-3911.00'), traded('5.00', '806.00', '-3811.00'), {
    days: [TUE, WED],
  });
  const roots = (await fund.roots()).sort((a, b) => a.managerRefs[0].localeCompare(b.managerRefs[0]));
  const manager = await at('manager', `/breaks?fund=${fund.fund}`);
  await manager.follow('Correct several breaks');
  await manager.page.getByLabel(`The wrong book in ${roots[0].id}`).selectOption('manager');
  await manager.see("If the manager's book is wrong");
  await manager.page.getByLabel(`The wrong book in ${roots[1].id}`).selectOption('custodian');
  await manager.see('If each book is wrong in some');
  await manager.see('This restates NAVs that are published. Days: 1. Worst grade: NAV error.');
  await manager.inspect('correct-together');
  await manager.button('Correct both books').click();
  await manager.answer({ Reason: 'Checked with the broker' });
  await manager.see("who must be the custodian's operator");

  const custodian = await at('custodian', pathOf(manager));
  await custodian.see('Restated to');
  await custodian.inspect('correction-of-both');
  await custodian.button('Approve').click();
  await custodian.answer();
  await custodian.page.getByText('Booked whole').nth(1).waitFor();
  await rig.service.settle();
  expect((await fund.report(WED)).breaks).toEqual([]);
  expect([...manager.complaints, ...custodian.complaints]).toEqual([]);
});

test("a request that the book refused shows the book's reason", async () => {
  const fund = await rig.load([cash('I1', '5.00', { id: 'c1' })], []);
  const events = [cancelled('c1'), cash('I1', '6.00', { id: 'c1' })].map((event) => ({ ...event, fund: fund.fund }));
  const { id } = await fund.change('manager', { kind: 'correction', book: 'manager', events });
  const { see, inspect, button } = await at('manager', `/approvals/${id}`);
  await see('Refused: nothing was booked');
  await inspect('correction-refused');
  await button('中文').click();
  await see('编号 c1 已被另一事件占用');
});

test('a fund on an older method says so, and is moved from its page', async () => {
  const fund = await rig.load([], [], { terms: { method: 1 } });
  const manager = await at('manager', `/funds/${fund.fund}`);
  await manager.see('There is a newer one');
  await manager.inspect('older-method');
  await manager.button('Move to method 2').click();
  await manager.answer({ From: THU, Reason: 'Agreed by both sides' });
  await manager.see('It waits for a second person');
  const custodian = await at('custodian', pathOf(manager));
  await custodian.button('Approve').click();
  await custodian.answer();
  await custodian.follow(fund.fund);
  await custodian.see(`Accounting method: 1, then 2 from ${THU}`);
});
