import { cash, closed, opened, TUE, WED } from '../core/small-fund';
import { long } from '../jest/long';
import { at, editStore, loadSmallFund, startEmbedded } from './harness';

const [takeOn, interest, tuesday] = [opened(), cash('I1', '10000.00'), closed(TUE)];
const TABLES = ['event_blocks', 'event_ids', 'links', 'days', 'funds'];

let service;
let admin;
/** The manager's book starts again, and gets all but one of its events back. */
beforeEach(async () => {
  service = await startEmbedded();
  ({ admin } = service);
  const feed = [takeOn, interest, tuesday];
  await loadSmallFund(admin, feed, feed, { days: [] });
  await service.setClock(at(WED, '16:00'));
  await service.restart(() =>
    editStore(service.folder, 'manager-book', TABLES.map((table) => `delete from ${table}`).join(';')),
  );
  await admin.events('manager', [takeOn, tuesday]);
  for (const side of ['manager', 'custodian']) await admin.events(side, [closed(WED)]);
  await service.advance(31_000);
});
afterEach(() => service.stop());

const standing = async () => ({
  state: (await admin.get('/v1/funds/F1')).state,
  restatements: (await admin.get(`/v1/funds/F1/days/${TUE}/publication`)).restatements.length,
  wednesday: (await admin.call('GET', `/v1/funds/F1/days/${WED}`)).body.classes?.[0].published,
  alerts: (await admin.all('/v1/alerts?status=firing'))
    .flatMap(({ reasons }) => reasons)
    .filter((each) => each === 'book-lost-events'),
});

test('a book that comes back without an event restates and publishes nothing, until it has it again', async () => {
  expect(await standing()).toEqual({ state: 'cannot-publish', restatements: 0, alerts: ['book-lost-events'] });
  await admin.events('manager', [interest]);
  await service.advance(31_000);
  expect(await standing()).toEqual({ state: 'agreed', restatements: 0, wednesday: '1.0100', alerts: [] });
});

long('two people can accept it as it is', async () => {
  const { id } = await admin.post('/v1/funds/F1/approvals', {
    kind: 'accept-rebuilt-book',
    book: 'manager',
    reason: 'Not ours',
  });
  await (await admin.addUser('desk', 'manager-operator')).post(`/v1/approvals/${id}/approve`);
  await service.advance(31_000);
  expect(await standing()).toMatchObject({ restatements: 1, alerts: [] });
});
