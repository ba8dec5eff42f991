import { payment, takenOn } from '../../services/reconciler/duties/months/months.fixture';
import { cash, closed, termsWith } from '../core/small-fund';
import { at, loadSmallFund, startEmbedded } from '../service/harness';
import { launch, visit } from './browser';

let service;
let browser;
afterAll(async () => {
  await browser?.close();
  await service?.stop();
});

test('a fee is accepted, and statements are submitted, signed and shown as out of date', async () => {
  [service, browser] = [await startEmbedded({ nowMs: at('2025-06-05', '18:00') }), await launch()];
  const { admin, url } = service;
  const terms = termsWith({
    fees: { management: '0.365', custody: '0.0365' },
    feePayments: { management: { instructWithin: { workingDays: 1 }, payWithin: { workingDays: 2 } } },
    statements: { month: { due: { workingDays: 5 }, review: { workingDays: 2 } } },
  });
  const events = [
    takenOn(),
    payment('2025-06-03', '1000.00'),
    ...['05-30', '06-03', '06-04'].map((day) => closed(`2025-${day}`)),
  ];
  await loadSmallFund(admin, events, events, { terms, days: ['2025-06-05'] });
  const as = async (side) =>
    visit(browser, url, (await admin.addUser(side, `${side}-operator`)).token, '/console/funds/F1');

  const manager = await as('manager');
  await manager.follow('Fees');
  await manager.see("The manager's book still owes 998.90");
  await manager.inspect('fees');
  await manager.button('Accept').click();
  await manager.answer({ Reason: 'Waived' });
  await manager.see('Problem accepted');
  await manager.page.goto(`${url}/console/funds/F1/periods/2025-05`);
  await manager.button('Submit to the custodian').click();
  await manager.answer();

  const custodian = await as('custodian');
  await custodian.follow('Statements');
  await custodian.see('Awaiting review');
  await custodian.inspect('periods');
  await custodian.follow('2025-05');
  await custodian.button('Sign off').click();
  await custodian.answer({ Note: 'Checked' });
  await custodian.see('Signed off');
  await admin.events('custodian', [cash('I1', '5.00', { date: '2025-05-30' })]);
  await custodian.see('Out of date: restated since');
  await custodian.page.setViewportSize({ width: 1440, height: 1900 });
  await custodian.inspect('period');
  expect([...manager.complaints, ...custodian.complaints]).toEqual([]);
});
