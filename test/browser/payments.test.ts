import { buy, WED } from '../core/small-fund';
import { startInstructedFund } from '../service/instructed-fund';
import { launch, visit } from './browser';

jest.setTimeout(120_000);

let browser;
let scenario;
beforeAll(async () => {
  [browser, scenario] = await Promise.all([launch(), startInstructedFund({ events: [buy('T1', 100000)] })]);
});
afterAll(() => Promise.all([browser.close(), scenario.service.stop()]));

test('an instruction is sent, kept for funds, taken up on a receipt and executed', async () => {
  const manager = await visit(browser, scenario.service.url, scenario.sender.token, '/console/payments');
  await manager.button('Send an instruction').click();
  await manager.inspect('payments-send');
  await manager.answer({
    'Fund code': 'F1',
    'Instruction id': 'P/1',
    Reason: 'Redemptions of Monday',
    'From account': 'bank',
    Amount: '50000',
    'Pay date': WED,
    Payee: 'The registrar',
    "Payee's account": '6222',
  });
  await manager.see('It needs 50000.00 from account bank, and 0.00 is available.');
  await manager.inspect('payments-instruction');

  const custodian = await visit(browser, scenario.service.url, scenario.keeper.token, '/console/payments/cash');
  await custodian.see('Settlement is 100,000.00 CNY short.');
  await custodian.inspect('payments-forecast');
  await custodian.button('Advise a receipt').click();
  await custodian.answer({ Reference: 'R1', Amount: '150000' });
  await custodian.follow('Instructions');
  await custodian.inspect('payments-list');
  await custodian.follow('P/1');
  await custodian.button('Mark as executed').click();
  await custodian.answer();
  await manager.see('Instruction executed');

  await manager.follow('Payments');
  await manager.follow('Authorisation notices');
  await manager.inspect('payments-notices');
  await manager.button('Issue a notice').click();
  await manager.inspect('payments-issue');
  await manager.answer({ 'Sender 2': 'checker', Reason: 'A second sender' });
  const [{ change }] = await scenario.admin.all('/v1/approvals?status=waiting');
  expect(change.senders).toEqual([{ name: 'sender' }, { name: 'checker' }]);
  expect([...manager.complaints, ...custodian.complaints]).toEqual([]);
});

test('a repeat is shown beside its twin to both who release it, and a held receipt is decided', async () => {
  await scenario.send('T1', '700.00');
  await scenario.send('T2', '700.00', { reason: 'Fee for the audit' });
  const manager = await visit(
    browser,
    scenario.service.url,
    scenario.sender.token,
    '/console/funds/F1/instruction?id=T2',
  );
  await manager.see('It may repeat T1');
  await manager.see('Audit fee');
  await manager.inspect('payments-repeat');
  await manager.button('Release').click();
  await manager.answer({ Reason: 'Two audits' });
  await manager.page.waitForURL(/approvals/);

  const custodian = await visit(
    browser,
    scenario.service.url,
    scenario.keeper.token,
    new URL(manager.page.url()).pathname,
  );
  await custodian.see('It may repeat T1');
  await custodian.see('Audit fee');
  await custodian.inspect('payments-release');

  for (const amount of ['5000', '6000'])
    await scenario.keeper.put(`${scenario.base}/receipts/R9`, { account: 'bank', amount, purpose: 'subscription' });
  await custodian.page.goto(`${scenario.service.url}/console/payments/cash`);
  await custodian.see('A receipt under the used reference R9 is not counted: 6,000.00');
  await custodian.inspect('payments-held-receipt');
  await custodian.button('It is other cash').click();
  await custodian.answer({ 'A reference of its own': 'R99' });
  await custodian.page.getByRole('row', { name: /R99/ }).getByRole('button', { name: 'Correct' }).click();
  await custodian.answer({ Amount: '6,500' });
  await custodian.see('Corrected from 6,000.00');
  const { receipts } = await scenario.admin.get(`${scenario.base}/cash-forecast`);
  expect(receipts.slice(-2).map(({ amount }) => amount)).toEqual(['5000.00', '6500.00']);
  expect([...manager.complaints, ...custodian.complaints]).toEqual([]);
});
