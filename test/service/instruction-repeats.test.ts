import { cash, FRI, THU, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at } from './harness';
import { codesOf, instruction, onOneService } from './instructed-fund';

let scenario;
const startInstructedFund = onOneService();

const HELD = 'suspended likely-repeat';
const paid = (ref, amount) => cash(ref, amount, { purpose: 'expense' });
const askRelease = (id) => scenario.ask(scenario.sender, { kind: 'instruction', instruction: id, action: 'release' });
const approve = ({ id }) => scenario.keeper.call('POST', `/v1/approvals/${id}/approve`, {});
const release = async (id) => approve(await askRelease(id)).then(() => scenario.read(id));
const act = (id, verb, body = {}) => scenario.keeper.call('POST', `${scenario.base}/instructions/${id}/${verb}`, body);
const withdraw = (id) => scenario.sender.post(`${scenario.base}/instructions/${id}/withdraw`, { reason: 'in error' });

test('the same payment under a new id is held, names the one that it repeats, and is paid only once two people release it', async () => {
  scenario = await startInstructedFund();
  await scenario.send('P1', '100.00');
  const repeat = await scenario.send('P2', '100');
  expect([codesOf(repeat), repeat.findings[0].subject]).toEqual([HELD, 'P1']);
  expect(await scenario.alerts()).toMatchObject([{ details: [expect.stringContaining('repeat of instruction P1')] }]);
  expect([(await act('P1', 'execute')).status, (await act('P2', 'execute')).status]).toEqual([200, 409]);
  expect((await scenario.admin.get(`${scenario.base}/cash-forecast`)).accounts[0].reserved).toBe('100.00');

  expect(codesOf(await release('P2'))).toBe('accepted likely-repeat');
  expect((await act('P2', 'execute')).status).toBe(200);
  expect((await scenario.send('P3', '100')).findings.map(({ subject }) => subject)).toEqual(['P1', 'P2']);
});

test('of twins that arrive at once, by the route and by the topic, one goes on', async () => {
  scenario = await startInstructedFund();
  const { store, consumes } = scenario.service.services.find(({ name }) => name === 'reconciler');
  const message = { type: 'instruction.sent', fund: scenario.fund, sender: 'sender', ...instruction('K1', '100') };
  const letters = [{ value: Buffer.from(JSON.stringify(message)), origin: 'topic/0/0' }];
  await Promise.all([
    scenario.send('P1', '100'),
    store.transaction((tx) => consumes.get('manager.instructions')(tx, letters)),
    scenario.send('P2', '100'),
  ]);
  expect(Object.values(await scenario.statuses()).sort()).toEqual(['accepted', 'suspended', 'suspended']);
});

const payee = (name, account) => ({ payee: { name, account } });
const dealt = (more = {}) => ({
  purpose: 'investment',
  trade: { security: 'AAA', side: 'buy', quantity: '10', price: '10', ...more },
});

long('spelling and amendments hide no repeat, and payments that are apart in fact are not held', async () => {
  scenario = await startInstructedFund();
  const cases = [
    ['other spelling', true, {}, { ...payee('THE AUDITOR Ltd', '６２-２２'), currency: 'CNY', reason: 'Fee, audit' }],
    ["the payee's account amended", true, {}, payee('the  auditor', '6223')],
    ['the purpose amended', true, {}, { purpose: 'tax' }],
    ['the date amended', true, {}, { payDate: FRI, reason: 'audit  fee.' }],
    ['a weekend and its Monday', true, { payDate: '2025-03-08' }, { payDate: '2025-03-10', reason: 'Other' }],
    ['one invoice, weeks later', true, { document: 'INV-1' }, { document: 'inv 1', payDate: '2025-03-24' }],
    ['one deal, on two days', true, dealt({ dealtOn: WED }), { ...dealt({ dealtOn: WED }), payDate: THU }],
    ['marked as sent again, days later', true, {}, { payDate: FRI, reason: 'Audit fee（重发）' }],
    ['marked as sent again, for another purpose', true, {}, { purpose: 'tax', reason: 'Audit fee（重发）' }],
    ['one invoice, with a word before it', true, { document: 'FP-001' }, { document: '发票FP-001' }],
    ['one invoice, all else amended', true, { document: 'FP-1' }, { document: 'FP-1', purpose: 'tax', reason: 'VAT' }],
    ['an invoice with one more digit', false, { document: 'INV-1' }, { document: 'INV-12' }],
    ['another payee', false, {}, payee('The lawyer', '7333')],
    ['two invoices', false, { document: 'INV-1' }, { document: 'INV-2' }],
    ['weekly', false, {}, { payDate: '2025-03-12' }],
    ['monthly under one contract', false, { document: 'C-1' }, { document: 'C-1', payDate: '2025-04-07' }],
    ['the next day, for another reason', false, {}, { payDate: THU, reason: 'Review fee' }],
    ['daily margin', false, { purpose: 'futures-margin' }, { purpose: 'futures-margin', payDate: THU }],
    ['two securities', false, dealt(), dealt({ security: 'BBB' })],
  ] as const;
  const held = [];
  for (const [index, [name, , first, second]] of cases.entries()) {
    await scenario.send(`A${index}`, `100.${index + 10}`, first);
    held.push([name, (await scenario.send(`B${index}`, `100.${index + 10}`, second)).status === 'suspended']);
  }
  expect(held).toEqual(cases.map(([name, isHeld]) => [name, isHeld]));
});

long('the terms say how many days apart a repeat may be', async () => {
  scenario = await startInstructedFund({ settings: { repeatDays: 0 } });
  await scenario.send('P1', '100');
  expect(codesOf(await scenario.send('P2', '100', { payDate: THU }))).toBe('accepted');
  expect(codesOf(await scenario.send('P3', '100'))).toBe(HELD);
});

long('one that is over, or that can never pass, cannot be repeated', async () => {
  scenario = await startInstructedFund({ settings: { whenFaulty: 'suspend' } });
  expect(codesOf(await scenario.send('P1', '100', { reason: undefined }))).toBe('suspended element-missing');
  expect(codesOf(await scenario.send('P2', '100'))).toBe('accepted');
  await act('P2', 'refuse', { reason: 'no invoice' });
  expect(codesOf(await scenario.send('P3', '100'))).toBe('accepted');
  await withdraw('P3');
  expect(codesOf(await scenario.send('P4', '100'))).toBe('accepted');
});

long('an instruction that waits for cash holds its repeat, on any later day, and is not held by it', async () => {
  scenario = await startInstructedFund();
  await scenario.send('P1', '950000');
  await scenario.close(WED);
  await scenario.service.setClock(at(THU, '09:00'));
  expect(codesOf(await scenario.send('P2', '950000', { payDate: '2025-03-20', reason: 'Again' }))).toBe(HELD);
  await scenario.keeper.put(`${scenario.base}/receipts/R1`, {
    account: 'bank',
    amount: '2000000',
    purpose: 'subscription',
  });
  expect(await scenario.statuses()).toEqual({ P1: 'accepted', P2: 'suspended' });
});

long('an instruction that is paid holds its repeat, which does not explain a second payment away', async () => {
  scenario = await startInstructedFund({ settings: { reconcile: true } });
  await scenario.send('P1', '100');
  await scenario.close(WED, [paid('P1', '-100.00'), paid('X2', '-100.00')]);
  const breaks = async () => (await scenario.admin.get(`${scenario.base}/days/${WED}`)).breaks.length;
  expect([codesOf(await scenario.send('P2', '100')), await breaks()]).toEqual([HELD, 1]);
  expect([codesOf(await release('P2')), await breaks()]).toEqual(['executed paid-first likely-repeat', 0]);
  expect(codesOf(await scenario.send('P3', '100', { payDate: THU }))).toBe(`${HELD} likely-repeat`);
});

test('a release covers only the twins that it showed, as they stood', async () => {
  scenario = await startInstructedFund();
  await scenario.send('P1', '100');
  await act('P1', 'suspend', { reason: 'query' });
  expect(codesOf(await scenario.send('P2', '100'))).toBe(HELD);
  const [first, second] = [await askRelease('P1'), await askRelease('P2')];
  await approve(first);
  expect((await approve(second)).body.code).toBe('stale');

  await act('P1', 'suspend', { reason: 'query' });
  expect((await release('P2')).status).toBe('accepted');
  const again = await release('P1');
  expect([codesOf(again), again.findings[0].subject, again.releasedBy]).toEqual([HELD, 'P2', undefined]);
  expect((await release('P1')).status).toBe('accepted');
});

long('the release of a repeat waives no limit that it did not show', async () => {
  const limits = [
    { shape: 'ratio', id: 'one', sum: [{ holdings: {} }], per: 'security', of: 'net-assets', max: '0.15' },
  ];
  scenario = await startInstructedFund({ terms: { limits } });
  for (const id of ['P1', 'P2']) await scenario.send(id, '20000', dealt({ quantity: '2000' }));
  await scenario.send('P3', '30000', dealt({ quantity: '3000' }));
  expect(codesOf(await release('P2'))).toBe('suspended likely-repeat limit-breached');
  expect((await release('P2')).status).toBe('accepted');
});

long('of twins that were both accepted before this check was made, the second is held as it is executed', async () => {
  scenario = await startInstructedFund();
  await scenario.send('P1', '100');
  const { store } = scenario.service.services.find(({ name }) => name === 'reconciler');
  const body = JSON.stringify({ ...(await scenario.send('P2', '100')), status: 'accepted', findings: [] });
  await store.transaction(({ db }) =>
    db
      .updateTable('instructions')
      .set({ body, status: 'accepted', paid_on: '9999' })
      .where((eb) => eb.and({ fund: scenario.fund, ref: 'P2' }))
      .execute(),
  );
  expect([(await act('P1', 'execute')).status, (await act('P2', 'execute')).status]).toEqual([200, 409]);
  expect(codesOf(await scenario.read('P2'))).toBe(HELD);
});

long("a bank's reference that is used again is noted for a batch, and alerts where it can be none", async () => {
  scenario = await startInstructedFund();
  const execute = async (id, amount, payDate) => {
    await scenario.send(id, amount, { payDate });
    return codesOf((await act(id, 'execute', { paymentRef: 'B_1%' })).body);
  };
  expect([await execute('P1', '100', WED), await execute('P2', '200', WED)]).toEqual([
    'executed',
    'executed ref-shared',
  ]);
  expect(await scenario.alerts()).toEqual([]);
  await scenario.close(WED, [paid('B_1%', '-300.00')]);
  await scenario.service.setClock(at(THU, '09:00'));
  expect(await execute('P3', '300', THU)).toBe('executed ref-used');
  expect(await scenario.alerts()).toMatchObject([
    { reasons: ['records-repeated'], details: [expect.stringContaining('P1, P2')] },
  ]);
});
