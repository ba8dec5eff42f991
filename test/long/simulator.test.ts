import * as acting from '../../services/reconciler/core/routes/act';
import { CashReservations } from '../../services/reconciler/duties/instructions/rules/cash/cash-reservations';
import { requireInstruction } from '../../services/reconciler/duties/instructions/storage/instructions';
import * as following from '../../services/reconciler/pipeline/follow-fund';
import { StoredEvents } from '../../shared/book/storage/stored-events';
import * as outbox from '../../shared/platform/bus/outbox';
import { failureLike } from '../simulator/failure-like';
import { simulate } from '../simulator/simulate';
import { Stage } from '../simulator/world/stage';

// The compiled modules' exports cannot be replaced, so these are wrapped in what can.
jest.mock('../../shared/platform/bus/outbox', () => ({
  __esModule: true,
  ...jest.requireActual('../../shared/platform/bus/outbox'),
}));
jest.mock('../../services/reconciler/pipeline/follow-fund', () => ({
  __esModule: true,
  ...jest.requireActual('../../services/reconciler/pipeline/follow-fund'),
}));
jest.mock('../../services/reconciler/core/routes/act', () => ({
  __esModule: true,
  ...jest.requireActual('../../services/reconciler/core/routes/act'),
}));

const { act } = acting;
const { relay } = outbox;
const { followFund } = following;

// These save the search for a seed that has such a fund.
const [TRADING, PAYING] = [{ kinds: ['trading'] }, { kinds: ['paying'] }];

let stage;
beforeAll(async () => {
  stage = await Stage.build();
});
afterEach(() => jest.restoreAllMocks());

async function traceOf(on, seed) {
  const lines = [];
  await simulate(on, seed, { onTrace: (line) => lines.push(line) });
  return lines;
}

test('a seed gives the same trace whatever ran before it, and another seed another', async () => {
  const [first, second] = [await traceOf(stage, 10), await traceOf(stage, 13)];
  expect(await traceOf(await Stage.build(), 13)).toEqual(second);
  expect(await traceOf(stage, 10)).toEqual(first);
  expect(first).not.toEqual(second);
  expect(first).toContainEqual(expect.stringMatching(/ ! /));
  expect(first).toContainEqual(expect.stringMatching(/ waits \d+ after a read/));
  expect(first.at(-1)).toMatch(/ reconciler\/F\d [0-9a-f]{64}$/);
});

describe('the simulator fails when', () => {
  test('a book no longer knows a repeated event', async () => {
    const books = [stage.disks['manager-book'], stage.disks['custodian-book']];
    const keyed = books[0].rows("select sql from sqlite_schema where name = 'event_ids'")[0].sql;
    for (const { file } of books) file.exec('drop table event_ids; create table event_ids (fund, id, seq)');
    jest.spyOn(StoredEvents.prototype, 'find').mockResolvedValue(new Map());
    try {
      await failureLike(stage, /book holds an event twice/, TRADING);
    } finally {
      for (const disk of books) disk.wipe();
      for (const { file } of books) file.exec(`drop table event_ids; ${keyed}`);
    }
  });

  test('the outbox is cleared before it is sent, and the seed that it names passes once that is mended', async () => {
    jest.spyOn(outbox, 'relay').mockImplementation(async (store, topics, send) => {
      const taken = [];
      const found = await relay(store, topics, async (messages) => void taken.push(...messages));
      if (found) await send(taken);
      return found;
    });
    const { seed, failure } = await failureLike(stage, /other days than replay|navs topic|breaks topic/, TRADING);
    expect(failure).toContain(`npm run simulate -- --seed ${seed} --trace`);
    await expect(simulate(stage, seed, TRADING)).rejects.toThrow(failure);
    jest.restoreAllMocks();
    await simulate(stage, seed, TRADING);
  });

  test('the outbox keeps a NAV that it has sent', async () => {
    jest.spyOn(outbox, 'relay').mockImplementation((store, topics, send) => {
      const navs = stage.disks.reconciler.rows("select * from outbox where topic = 'navs'");
      return relay(store, topics, send).then(async (found) => {
        if (topics.includes('navs') && navs.length > 0) await store.transaction((tx) => tx.insert('outbox', navs));
        return found;
      });
    });
    await failureLike(stage, /published twice: navs/, TRADING);
  });

  test('a fund is not woken at its deadline', async () => {
    jest.spyOn(following, 'followFund').mockImplementation(async (work) => {
      const dueAt = await followFund(work);
      return dueAt > work.nowMs ? null : dueAt;
    });
    await failureLike(stage, /a due alert is missing/, TRADING);
  });

  test('an instruction reserves no cash', async () => {
    jest.spyOn(CashReservations.prototype, 'reserve').mockImplementation(() => {});
    await failureLike(stage, /cash spent twice/, PAYING);
  });
});

describe('only with steps that overlap does it fail when', () => {
  async function failsOnlyWithOverlap(wanted, cast) {
    const weather = { transport: 'broker', instances: { 'manager-book': 1, 'custodian-book': 1, reconciler: 2 } };
    const { seed } = await failureLike(stage, wanted, { ...cast, weather: { ...weather, overlaps: 1 } });
    await simulate(stage, seed, { ...cast, weather: { ...weather, overlaps: 0 } });
  }

  test('a relay also clears what was queued while it was sending', async () => {
    jest.spyOn(outbox, 'relay').mockImplementation((store, topics, send) => {
      const transaction = () => store.transaction((tx) => tx.db.deleteFrom('outbox').execute());
      return relay({ ...store, transaction }, topics, send);
    });
    await failsOnlyWithOverlap(/other days than replay|navs topic|breaks topic|is not replay's/, TRADING);
  });

  test('two instances relay at once', async () => {
    jest
      .spyOn(outbox, 'relay')
      .mockImplementation((store, ...rest) => relay({ ...store, exclusively: (_name, work) => work() }, ...rest));
    await failsOnlyWithOverlap(/came again after its sending had finished/, TRADING);
  });

  test('a request goes by what it read before its transaction', async () => {
    jest.spyOn(acting, 'act').mockImplementation(async (reconciler, request, fund, action) => {
      if (!request.url.endsWith('/execute')) return act(reconciler, request, fund, action);
      const seen = await requireInstruction(reconciler.store, fund, request.params.id);
      const trusting = (error) =>
        seen.status === 'accepted' && /executed already/.test(error.message) ? seen : Promise.reject(error);
      return act(reconciler, request, fund, (work) => action(work).catch(trusting));
    });
    await failsOnlyWithOverlap(/two people were both told to pay/, PAYING);
  });
});
