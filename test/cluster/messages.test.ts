import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BreakMessage } from '../../contracts/casework/breaks';
import { NavMessage } from '../../contracts/reports/publication';
import { DeadLetter } from '../../contracts/topics/messages';
import { fits } from '../../shared/base/schema';
import { jsonLines } from '../core/run-books';
import { buy, cancelled, cash, closed, confirmed, DAILY_FEE, opened, TUE, termsWith } from '../core/small-fund';
import { run } from '../stack/command';
import { makeScratch } from '../stack/scratch';
import { startStack } from '../stack/stack';
import { startInstance, twinbook, untilServing } from '../stack/twinbook';
import { asMessages, expectExactlyOnce, expectReports, newFunds, soon, startRig } from './cluster-rig';

jest.setTimeout(300_000);

const scratch = makeScratch('messages');
let stack;
let rig;
beforeAll(async () => {
  stack = await startStack({ kafka: { secure: true } });
  const { brokers, caFile, username, password } = stack.kafka.secure;
  const variables = {
    TWINBOOK_KAFKA_BROKERS: brokers.join(),
    TWINBOOK_KAFKA_TLS_CA: caFile,
    TWINBOOK_KAFKA_SASL_MECHANISM: 'scram-sha-512',
    TWINBOOK_KAFKA_SASL_USERNAME: username,
    TWINBOOK_KAFKA_SASL_PASSWORD: password,
  };
  rig = await startRig(stack, { prefix: 'uat', variables });
});
afterAll(async () => {
  await rig?.stop();
  await stack?.stop();
  scratch.remove();
});

const of = (fund, events) => events.map((event) => ({ ...event, fund }));
const dayOf = (fund) => rig.api.get(`/v1/funds/${fund}/days/${TUE}`);
const lettersOf = (service) =>
  rig
    .read('dead-letters')
    .map(({ value }) => JSON.parse(value))
    .filter((letter) => letter.service === service);

async function smallFund(fund, manager, custodian) {
  const feeds = {
    terms: termsWith({ fund }),
    manager: of(fund, [opened(), ...manager, closed(TUE)]),
    custodian: of(fund, [opened(), ...custodian, closed(TUE)]),
  };
  await rig.setTerms([feeds]);
  await rig.feed([feeds]);
  await expectReports(rig.api, feeds);
  return feeds;
}

/** Once a fund is taken on, that takes two people. */
async function changeTerms(terms) {
  const { approval } = await rig.api.put(`/v1/funds/${terms.fund}/terms`, terms);
  await (await rig.api.addUser('second', 'administrator')).post(`/v1/approvals/${approval.id}/approve`, {});
}

test('over TLS with SASL, and only on topics with the prefix', async () => {
  const funds = newFunds();
  await rig.feed(funds);
  // The events are there first, so each book waits until the terms reach it.
  await soon(async () =>
    expect(JSON.stringify(await rig.api.get(`/v1/funds/${funds[0].terms.fund}`))).toMatch(/no terms/),
  );
  await rig.setTerms(funds);
  await expectExactlyOnce(rig, funds);
  const admin = rig.kafka.admin();
  const topics = await admin.listTopics().finally(() => admin.disconnect());
  expect(topics.filter((name) => !/^(uat\.|__)/.test(name))).toEqual([]);
  expect(topics).toContain('uat.manager.days');
});

test('new terms restate both books, and the restated NAV goes downstream', async () => {
  const fund = await smallFund('TERMS', [], []);
  const terms = termsWith({ fund: 'TERMS', ...DAILY_FEE });
  await changeTerms(terms);
  await soon(async () =>
    expect((await dayOf('TERMS')).classes[0]).toMatchObject({ level: 'agreed', manager: { unitNav: '0.9990' } }),
  );
  await soon(() => expect(rig.published('navs', fund.terms.fund)).toHaveLength(2));
  const navs = rig.published('navs', 'TERMS');
  expect(navs.map(({ type, classes }) => `${type} ${classes[0].unitNav}`)).toEqual([
    'nav.published 1.0000',
    'nav.restated 0.9990',
  ]);
  expect(navs.filter((nav) => !fits(NavMessage, nav))).toEqual([]);
});

test("a break goes downstream, and so does its end when an approved correction travels on the book's topic", async () => {
  await smallFund('BREAK', [buy('T1', 100)], []);
  const trades = () => rig.published('breaks', 'BREAK').filter((message) => message.break.area === 'trade');
  await soon(() => expect(trades()).toMatchObject([{ type: 'break.opened', break: { managerRefs: ['T1'] } }]));
  const [maker, checker] = [
    await rig.api.addUser('maker', 'manager-operator'),
    await rig.api.addUser('checker', 'custodian-operator'),
  ];
  const change = { kind: 'correction', book: 'custodian', events: of('BREAK', [buy('T1', 100)]), reason: 'missed' };
  const { id } = await maker.post('/v1/funds/BREAK/approvals', change);
  await checker.post(`/v1/approvals/${id}/approve`, {});
  await soon(() => expect(trades().map(({ type }) => type)).toEqual(['break.opened', 'break.corrected']));
  expect(rig.published('breaks', 'BREAK').filter((message) => !fits(BreakMessage, message))).toEqual([]);
  // The book knows the checker's token only through the settings topic.
  const held = await soon(() => checker.get(`/v1/books/custodian/funds/BREAK/events/${change.events[0].id}`));
  expect(held.origin).toContain(`approval ${id} by maker and checker`);
});

test('bad messages become dead letters with reason and origin, and what follows on their partition is booked', async () => {
  const funds = newFunds({ funds: 1 });
  const key = funds[0].terms.fund;
  const values = [
    null,
    '',
    'not JSON \0',
    Buffer.from([0xff, 0xfe, 0]),
    '[]',
    JSON.stringify(buy('nul\0', 1, '1', { fund: 'BAD' })),
    `"${'x'.repeat(900_000)}"`,
  ];
  await rig.produce(
    'manager.events',
    values.map((value) => ({ key, value })),
  );
  await rig.produce('manager.days', [
    { key, value: null },
    { key, value: '{"type":"book.day"}' },
  ]);
  await rig.produce('settings', [{ key, value: '{"kind":"terms","key":"X","stamp":1,"value":7}' }]);
  await rig.setTerms(funds);
  await rig.produce('manager.events', asMessages(funds[0].manager));
  await rig.produce(
    'custodian.events',
    asMessages(funds[0].custodian).map(({ value }) => ({ key: null, value })),
  );
  await expectReports(rig.api, funds[0]);

  await soon(() =>
    expect(['manager-book', 'custodian-book', 'reconciler'].map((name) => lettersOf(name).length)).toEqual([8, 1, 2]),
  );
  const letters = lettersOf('manager-book')
    .filter(({ origin }) => /^uat\.manager\.events\/\d\/\d+$/.test(origin))
    .sort((a, b) => a.refusedId - b.refusedId);
  expect(letters.filter((letter) => !fits(DeadLetter, letter) || !letter.reason)).toEqual([]);
  expect(letters.map(({ value }) => value)).toEqual(
    values.map((value) =>
      Buffer.from(value ?? '')
        .subarray(0, 256 * 1024)
        .toString('base64'),
    ),
  );
  expect(letters.at(-1).truncated).toBe(true);
  expect((await rig.api.get(`/v1/books/manager/refused/${letters.at(-1).refusedId}/content`)).length).toBe(900_002);
  expect(await rig.api.all('/v1/books/manager/refused?status=open')).toHaveLength(8);
  expect(await rig.api.all('/v1/refused')).toHaveLength(2);
  expect(await rig.at(rig.instances['manager-book'][0]).get('/metrics')).toContain(
    'twinbook_refused_total{service="manager-book",code="event-unreadable"} 4',
  );
});

test('a dead letter is sent again once its cause is mended', async () => {
  await smallFund('AGAIN', [], []);
  const [event] = of('AGAIN', [confirmed('U1', '5000.00', { class: 'C', date: '2025-03-05' })]);
  await rig.produce('manager.events', asMessages([event]));
  const letter = await soon(() => {
    expect(rig.published('dead-letters', 'AGAIN')).toMatchObject([{ code: 'class-unknown', eventId: event.id }]);
    return rig.published('dead-letters', 'AGAIN')[0];
  });
  const resend = `/v1/books/manager/refused/${letter.refusedId}/resend`;
  expect((await rig.api.call('POST', resend)).status).toBe(409);
  await changeTerms(termsWith({ fund: 'AGAIN', classes: [{ id: 'A' }, { id: 'C' }] }));
  expect(await soon(() => rig.api.post(resend))).toMatchObject({ status: 'accepted' });
  expect(await rig.api.get(`/v1/books/manager/funds/AGAIN/events/${event.id}`)).toMatchObject({ event });
});

test('a fund whose closing fails is set aside and named, and the others go on', async () => {
  const [stuck, ...others] = newFunds({ funds: 4 });
  const { fund } = stuck.terms;
  await rig.query('manager-book', `alter table days add constraint broken check (fund <> '${fund}')`);
  await rig.setTerms([stuck, ...others]);
  await rig.feed([stuck, ...others]);
  await expectExactlyOnce(rig, others);
  await soon(async () =>
    expect(JSON.stringify(await rig.api.get(`/v1/funds/${fund}`))).toMatch(/manager-book cannot go on/),
  );
  await rig.query('manager-book', 'alter table days drop constraint broken');
  await expectExactlyOnce(rig, [stuck]);
});

test('`send` feeds the single process through Kafka, and a dead letter names the line of the file', async () => {
  const variables = { ...rig.variables, TWINBOOK_TOPIC_PREFIX: 'single' };
  const single = await startInstance('all', variables);
  try {
    await untilServing(single);
    const [fund] = newFunds({ funds: 1 });
    const api = rig.at(single);
    const send = (side, text) => {
      writeFileSync(join(scratch.path, `${side}.jsonl`), text);
      return run(twinbook(['send', join(scratch.path, `${side}.jsonl`), '--book', side], variables));
    };
    await api.put(`/v1/funds/${fund.terms.fund}/terms`, fund.terms);
    expect(await send('manager', jsonLines(fund.manager))).toBe(
      `single.manager.events: ${fund.manager.length} sent, 0 refused\n`,
    );
    await expect(send('custodian', `\n\noops\n${jsonLines(fund.custodian)}`)).rejects.toThrow(
      /status 2.*custodian.jsonl, line 3: refused: this is not JSON/s,
    );
    await expectReports(api, fund);
    await soon(async () =>
      expect(await api.all('/v1/books/custodian/refused')).toMatchObject([
        { origin: expect.stringContaining('(custodian.jsonl, line 3)') },
      ]),
    );
  } finally {
    await single.stop();
  }
});

test('a correction larger than a message is booked whole in both books, and one that a book refuses in neither', async () => {
  const fund = 'WHOLE';
  await rig.api.put(`/v1/funds/${fund}/terms`, termsWith({ fund }));
  const feed = asMessages(of(fund, [opened(), cash('I1', '5.00', { id: 'c1' }), closed(TUE)]));
  for (const side of ['manager', 'custodian']) await rig.produce(`${side}.events`, feed);
  await soon(async () => expect((await dayOf(fund)).outcome).toBe('agreed'));
  const manager = await rig.api.addUser('whole-manager', 'manager-operator');
  const custodian = await rig.api.addUser('whole-custodian', 'custodian-operator');
  const correct = async (events, expected) => {
    const { id } = await manager.post(`/v1/funds/${fund}/approvals`, {
      kind: 'correction',
      reason: 'Checked',
      ...events,
    });
    await custodian.post(`/v1/approvals/${id}/approve`, {});
    await soon(async () => {
      const { status, answers } = await rig.api.get(`/v1/approvals/${id}`);
      expect([status, ...answers.map((answer) => answer.status)]).toEqual(expected);
    });
  };

  const reused = of(fund, [cancelled('c1'), cash('I1', '50.00', { id: 'c1' })]);
  await correct({ book: 'manager', events: of(fund, [cash('I2', '9.00')]), otherBookEvents: reused }, [
    'refused',
    'withdrawn',
    'refused',
  ]);
  const many = Array.from({ length: 5000 }, (_, index) => cash(`N${index}`, index < 2500 ? '100.00' : '-100.00'));
  expect(JSON.stringify(many).length).toBeGreaterThan(512 * 1024);
  await correct({ book: 'both', events: of(fund, many) }, ['approved', 'booked', 'booked']);
  await soon(async () =>
    expect(await dayOf(fund)).toMatchObject({ outcome: 'agreed', bookVersions: { manager: 2, custodian: 2 } }),
  );
  expect(await dayOf(fund)).toMatchObject({
    classes: [{ manager: { netAssets: '1000005.00' } }],
    publication: { restatements: 0 },
  });
});
