import { spawnServer } from '../service/command';
import { launch, visit } from './browser';

let browser;
let demo;
const signIn = (role, path?) => {
  const { stdout } = demo.printed;
  return visit(browser, demo.url, new RegExp(`${role}'s token: +(\\S+)`).exec(stdout)[1], path);
};
beforeAll(async () => {
  [browser, demo] = await Promise.all([launch(), spawnServer(['demo', '--serve', '--port', '0'])]);
});
afterAll(() => Promise.all([browser?.close(), demo?.stop('SIGINT')]));

test('every view of the demo shows its data, with no errors and no serious axe findings', async () => {
  const { page, follow, see, inspect, complaints } = await signIn('administrator');
  await see('Manager prevailed', 'tbody');
  await inspect('today');
  await page.locator('tbody tr', { hasText: 'DEMO003' }).locator('a').first().click();
  for (const [link, text, name] of [
    ['Summary', 'Manager less custodian', 'day'],
    ['Matches', 'Undo a match', 'matches'],
    ['Publication', 'does not confirm the NAV', 'publication'],
    ['Books', '≠', 'books'],
    ['1102 Shares', 'Dr 1102', 'account'],
  ]) {
    await follow(link);
    await see(text);
    await inspect(name);
  }
  await page.getByRole('region', { name: "The manager's journal" }).getByRole('link').first().click();
  await see('trade.executed');
  await inspect('event');
  await page.locator('.trail a').click();
  await see('Announce: ≥ 0.5%');
  await inspect('history');
  for (const [link, text] of [
    ['Its breaks', 'escalated'],
    ['Administration', 'has closed'],
    ['Calendars', 'XSHG'],
    ['Users and tokens', 'custodian-operator'],
    ['Alert deliveries', 'No channel is set up'],
    ['Refused events', 'None.'],
    ['Audit trail', '(twinbook)'],
  ]) {
    await follow(link);
    await see(text);
    await inspect(link.toLowerCase().replaceAll(' ', '-'));
  }
  expect(complaints).toEqual([]);
}, 120_000);

test("a break, a correction and a second person's approval lead to an agreed day", async () => {
  const asker = await signIn('manager-operator');
  await asker.page.locator('tbody tr', { hasText: 'DEMO003' }).locator('a').first().click();
  await asker.see('Manager prevailed', '.heading');
  const day = asker.page.url();
  const bars = asker.page.locator('svg a rect');
  await bars.first().waitFor();
  const approver = await signIn('custodian-operator', '/console/approvals');

  for (let left = await bars.count(); left > 0; left--) {
    await bars.first().click();
    await asker.button("Correct the custodian's book").waitFor();
    if (left === 1) await asker.inspect('break');
    await asker.button("Correct the custodian's book").click();
    await asker.answer({ Reason: 'The broker confirms it' });
    await asker.see('It waits for a second person');
    expect(await asker.button('Approve').count()).toBe(0);

    await approver.see('The broker confirms it');
    if (left === 1) await approver.inspect('approvals');
    await approver.follow(/#\d+ Correction/);
    await approver.see('Would be');
    if (left === 1) await approver.inspect('approval');
    await asker.page.goto(day);
    await bars.nth(left - 1).waitFor();
    await approver.button('Approve').click();
    await approver.answer();
    await approver.see('Approved', '.heading');
    await approver.follow('Approvals');
    await bars.nth(left - 1).waitFor({ state: 'detached' });
  }

  await asker.see('Agreed', '.heading');
  await asker.follow('Versions');
  await asker.see('Break gone');
  await asker.inspect('versions');
  expect([...asker.complaints, ...approver.complaints]).toEqual([]);
}, 120_000);
