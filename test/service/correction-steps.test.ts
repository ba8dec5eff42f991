import { cash, TUE } from '../core/small-fund';
import { long } from '../jest/long';
import { withOperators } from './operators';

const rig = withOperators();
const serviceNamed = (name) => rig.service.services.find((service) => service.name === name);

/** Has a book drop the steps of one type, as if their topic had lost them. Returns the way back. */
function lose(side, type) {
  const { consumes } = serviceNamed(`${side}-book`);
  const take = consumes.get(`${side}.events`);
  consumes.set(`${side}.events`, (tx, messages) =>
    take(
      tx,
      messages.filter(({ value }) => !value.includes(type)),
    ),
  );
  return () => consumes.set(`${side}.events`, take);
}

async function approvedForBoth(fund, event) {
  const { id } = await fund.change('custodian', {
    kind: 'correction',
    book: 'both',
    events: [{ ...event, fund: fund.fund }],
  });
  return async () => (await rig.admin.get(`/v1/approvals/${id}`)).answers.map(({ status }) => status);
}
const netAssetsOf = async (fund) =>
  (await fund.report(TUE)).classes.flatMap((it) => [it.manager.netAssets, it.custodian.netAssets]);

test('while one book has not answered the other books nothing, and keeps the ids for the correction', async () => {
  const fund = await rig.load([], []);
  const mend = lose('custodian', 'correction.offered');
  const answers = await approvedForBoth(fund, cash('I1', '7.00', { id: 'fix' }));
  expect([await answers(), await netAssetsOf(fund)]).toEqual([
    ['ready', 'waiting'],
    ['1000000.00', '1000000.00'],
  ]);
  const receipt = await rig.admin.events('manager', [cash('X', '9.00', { id: 'fix', fund: fund.fund })]);
  expect(receipt.refusals).toMatchObject([{ code: 'event-conflict' }]);

  mend();
  await rig.service.advance(10 * 60_000);
  expect([await answers(), await netAssetsOf(fund)]).toEqual([
    ['booked', 'booked'],
    ['1000007.00', '1000007.00'],
  ]);
});

long('what the feed brings between the offer and the booking is warned of, and a lost id stays refused', async () => {
  const fund = await rig.load([], []);
  const mend = lose('custodian', 'correction.offered');
  await approvedForBoth(fund, cash('I1', '7.00', { id: 'mine' }));
  await fund.send(['manager'], [cash('I1', '7.00', { id: 'fed' }), cash('X', '9.00', { id: 'mine' })]);
  mend();
  await rig.service.advance(10 * 60_000);
  const [{ answers }] = await rig.admin.all(`/v1/approvals?fund=${fund.fund}`);
  expect(answers[0]).toMatchObject({ status: 'booked', warnings: [{ code: 'booked-already', detail: 'fed' }] });
  expect((await fund.get('')).books.manager.refusedEvents).toBe(1);
});

long('a lost confirmation is sent again, and the next correction waits its turn', async () => {
  const fund = await rig.load([], []);
  const mend = lose('manager', 'correction.confirmed');
  const first = await approvedForBoth(fund, cash('I1', '7.00'));
  const second = await approvedForBoth(fund, cash('I2', '1.00'));
  expect([await first(), await second()]).toEqual([
    ['ready', 'booked'],
    ['waiting', 'waiting'],
  ]);
  mend();
  await rig.service.advance(10 * 60_000);
  expect([await second(), await netAssetsOf(fund)]).toEqual([
    ['booked', 'booked'],
    ['1000008.00', '1000008.00'],
  ]);
});

long('a book with its part is not reconciled against one without, though the two would agree', async () => {
  const fund = await rig.load([cash('I1', '500.00', { id: 'm' })], [cash('I1', '900.00', { id: 'c' })]);
  const own = (ref, amount, more) => cash(ref, amount, { fund: fund.fund, ...more });
  const mend = lose('manager', 'correction.confirmed');
  await fund.change('custodian', {
    kind: 'correction',
    book: 'manager',
    events: [own('I1', '200.00', { replaces: 'm' })],
    otherBookEvents: [own('I1', '200.00', { replaces: 'c' }), own('I2', '300.00', {})],
  });
  expect(await fund.report(TUE)).toMatchObject({ outcome: 'pending', stale: true, classes: [{ published: null }] });
  mend();
  await rig.service.advance(10 * 60_000);
  expect(await fund.report(TUE)).toMatchObject({ outcome: 'pending', stale: false, bridge: { difference: '-300.00' } });
});

long('a step that is malformed is refused and kept, as a bad event is', async () => {
  const { store, consumes } = serviceNamed('manager-book');
  const value = Buffer.from(JSON.stringify({ id: 'odd', type: 'correction.confirmed', fund: 'F1', date: TUE }));
  await store.transaction((tx) => consumes.get('manager.events')(tx, [{ value, origin: 'a topic' }]));
  expect(await rig.admin.all('/v1/books/manager/refused')).toContainEqual(expect.objectContaining({ eventId: 'odd' }));
});
