import { buy, opened, TUE, termsWith } from '../core/small-fund';
import { ADMIN, at, loadSmallFund, startEmbedded } from '../service/harness';
import { launch, visit } from './browser';

const MARKUP = '<img src=x onerror=alert(1)>';
const DAY = `/funds/F1/days/${TUE}`;
let browser;
let service;
beforeAll(async () => {
  browser = await launch();
});
beforeEach(async () => {
  service = await startEmbedded();
  await loadSmallFund(service.admin, [buy(MARKUP, 1000, '20.00')], [buy('C1', 1000, '10.00', { security: 'BBB' })], {
    terms: termsWith({ fund: 'F1' }),
  });
});
afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  await service.stop();
});
afterAll(() => browser?.close());

test('Today shows the time left and the feed that is lacking, follows the feed, and ends with the token', async () => {
  await service.admin.put('/v1/funds/F2/terms', termsWith({ fund: 'F2' }));
  await service.admin.events('custodian', [opened({ fund: 'F2' })]);
  await loadSmallFund(service.admin, [], undefined, { terms: termsWith({ fund: 'F2' }) });
  await service.setClock(at(TUE, '20:15'));
  const reader = await service.admin.addUser('reader', 'read-only');
  const { page, see, follow, inspect, button } = await visit(browser, service.url, reader.token);
  await see(/4\d min left/);
  await see("Lacks the custodian's feed");
  await inspect('waiting');
  await service.admin.events('custodian', [{ id: 'end', type: 'day.closed', fund: 'F2', date: TUE }]);
  await see('Agreed', 'tbody');

  await follow('only the manager has');
  await see('Would be');
  expect(await page.locator('main button').allTextContents()).toEqual([]);
  await button('中文').click();
  await see('仅管理人有记录');
  await button('English').click();

  await page.route('**/v1/books/custodian/**', (route) => route.fulfill({ status: 502, body: 'Bad Gateway' }));
  await page.goto(`${service.url}/console${DAY}/books`);
  await see("The custodian's book cannot be reached.");
  await page.route('**/v1/stream', (route) => route.abort());
  await page.reload();
  await see('The connection is lost', 'header');
  await inspect('failures');
  const [token] = await service.admin.all('/v1/users/reader/tokens');
  await service.admin.call('DELETE', `/v1/tokens/${token.id}`);
  await button('Sign in').waitFor();
  await inspect('sign-in');
});

test('breaks are filtered in the address, worked by keyboard and paired by hand, and markup stays text', async () => {
  const { page, see, follow, answer, button, inspect, complaints } = await visit(
    browser,
    service.url,
    ADMIN,
    '/console/breaks?area=trade',
  );
  await see(MARKUP);
  expect(await page.locator('tbody tr').count()).toBe(2);
  for (const key of 'jxjx') await page.keyboard.press(key);
  await see('2 selected');
  await page.keyboard.press('c');
  await answer({ Text: MARKUP });
  await page.getByLabel('Cause', { exact: true }).selectOption('true');
  expect(page.url()).toContain('area=trade&root=true');

  await follow('only the manager has');
  await see(MARKUP, '.written');
  await button('Attach evidence').click();
  await page
    .getByLabel('File, up to')
    .setInputFiles({ name: `${MARKUP}.txt`, mimeType: 'text/plain', buffer: Buffer.from('proof') });
  await answer();
  await see(`${MARKUP}.txt`);
  expect(await page.locator('main img').count()).toBe(0);

  await service.admin.events(
    'custodian',
    [buy('C2', 1000, '19.00', { fund: 'F1' })].map((event) => ({ ...event, settleDate: event.date })),
  );
  await button('Match these').scrollIntoViewIfNeeded();
  await inspect('matching');
  await button('Match these').click();
  await answer({ Reason: 'One trade' });
  await see(/#1 Match by hand/);
  expect(complaints).toEqual([]);
});

test('two valuation tables are compared, and one is uploaded with a preview', async () => {
  const { page, see, follow, button, inspect, complaints } = await visit(browser, service.url, ADMIN, '/console/files');
  const tableOf = async (side) => ({
    name: `${side}.xlsx`,
    mimeType: 'application/octet-stream',
    buffer: (await service.admin.call('GET', `/v1${DAY}/books/${side}/valuation.xlsx`)).bytes,
  });
  for (const side of ['manager', 'custodian'])
    await page.getByLabel(`The ${side}'s valuation`).setInputFiles(await tableOf(side));
  await button('Compare').click();
  await see('Not agreed');
  await see('The custodian has a purchase of 1,000 BBB at about 10.00 that the manager lacks');
  await inspect('compare');
  const [saved] = await Promise.all([page.waitForEvent('download'), button('Workbook').click()]);
  expect([saved.suggestedFilename(), await saved.failure()]).toEqual(['comparison.xlsx', null]);

  await follow('Uploads and downloads');
  await follow('F1');
  await page.locator('[type=file]').setInputFiles(await tableOf('manager'));
  await page.getByLabel('Use as').selectOption('day');
  await page.getByLabel('Book', { exact: true }).selectOption('custodian');
  await button('Upload and preview').click();
  await see('manager.xlsx · Previewed');
  await inspect('upload');
  const [download] = await Promise.all([page.waitForEvent('download'), follow('Reconciliation (xlsx)')]);
  expect(download.suggestedFilename()).toBe(`F1-${TUE}-reconciliation.xlsx`);
  expect(complaints).toEqual([]);
});

test('an administrator adds a fund from a preset, and a user with a token', async () => {
  const { page, see, follow, answer, button, inspect, complaints } = await visit(
    browser,
    service.url,
    ADMIN,
    '/console/admin',
  );
  await button('Add a fund').click();
  await page.getByLabel('Preset').selectOption('classes-a-and-c');
  await inspect('add-fund');
  await answer({ 'Fund code': '新/1', 'Management fee, % a year': '0.57' });
  await see('No day is reported yet');
  const { versions } = await service.admin.get(`/v1/funds/${encodeURIComponent('新/1')}/terms`);
  expect(versions).toMatchObject([
    { fees: { management: '0.0057' }, classes: [{ id: 'A' }, { salesServiceFee: '0.004' }] },
  ]);

  await follow('Administration');
  await follow('Users and tokens');
  await button('Add a user').click();
  await answer({ Name: 'auditor', 'Or these funds, one a line': 'F1' });
  await page.getByRole('row', { name: 'auditor' }).getByRole('link').click();
  await button('Issue a token').click();
  await answer();
  const secret = await page.locator('.notice code').textContent();
  expect(await service.admin.as(secret).get('/v1/me')).toMatchObject({
    name: 'auditor',
    role: 'read-only',
    funds: ['F1'],
  });
  expect(complaints).toEqual([]);
  await button('Sign out').click();
  await button('Sign in').waitFor();
});
