import { plus, termsOf } from '../../services/cli/demo/tables/model';
import { tableOf } from '../../services/cli/demo/tables/table';
import { at, startEmbedded } from '../service/harness';
import { sendTables } from '../service/sent-tables';
import { adding, asItIs, through } from '../tables/compared';
import { moneyFund, smallFund } from '../tables/samples';
import { launch, visit } from './browser';

let service;
let browser;
afterAll(async () => {
  await browser?.close();
  await service?.stop();
});

const purchase = (fund) => {
  const [held] = fund.shares;
  Object.assign(held, { quantity: plus(held.quantity, '1900'), cost: plus(held.cost, '23750.00') });
  adding('settlement', '-23750.00')(fund);
};

test('an accountant sees only the funds that need someone, each cause, and the entry that mends it', async () => {
  [service, browser] = [await startEmbedded({ nowMs: at('2025-03-28', '16:00') }), await launch()];
  const { admin, url } = service;
  const send = (fund, ...changes) => {
    const [manager, custodian] = [through(fund, ...changes.map(() => asItIs)), through(fund, ...changes)];
    return sendTables(admin, { terms: termsOf(fund), manager, custodian }).then(() => ({ manager, custodian }));
  };
  await send(smallFund({ code: 'QL0002', name: '青岚稳进二号' }), asItIs);
  await send(moneyFund(), ({ classes }) => Object.assign(classes[0], { incomePer10k: '0.4321' }));
  const tables = await send(smallFund({ date: '2025-03-26' }), purchase, adding('managementFee', '394.52'));

  const accountant = await visit(browser, url, (await admin.addUser('li', 'manager-operator')).token, '/console/');
  const { page } = accountant;
  await page.setViewportSize({ width: 1366, height: 768 });
  await accountant.see('QL0002');
  await page.getByLabel('Only funds that need someone').check();
  await page.getByText('QL0002').waitFor({ state: 'detached' });
  await accountant.see('Income for 10,000 units differs');
  await accountant.inspect('causes-today');

  await accountant.follow('QL0001');
  await accountant.see('Carried over, unchanged since 2025-03-27.');
  await accountant.inspect('causes-day');
  await accountant.follow(/The manager has the expected accrual/);
  await accountant.see('How to mend it');
  await accountant.inspect('causes-break');
  await page.context().grantPermissions(['clipboard-read']);
  await accountant.button("Copy the custodian's entry").click();
  expect(await page.evaluate('navigator.clipboard.readText()')).toMatch(/^220601\t应付管理费\t394\.\d\d\t/m);
  expect(await page.getByRole('button', { name: /^Correct/ }).count()).toBe(0);

  await page.goto(`${url}/console/files`);
  for (const [side, days] of Object.entries(tables)) {
    const files = days
      .slice(1)
      .map((fund) => ({ name: `${fund.date}.csv`, mimeType: 'text/csv', buffer: tableOf(fund) }));
    await page.locator(`input[name=${side}]`).setInputFiles(files);
  }
  await accountant.button('Compare').click();
  await page
    .getByText('Carried over, unchanged since 2025-03-27.')
    .evaluate((node) => node.scrollIntoView({ block: 'center' }));
  await accountant.inspect('causes-compare');
  expect(accountant.complaints).toEqual([]);
});
