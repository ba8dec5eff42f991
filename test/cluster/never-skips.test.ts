import { SIDES } from '../../contracts/primitives';
import { cash, closed, MON, opened, TUE, termsWith, WED } from '../core/small-fund';
import { eventually } from '../service/harness';
import { instruction } from '../service/instructed-fund';
import { run } from '../stack/command';
import { startStack } from '../stack/stack';
import { twinbook, untilServing } from '../stack/twinbook';
import { asMessages, probe, startRig } from './cluster-rig';
import { topicFaults } from './topic-faults';

jest.setTimeout(180_000);

const soon = (check) => eventually(check, 45_000);
const BOOKS = SIDES.map((side) => `${side}-book`);
let stack, rig, topics;
beforeAll(async () => {
  stack = await startStack();
  const variables = { TWINBOOK_KAFKA_PARTITIONS: '1', TWINBOOK_KAFKA_SESSION_TIMEOUT_MS: '6000' };
  rig = await startRig(stack, { variables });
  topics = topicFaults(stack.kafka);
});
afterAll(async () => {
  await rig?.stop();
  await stack?.stop();
});

const instance = (service) => rig.instances[service][0];
const of = (fund, events) => events.map((event) => ({ ...event, fund }));
const feed = async (events, sides = SIDES) => {
  for (const side of sides) await topics.put(rig.topic(`${side}.events`), asMessages(events));
};
/** Each is 100.00 of interest, which adds 0.0001 to the unit NAV. */
const interest = (count, date = TUE) =>
  Array.from({ length: count }, (_, index) => cash(`${date}-${index}`, '100.00', { date }));
const day = (fund, date = TUE) => rig.api.get(`/v1/funds/${fund}/days/${date}`);
const agreed = (fund, published, date = TUE) =>
  soon(async () => expect(await day(fund, date)).toMatchObject({ outcome: 'agreed', classes: [{ published }] }));
const metrics = (service) => rig.at(instance(service)).get('/metrics');
const healthy = (service) =>
  soon(async () => expect(await probe(instance(service), '/healthz')).toMatchObject({ code: 200 }));
const acceptLoss = (service, topic) =>
  run(twinbook(['accept-loss', rig.topic(topic)], { TWINBOOK_DATABASE_URL: rig.databases[service] }));
const firing = async () => JSON.stringify(await rig.query('reconciler', 'select body from conditions'));

async function whileStopped(services, work) {
  await Promise.all(services.map((service) => instance(service).terminate()));
  await work();
  await Promise.all(services.map((service) => instance(service).start()));
  await Promise.all(services.map((service) => untilServing(instance(service))));
}

async function newFund(fund, events = []) {
  await rig.setTerms([{ terms: termsWith({ fund }) }]);
  await feed(of(fund, [opened(), ...events, closed(TUE)]));
}

test('events topics that are made anew and refilled past the stored offset lose no event', async () => {
  await newFund('ANEW', interest(20));
  await agreed('ANEW', '1.0020');
  await whileStopped(BOOKS, async () => {
    for (const side of SIDES) await topics.recreate(rig.topic(`${side}.events`));
    await feed(of('ANEW', [...interest(50, WED), closed(WED)]));
  });
  await agreed('ANEW', '1.0070', WED);
  expect(await rig.api.all('/v1/audit?kind=nav.restated')).toEqual([]);
  await soon(async () => expect(await firing()).toMatch(/manager.events was made anew/));
  await healthy('manager-book');
  expect(await metrics('manager-book')).toMatch(/topic_reread_timestamp_seconds{.*manager.events"} [1-9]/);
});

test('events that aged out unread hold every NAV, until they are sent again and the loss is accepted', async () => {
  await rig.setTerms([{ terms: termsWith({ fund: 'AGED' }) }]);
  await feed(of('AGED', [opened()]));
  await soon(() => rig.api.get(`/v1/books/custodian/funds/AGED/days/${MON}/valuation`));
  const lost = of('AGED', interest(5));
  await whileStopped(['custodian-book'], async () => {
    await feed(lost, ['custodian']);
    await topics.ageOut(rig.topic('custodian.events'));
    await feed(of('AGED', [closed(TUE)]));
  });
  const fault = expect.stringMatching(/custodian.events partition 0, offsets \d+ to \d+.*twinbook accept-loss/);
  await soon(async () =>
    expect(await probe(instance('custodian-book'), '/healthz')).toMatchObject({ code: 503, faults: [fault] }),
  );
  expect(await metrics('custodian-book')).toMatch(/twinbook_topic_losses{.*custodian.events"} 1/);
  await soon(async () => expect(await firing()).toMatch(/AGED has stopped/));
  await soon(() => rig.api.get(`/v1/books/manager/funds/AGED/days/${TUE}/valuation`));
  const published = async () => (await rig.api.all('/v1/audit?kind=nav.published')).map(({ fund }) => fund);
  expect(new Set(await published())).toEqual(new Set(['ANEW']));

  await feed(lost);
  await expect(acceptLoss('custodian-book', 'settings')).rejects.toThrow(/status 2.*has lost nothing/s);
  expect(await acceptLoss('custodian-book', 'custodian.events')).toMatch(/partition 0/);
  await agreed('AGED', '1.0005');
  await healthy('custodian-book');
  await soon(async () => expect(await firing()).not.toMatch(/has stopped/));
});

test('a book on an empty database gets its terms, users and corrections, though the topics have lost them', async () => {
  const [maker, checker] = [
    await rig.api.addUser('maker', 'custodian-operator'),
    await rig.api.addUser('checker', 'manager-operator'),
  ];
  const [events, missed] = [of('EMPTY', [opened(), closed(TUE)]), of('EMPTY', interest(1))];
  await rig.setTerms([{ terms: termsWith({ fund: 'EMPTY' }) }]);
  await feed(missed, ['custodian']);
  await feed(events);
  await soon(() => day('EMPTY'));
  const change = { kind: 'correction', book: 'manager', events: missed, reason: 'missed' };
  await checker.post(`/v1/approvals/${(await maker.post('/v1/funds/EMPTY/approvals', change)).id}/approve`, {});
  const bookDay = () => checker.get(`/v1/books/manager/funds/EMPTY/days/${TUE}/valuation`);
  await soon(async () => expect(JSON.stringify(await bookDay())).toContain('1000100.00'));

  await whileStopped(['manager-book'], async () => {
    await rig.query('manager-book', 'drop schema public cascade; create schema public');
    await topics.ageOut(rig.topic('settings'));
    await topics.recreate(rig.topic('manager.events'));
    await feed(events, ['manager']);
  });
  await soon(async () => expect(JSON.stringify(await bookDay())).toContain('1000100.00'));
  await healthy('manager-book');
});

test('closed days that the reconciler never read are sent again, and lost instructions raise an alert', async () => {
  await newFund('DAYS', interest(1));
  await agreed('DAYS', '1.0001');
  const sent = { type: 'instruction.sent', fund: 'DAYS', sender: 'maker', ...instruction('P1', '1.00') };
  await whileStopped(['reconciler'], async () => {
    await feed(of('DAYS', [...interest(2, WED), closed(WED)]));
    for (const side of SIDES) {
      await soon(() => rig.api.get(`/v1/books/${side}/funds/DAYS/days/${WED}/valuation`));
      await soon(async () => expect(await rig.query(`${side}-book`, 'select id from outbox')).toEqual([]));
    }
    await topics.recreate(rig.topic('manager.days'), 2);
    await topics.ageOut(rig.topic('custodian.days'));
    await topics.put(rig.topic('manager.instructions'), asMessages([sent]));
    await topics.ageOut(rig.topic('manager.instructions'));
  });
  await agreed('DAYS', '1.0003', WED);
  // The instructions are on a topic of their own, whose loss may be noticed after the day has agreed.
  await soon(async () =>
    expect(await probe(instance('reconciler'), '/healthz')).toMatchObject({
      code: 503,
      faults: [expect.stringMatching(/manager.instructions partition 0, offsets 0 to 0/)],
    }),
  );
  await soon(async () => expect(await firing()).toMatch(/Instructions were lost/));
  await acceptLoss('reconciler', 'manager.instructions');
  await healthy('reconciler');
  await soon(async () => expect(await firing()).not.toMatch(/Instructions were lost/));
  expect(await rig.api.all('/v1/refused')).toEqual([]);
});

test('the topics that Twinbook makes have its retention, whatever the broker would give', async () => {
  const configOf = async (name) => {
    const query = { includeSynonyms: false, resources: [{ type: 2, name: rig.topic(name) }] };
    const { resources } = await topics.withAdmin((admin) => admin.describeConfigs(query));
    const own = resources[0].configEntries.filter(({ configSource }) => configSource === 1);
    return Object.fromEntries(own.map(({ configName, configValue }) => [configName, configValue]));
  };
  expect(await configOf('custodian.days')).toEqual({
    'cleanup.policy': 'delete',
    'min.insync.replicas': '1',
    'retention.bytes': '-1',
    'retention.ms': String(30 * 86_400_000),
    'unclean.leader.election.enable': 'false',
  });
  expect(await configOf('settings')).toMatchObject({ 'retention.ms': '-1' });
});
