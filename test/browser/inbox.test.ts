import { zipSync } from 'fflate';
import { rowsOf } from '../../services/cli/demo/tables/rows';
import { fileOf } from '../../services/cli/demo/tables/table';
import { eventually, startEmbedded } from '../service/harness';
import { daysFor, EVENING, fileFor, repriced } from '../service/inbox-rig';
import { startDovecot } from '../stack/dovecot';
import { letter } from '../stack/letters';
import { launch, visit } from './browser';

let service;
let browser;
let dovecot;
afterAll(async () => {
  await browser?.close();
  await service?.stop();
  await dovecot?.stop();
});

const named = (side, day, name = `${day.code}_${day.name}_资产估值表_${day.date}.csv`) => [name, fileFor(side, day)];

async function person(token) {
  const at = await visit(browser, service.url, token, '/console/');
  await at.page.setViewportSize({ width: 1366, height: 768 });
  const row = (text) => at.page.getByRole('row').filter({ hasText: text }).first();
  return {
    ...at,
    row,
    press: (text, name) => row(text).getByRole('button', { name }).click(),
    async send(side, files) {
      const chosen = files.map(([name, bytes]) => ({ name, mimeType: 'text/csv', buffer: Buffer.from(bytes) }));
      await at.page.getByLabel(`The ${side}'s tables`).setInputFiles(chosen);
      await at.button(`Send as the ${side}'s`).click();
      await at.see('The files just sent');
    },
  };
}

test('an empty service reaches its first reports on screen alone, and the next evening passes a second person', async () => {
  dovecot = await startDovecot();
  const box = dovecot.mailbox('books');
  const variables = { ...box.variables, TWINBOOK_MAIL_MANAGER_SENDERS: '@fund.example', TWINBOOK_MAIL_EVERY_MS: '500' };
  [service, browser] = [await startEmbedded({ nowMs: EVENING, variables }), await launch()];
  const { admin } = service;
  const [a, b, c] = [daysFor(), daysFor(), daysFor()];
  const first = await person(admin.token);
  const { page } = first;
  await first.see('There are no funds yet');
  await first.inspect('inbox-today-empty');
  await first.follow('Start by sending valuation tables');
  await first.see('No file has come yet');
  await first.inspect('inbox-empty');

  const days = [a, b, c].flatMap((fund) => fund.slice(0, 2));
  await first.send('manager', [...days.map((day) => named('manager', day)), ['<b>说明.csv', fileOf([['请查收']])]]);
  await first.see('Waiting 7');
  const theirs = days.map((day) => named('custodian', day === b[1] ? repriced(day) : day));
  await first.send('custodian', [['托管估值表.zip', zipSync(Object.fromEntries(theirs))]]);
  await first.see('Waiting 6');
  await first.inspect('inbox-sent');

  await first.follow('Look at them and add them');
  await page.getByLabel(`${a[0].code} Fund code`).fill('F-ONE');
  await page.getByLabel(`${a[0].code} Management %`).fill('1.2');
  await page.getByLabel(`${a[0].code} C Service fee %`).fill('0.4');
  await page.getByLabel(`${c[0].code} Decimals`).fill('5');
  await first.inspect('inbox-new-funds');
  expect(await page.locator('.scrolls').evaluate((table) => table.scrollWidth - table.clientWidth)).toBe(0);
  await first.button('Add the ticked funds').click();
  await page.getByRole('link', { name: 'Inbox 1', exact: true }).waitFor();
  await first.follow('Today');
  await first.see('1 file waits');
  await first.row('F-ONE').getByText('Agreed').first().waitFor();
  await first.row(b[0].code).getByText(b[1].shares[0].name).first().waitFor();
  await first.inspect('inbox-today');
  expect(JSON.stringify(await admin.get(`/v1/funds/${c[0].code}/terms`))).toContain('"navDecimals":5');
  expect(JSON.stringify(await admin.get('/v1/funds/F-ONE/terms'))).toMatch(/"management":"0\.012"/);

  await first.follow('See why in the inbox');
  await box.deliver(await letter('new@bank.example', Object.fromEntries([named('custodian', a[2], '邮件.csv')])));
  await first.see('is not an allowed sender');
  await first.send('custodian', [named('custodian', { ...b[2], name: '托管行简称', code: 'TG77' }, '简称.csv')]);
  await first.follow('Show all files');
  await first.see('No fund is called');
  await first.see('Place by hand › Saved mapping');
  await first.inspect('inbox-waiting');
  const download = page.waitForEvent('download');
  await first.follow('邮件.csv');
  expect((await download).suggestedFilename()).toBe('邮件.csv');
  await first.press('<b>说明.csv', 'Try again');
  await eventually(async () => expect(JSON.stringify(await admin.get('/v1/audit'))).toContain('inbox.retried'));
  await service.settle();
  await first.press('<b>说明.csv', 'Dismiss');
  await first.answer({ Reason: 'A covering note' });
  await first.see('A covering note');
  await first.press('邮件.csv', 'Place by hand');
  await page.getByLabel('Whose file it is').selectOption('custodian');
  await first.answer();
  await first.row('邮件.csv').getByText("It is the book's day").waitFor();

  const uneven = rowsOf(c[2]).map((row) =>
    row[0] === '1002' ? row.map((cell) => cell.replace(/^5000000/, '5000001')) : row,
  );
  await first.send('manager', [['不平.csv', fileOf(uneven)]]);
  await first.press('不平.csv', 'Place by hand');
  await page.getByLabel('Accept this').check();
  await first.inspect('inbox-accept');
  await first.answer();
  await first.see('Placed 1');

  const [clerk, checker] = [
    await person((await admin.addUser('clerk', 'custodian-operator')).token),
    await person((await admin.addUser('checker', 'custodian-operator')).token),
  ];
  const approve = async (request, view, ...texts) => {
    await checker.follow('Approvals');
    await checker.follow(request);
    for (const text of texts) await checker.see(text);
    expect(await checker.page.locator('pre').count()).toBe(0);
    await checker.inspect(view);
    await checker.button('Approve').click();
    await checker.answer();
  };
  await clerk.follow('Inbox');
  await clerk.press('简称.csv', 'Place by hand');
  await clerk.page.getByRole('dialog').getByLabel('Fund', { exact: true }).selectOption(b[0].code);
  await clerk.page.getByLabel('Remember').check();
  await clerk.inspect('inbox-place');
  await clerk.answer();
  await approve('Place a file by hand', 'inbox-place-request', 'The name is remembered', `${b[0].code} ${b[0].name}`);
  await clerk.row('简称.csv').getByText("It is the book's day").waitFor();

  await clerk.send('custodian', [named('custodian', b[1]), named('custodian', c[2])]);
  await clerk.see('Awaits a second person 2');
  await approve('Files for a book', 'inbox-batch-request', 'it replaces what the book has', "it is the book's day");
  await clerk.see('Placed 2');
  await dovecot.kill();
  await clerk.see('The mailbox cannot be read');
  await clerk.inspect('inbox-placed');
  expect([first, clerk, checker].flatMap(({ complaints }) => complaints)).toEqual([]);
}, 360_000);
