import { buy, cancelled, cash, FRI, MON2, priced, THU, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at } from './harness';
import { codesOf, instruction, onOneService } from './instructed-fund';

let scenario;
const startInstructedFund = onOneService();

const paid = (ref, amount, more = {}) => cash(ref, amount, { purpose: 'expense', ...more });
const titles = async () => (await scenario.alerts()).map(({ title }) => title).sort();

test('of two instructions at once that the cash cannot both cover, one is accepted, and the other once cash comes', async () => {
  scenario = await startInstructedFund();
  const answers = await Promise.all([
    scenario.send('P1', '600000.00'),
    scenario.send('P2', '600000.00', { purpose: 'tax', reason: 'Tax' }),
  ]);
  expect(answers.map(codesOf).sort()).toEqual(['accepted', 'kept cash-short']);
  const [first, second] = ['accepted', 'kept'].map((status) => answers.find((each) => each.status === status));
  expect(second.findings[0].message).toBe('It needs 600000.00 from account bank, and 300000.00 is available.');
  expect(await scenario.alerts()).toContainEqual(
    expect.objectContaining({
      title: `${scenario.fund}: instruction ${second.id} is kept for funds`,
      link: expect.stringContaining(`/console/funds/${scenario.fund}/instruction?id=${second.id}`),
    }),
  );
  expect((await scenario.keeper.call('POST', `${scenario.base}/instructions/${second.id}/execute`)).status).toBe(409);

  await scenario.service.setClock(at(WED, '15:30'));
  const receipt = (amount) =>
    scenario.keeper.put(`${scenario.base}/receipts/R1`, {
      account: 'bank',
      amount,
      purpose: 'subscription',
      correction: true,
    });
  await receipt('299999.99');
  expect((await scenario.read(second.id)).status).toBe('kept');
  await receipt('300000');
  const taken = await scenario.read(second.id);
  expect([codesOf(taken), taken.receivedAt]).toEqual(['accepted after-cut-off', '2025-03-05T07:30:00.000Z']);
  expect(await titles()).toEqual([]);

  // The close decides: the receipt never reached the book, and the first payment did, so it is reserved no longer.
  await scenario.close(WED, [paid(first.id, '-600000.00')]);
  expect(await scenario.statuses()).toEqual({ [first.id]: 'executed', [second.id]: 'kept' });
  await scenario.close(THU, [cash('I1', '300000.00')]);
  expect((await scenario.read(second.id)).status).toBe('accepted');
});

test('a repeat acts once, other content under its id is refused, and a withdrawal frees its cash until it is executed', async () => {
  scenario = await startInstructedFund();
  const { sender, keeper, admin, base } = scenario;
  const [first, ...repeats] = await Promise.all([
    scenario.send('P1', '500000'),
    scenario.send('P1', '500000.00', { class: null }),
  ]);
  expect(repeats).toEqual([first]);
  expect((await sender.call('POST', `${base}/instructions`, instruction('P1', '1'))).body.code).toBe(
    'instruction-conflict',
  );
  await scenario.send('P2', '900000.00');
  const withdraw = (user, id) => user.call('POST', `${base}/instructions/${id}/withdraw`, { reason: 'sent in error' });
  expect((await withdraw(scenario.checker, 'P1')).status).toBe(403);
  await withdraw(sender, 'P1');
  expect((await scenario.send('P1', '500000')).status).toBe('withdrawn');
  expect(await scenario.statuses()).toEqual({ P1: 'withdrawn', P2: 'accepted' });

  await keeper.post(`${base}/instructions/P2/execute`);
  expect((await admin.call('POST', `${base}/instructions/P2/execute`)).status).toBe(409);
  expect((await withdraw(sender, 'P2')).body.detail).toBe('instruction "P2" is executed, so it cannot be withdrawn');
  const history = (await admin.get(`${base}/instructions/P2/history`)).items;
  expect(history.map(({ kind, actor }) => `${kind} ${actor}`)).toEqual([
    'instruction.kept sender',
    'instruction.accepted (twinbook)',
    'instruction.executed keeper',
  ]);

  const { id } = await scenario.ask(admin, { kind: 'instruction', instruction: 'P2', action: 'recall' });
  await keeper.post(`/v1/approvals/${id}/approve`, {});
  expect([codesOf(await scenario.read('P2')), codesOf(await scenario.send('P3', '900000'))]).toEqual([
    'refused by-hand',
    'accepted',
  ]);
});

test('a notice takes two people and the confirmation, and a change takes its days', async () => {
  scenario = await startInstructedFund({ authorised: false });
  const { sender, keeper, admin, base, service } = scenario;
  const senders = [{ name: 'sender', limit: '1000.00', purposes: ['expense'] }];
  await expect(scenario.ask(keeper, { kind: 'authorisation', senders })).rejects.toThrow('403');
  const { id } = await scenario.ask(admin, { kind: 'authorisation', senders });
  for (const user of [admin, keeper])
    expect((await user.call('POST', `/v1/approvals/${id}/approve`, {})).status).toBe(403);
  await sender.post(`/v1/approvals/${id}/approve`, {});
  expect(codesOf(await scenario.send('early', '1'))).toBe('refused no-notice');
  expect((await admin.call('POST', `${base}/notices/${id}/confirm`)).status).toBe(403);
  await service.setClock(at(WED, '09:30'));
  expect(await scenario.confirm(id)).toMatchObject({ status: 'in-force', effectiveFrom: '2025-03-05T01:30:00.000Z' });

  expect(codesOf(await scenario.send('at', '1000.00'))).toBe('accepted');
  expect(codesOf(await scenario.send('over', '1000.01', { purpose: 'tax' }))).toBe(
    'refused purpose-not-allowed over-authority',
  );
  expect((await scenario.read('over')).findings[1].message).toBe('1000.01 is over the limit of sender.');
  expect(codesOf(await scenario.checker.post(`${base}/instructions`, instruction('other', '1')))).toBe(
    'refused unknown-sender',
  );
  expect(
    (await scenario.checker.call('POST', `${base}/instructions`, instruction('as', '1', { sender: 'sender' }))).status,
  ).toBe(403);

  await expect(scenario.issue([], { effectiveDate: WED })).rejects.toThrow(`the earliest is ${THU}`);
  await scenario.confirm(await scenario.issue([], { effectiveDate: THU, effectiveTime: '10:00' }));
  await service.setClock(at(THU, '09:59'));
  expect((await scenario.send('before', '1', { payDate: THU })).status).toBe('accepted');
  await service.setClock(at(THU, '10:00'));
  expect(codesOf(await scenario.send('after', '1', { payDate: THU }))).toBe('refused unknown-sender');
  expect((await admin.get(`${base}/notices`)).items.map(({ status }) => status)).toEqual(['in-force', 'replaced']);
});

long(
  'under other terms a notice needs no confirmation, and want of cash is a refusal once the day has come',
  async () => {
    const settings = { notices: { needConfirmation: false, changeDays: 3 }, whenShort: 'refuse', reconcile: true };
    scenario = await startInstructedFund({ settings, authorised: false });
    await scenario.issue([{ name: 'sender' }]);
    await expect(scenario.issue([], { effectiveDate: FRI })).rejects.toThrow(`the earliest is ${MON2}`);
    expect(codesOf(await scenario.send('today', '900000.01'))).toBe('refused cash-short');
    expect(codesOf(await scenario.send('tomorrow', '900000.01', { payDate: THU }))).toBe('kept cash-short');
    await scenario.service.setClock(at(THU, '14:59'));
    expect((await scenario.read('tomorrow')).status).toBe('kept');
    await scenario.service.setClock(at(THU, '15:00'));
    expect((await scenario.read('tomorrow')).status).toBe('refused');
    expect(await titles()).toEqual([`${scenario.fund}: instruction tomorrow is refused`]);
    // Saturday's is paid on Monday, so its day has not come.
    await scenario.service.setClock(at('2025-03-08', '10:00'));
    expect((await scenario.send('weekend', '900000.01', { payDate: '2025-03-08' })).status).toBe('kept');
  },
);

test('a faulty instruction is recorded with every fault, and one that cannot be read names its field', async () => {
  scenario = await startInstructedFund({
    settings: { elements: ['arrivalDate', 'bankCode'], documentFor: ['expense'] },
  });
  const { findings } = await scenario.send('P1', '1', { reason: ' ', account: 'nowhere', class: 'Z' });
  expect(findings.map(({ subject }) => subject)).toEqual([
    'reason',
    'payee.bankCode',
    'arrivalDate',
    'document',
    'nowhere',
    'Z',
  ]);
  const whole = { payee: { name: 'n', account: 'a', bankCode: '1' }, document: 'C-1', arrivalDate: WED };
  expect(codesOf(await scenario.send('P2', '1', { ...whole, currency: 'USD', arrivalDate: TUE }))).toBe(
    'refused wrong-currency arrival-too-early',
  );
  expect(codesOf(await scenario.send('P3', '1', { ...whole, payDate: TUE }))).toBe('refused date-passed');
  expect(codesOf(await scenario.send('P4', '1', { ...whole, purpose: 'ipo' }))).toBe('refused element-missing');
  const trade = { security: 'AAA', side: 'buy', quantity: '10', price: '10' };
  expect(codesOf(await scenario.send('P5', '125.01', { ...whole, purpose: 'ipo', trade }))).toBe(
    'refused amount-over-trade',
  );
  for (const [field, value] of Object.entries({ amount: 1.5, payDate: '2025-02-30', payat: '10:00', fund: 'other' })) {
    const { status, body } = await scenario.sender.call(
      'POST',
      `${scenario.base}/instructions`,
      instruction('P9', '1', { [field]: value }),
    );
    expect([status, body.field]).toEqual([400, field]);
  }
});

long('a missed IPO deadline suspends until two people release it, and an IPO gives way to all else', async () => {
  const settings = { ipoLast: true, deadlines: [{ purpose: 'ipo', by: '10:00', missed: 'suspend' }] };
  scenario = await startInstructedFund({ settings, events: [buy('T1', 10000)] });
  const ipo = { purpose: 'ipo', trade: { security: 'AAA', side: 'buy', quantity: '80000', price: '10' } };
  await scenario.service.setClock(at(WED, '10:01'));
  expect(codesOf(await scenario.send('IPO', '800000.00', ipo))).toBe('suspended deadline-missed trade-noted');
  const { id } = await scenario.ask(scenario.sender, { kind: 'instruction', instruction: 'IPO', action: 'release' });
  expect((await scenario.checker.call('POST', `/v1/approvals/${id}/approve`, {})).status).toBe(403);
  await scenario.keeper.post(`/v1/approvals/${id}/approve`, {});
  expect(await scenario.read('IPO')).toMatchObject({ status: 'accepted', releasedBy: ['sender', 'keeper'] });
  // 900,000 less 100,000 for today's settlement is all spoken for, so one more fen pushes the IPO out.
  await scenario.send('P1', '0.01', { payAt: '13:00' });
  expect(await scenario.statuses()).toEqual({ IPO: 'kept', P1: 'accepted' });
  await scenario.service.setClock(at(WED, '13:00'));
  expect((await scenario.alerts()).flatMap(({ reasons }) => reasons)).toContain('instruction-late');
});

describe('against the limits', () => {
  // The fund holds 100,000 of AAA, and may hold 150,000.
  const limits = [
    { shape: 'ratio', id: 'one', sum: [{ holdings: {} }], per: 'security', of: 'net-assets', max: '0.15' },
  ];
  const deal = (id, quantity, more = {}) =>
    scenario.send(id, String(quantity * 10), {
      purpose: 'investment',
      trade: { security: 'AAA', side: 'buy', quantity: String(quantity), price: '10', ...more },
    });

  test('a trade is tried with those accepted before it, and one in effect settles with a date to correct it', async () => {
    scenario = await startInstructedFund({ settings: { correctWithinDays: 10 }, terms: { limits } });
    expect([codesOf(await deal('P1', 3000)), codesOf(await deal('P2', 2000))]).toEqual(['accepted', 'accepted']);
    const over = await deal('P3', 1);
    expect([codesOf(over), over.findings[0].message]).toEqual([
      'suspended limit-breached',
      expect.stringContaining('outside by 10.00'),
    ]);
    const dealt = await deal('P4', 2, { dealtOn: WED });
    expect([codesOf(dealt), dealt.findings[1].bound]).toEqual(['accepted limit-breached correction-due', '2025-03-19']);
    // That breach is not another security's doing.
    expect(codesOf(await deal('P5', 1, { security: 'BBB' }))).toBe('accepted trade-noted');
  });

  long('a breach is refused where the terms say so, and a limit that lacks its data never passes', async () => {
    const byIssuer = { ...limits[0], id: 'issuer', per: 'issuer' };
    scenario = await startInstructedFund({
      settings: { whenInBreach: 'refuse' },
      terms: { limits: [...limits, byIssuer] },
    });
    expect((await deal('P1', 5001)).status).toBe('refused');
    expect(codesOf(await deal('P2', 1))).toBe('suspended limit-not-evaluated');
  });
});

describe('against the payments in the book', () => {
  const breaksOn = async (date) => (await scenario.admin.get(`${scenario.base}/days/${date}`)).breaks;
  const namesOn = async (date) => (await breaksOn(date)).map(({ payment }) => `${payment.fault} ${payment.ref}`);

  test('a payment with no instruction and an instruction never paid are breaks, until each is made good', async () => {
    scenario = await startInstructedFund({ settings: { reconcile: true } });
    for (const [id, amount] of Object.entries({ P1: '100.00', P2: '200.00', P3: '300.00' }))
      await scenario.send(id, amount);
    const exempt = cash('C1', '-5.00', { purpose: 'bank-charge' });
    await scenario.close(WED, [paid('X1', '-100.00'), paid('X2', '-77.00'), exempt, cash('I1', '9.00')]);
    const report = await scenario.admin.get(`${scenario.base}/days/${WED}`);
    expect([report.outcome, report.bridge.lines, report.bridge.unexplained]).toEqual(['breaks-open', [], '0.00']);
    expect(await namesOn(WED)).toEqual(['uninstructed X2', 'unpaid P2', 'unpaid P3']);
    const queue = await scenario.admin.all(`/v1/breaks?area=instruction&fund=${scenario.fund}`);
    expect(queue.map(({ id }) => id).sort()).toEqual(report.breaks.map(({ id }) => id).sort());
    expect((await scenario.admin.get(`/v1/breaks/${queue[0].id}/proposals`)).items).toEqual([]);

    await scenario.close(THU, [paid('P2', '-200.00')]);
    expect(await breaksOn(THU)).toEqual([report.breaks[0], report.breaks[2]]);
    expect(codesOf(await scenario.send('P4', '77.00'))).toBe('executed paid-first');
    expect(codesOf(await scenario.send('P5', '77.00'))).toBe('refused date-passed');
    await scenario.sender.post(`${scenario.base}/instructions/P3/withdraw`, { reason: 'not needed' });
    expect([await namesOn(WED), await namesOn(THU)]).toEqual([['unpaid P2'], []]);
    expect(await scenario.admin.all(`/v1/breaks?fund=${scenario.fund}`)).toEqual([]);
    expect((await scenario.admin.get(`${scenario.base}/days/${WED}?version=1`)).breaks).toEqual(report.breaks);
  });

  long('a payment that a correction takes out of the book is awaited again, and its cash stays reserved', async () => {
    scenario = await startInstructedFund({ settings: { reconcile: true } });
    await scenario.send('P1', '900000.00');
    const payment = paid('X1', '-900000.00');
    await scenario.close(WED, [payment]);
    await scenario.close(THU);
    await scenario.book([cash('I1', '1.00')]);
    expect([await namesOn(THU), (await scenario.read('P1')).revision]).toEqual([[], 2]);
    await scenario.book([cancelled(payment.id)]);
    expect(await namesOn(THU)).toEqual(['unpaid P1']);
    expect(codesOf(await scenario.send('P2', '1.01', { payDate: FRI }))).toBe('kept cash-short');
  });

  long('a withdrawal that lets a batch come out leaves it paid on later days, with its cash counted once', async () => {
    scenario = await startInstructedFund({ settings: { reconcile: true } });
    for (const [id, amount] of Object.entries({ P1: '100.00', P2: '200.00', P3: '50.00' }))
      await scenario.send(id, amount);
    await scenario.close(WED, [paid('X1', '-300.00')]);
    const withdraw = (id) =>
      scenario.sender.post(`${scenario.base}/instructions/${id}/withdraw`, { reason: 'not needed' });
    await withdraw('P3');
    // This one is too late for Wednesday, and must not upset the batch when a restatement has that day searched again.
    await scenario.send('P4', '1.00');
    await scenario.book([priced({ AAA: '10.00' }, { date: WED })], ['custodian']);
    await withdraw('P4');
    await scenario.close(THU);
    expect([await namesOn(WED), await namesOn(THU)]).toEqual([[], []]);
    expect((await scenario.admin.get(`${scenario.base}/cash-forecast`)).accounts[0]).toMatchObject({
      free: '899700.00',
    });
  });

  long('there are none unless the terms ask', async () => {
    scenario = await startInstructedFund();
    await scenario.send('P1', '100.00');
    await scenario.close(WED, [paid('X2', '-77.00')]);
    expect(await breaksOn(WED)).toEqual([]);
  });
});
