import { PRESET_LIMITS } from '../../contracts/presets/limits';
import { priced } from '../core/small-fund';
import { DAY, startWatch } from '../limits/watched-fund';
import { launch, visit } from './browser';

let browser;
let watch;
afterAll(async () => {
  await browser?.close();
  await watch?.stop();
});

test('a custodian follows a breach from its verdict to a notice, tries a trade, and asks for a list', async () => {
  [browser, watch] = await Promise.all([launch(), startWatch()]);
  await watch.takeOn(PRESET_LIMITS['flexible-mixed']);
  await watch.close(DAY[0], [priced({ AAA: '11.00' })], { sides: ['custodian'] });
  await watch.close(DAY[0], [], { sides: ['manager'] });
  const { page, see, follow, inspect, button, answer, complaints } = await visit(
    browser,
    watch.service.url,
    watch.custodian.token,
  );

  await follow('Limits');
  await see('AAA: 10.8911%, outside by 9,000.00');
  await inspect('limits');
  await follow('F1');
  await see('Lacks the reference data of AAA');
  await see("On the manager's book");
  await page.getByText('AAA: 10.8911%').click();
  await see('110,000.00');
  await inspect('verdicts');

  await follow('What if');
  for (const [label, text] of Object.entries({ Security: 'AAA', Quantity: '80,000', Price: '11' }))
    await page.getByLabel(label).fill(text);
  await button('Try it').click();
  await see('Would worsen');
  await see('once settled');
  await see('11.00, the price of 2025-03-04');
  await inspect('what-if');
  await page.getByLabel('Side').selectOption('sell');
  await page.getByLabel('Price').fill('0');
  await button('Try it').click();
  await see('It sells 70000 more of AAA than the fund holds.');
  await see('The price of AAA is 0.');
  await inspect('what-if-concerns');

  await page.getByRole('main').getByRole('link', { name: 'Breaches' }).click();
  await follow("One company's securities");
  await button('Record a notice').click();
  await answer({ 'What was said, and its reference': '<b>Letter 1</b>' });
  await see('<b>Letter 1</b>');
  await see('Reply due');
  await inspect('breach');

  await watch.approve({
    kind: 'list',
    list: 'deposit-banks',
    effectiveFrom: DAY[0],
    names: ['First Bank', '第二银行'],
  });
  await page.goto(`${watch.service.url}/console/funds/F1/limits/lists`);
  await see('First Bank · 第二银行');
  await inspect('lists');
  await button('New version').first().click();
  await answer({
    'Effective from': DAY[1],
    'The whole list, a name a line': 'A Broker\n B Broker ',
    Reason: 'Half-yearly update',
  });
  await see('"B Broker"');

  await page.goto(`${watch.service.url}/console/funds/F1/limits`);
  await see('Never signed off');
  await button('Sign off manual checks').click();
  await page.getByLabel('No interbank repo is rolled over').check();
  await page.getByRole('dialog').getByLabel('At the close of').selectOption('breached');
  await inspect('sign-off');
  await answer({ Reason: 'R7 was rolled over' });
  await see('"repo-rollover"');
  await watch.admin.post(`/v1/approvals/${page.url().split('/').at(-1)}/approve`, {});
  await page.goto(`${watch.service.url}/console/funds/F1/limits`);
  await see('found by hand: R7 was rolled over');
  await inspect('signed-off');
  expect(complaints).toEqual([]);
});
