import * as following from '../../services/reconciler/following/follow-fund';
import { Purse } from '../../services/reconciler/instructions/purse';
import { StoredEvents } from '../../shared/book/stored-events';
import * as outbox from '../../shared/bus/outbox';
import { simulate } from './simulate';
import { Stage } from './world/stage';

// The compiled modules' exports cannot be replaced, so these two are wrapped in what can.
jest.mock('../../shared/bus/outbox', () => ({ __esModule: true, ...jest.requireActual('../../shared/bus/outbox') }));
jest.mock('../../services/reconciler/following/follow-fund', () => ({
  __esModule: true,
  ...jest.requireActual('../../services/reconciler/following/follow-fund'),
}));

const { relay } = outbox;
const { followFund } = following;

let stage;
beforeAll(async () => {
  stage = await Stage.build();
});
afterEach(() => jest.restoreAllMocks());

async function traceOf(on, seed) {
  const lines = [];
  await simulate(on, seed, (line) => lines.push(line));
  return lines;
}

/** Plays seeds until one fails in the way wanted, and returns what it printed. `from` only saves time. */
async function failureLike(wanted, from) {
  const others = [];
  for (let seed = from; seed < from + 40; seed++) {
    const failure = await simulate(stage, seed).then(
      () => '',
      ({ message }) => message,
    );
    if (wanted.test(failure)) return { seed, failure };
    if (failure) others.push(failure.split('\n')[0]);
  }
  throw new Error(`no seed failed with ${wanted}. Other failures: ${others.join('; ')}`);
}

test('a seed gives the same trace whatever ran before it, and another seed another', async () => {
  const [first, second] = [await traceOf(stage, 10), await traceOf(stage, 13)];
  expect(await traceOf(await Stage.build(), 13)).toEqual(second);
  expect(await traceOf(stage, 10)).toEqual(first);
  expect(first).not.toEqual(second);
  expect(first).toContainEqual(expect.stringMatching(/ ! /));
  expect(first.at(-1)).toMatch(/ reconciler\/F\d [0-9a-f]{64}$/);
});

describe('the simulator fails when', () => {
  test('a book no longer knows a repeated event', async () => {
    const books = [stage.disks['manager-book'], stage.disks['custodian-book']];
    const keyed = books[0].rows("select sql from sqlite_schema where name = 'event_ids'")[0].sql;
    for (const { file } of books) file.exec('drop table event_ids; create table event_ids (fund, id, seq)');
    jest.spyOn(StoredEvents.prototype, 'find').mockResolvedValue(new Map());
    try {
      await failureLike(/book holds an event twice/, 4);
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
    const { seed, failure } = await failureLike(/other days than replay|navs topic|breaks topic/, 41);
    expect(failure).toContain(`npm run simulate -- --seed ${seed} --trace`);
    await expect(simulate(stage, seed)).rejects.toThrow(failure);
    jest.restoreAllMocks();
    await simulate(stage, seed);
  });

  test('the outbox keeps a NAV that it has sent', async () => {
    jest.spyOn(outbox, 'relay').mockImplementation((store, topics, send) => {
      const navs = stage.disks.reconciler.rows("select * from outbox where topic = 'navs'");
      return relay(store, topics, send).then(async (found) => {
        if (topics.includes('navs') && navs.length > 0) await store.transaction((tx) => tx.insert('outbox', navs));
        return found;
      });
    });
    await failureLike(/published twice: navs/, 4);
  });

  test('a fund is not woken at its deadline', async () => {
    jest.spyOn(following, 'followFund').mockImplementation(async (work) => {
      const dueAt = await followFund(work);
      return dueAt > work.nowMs ? null : dueAt;
    });
    await failureLike(/a due alert is missing/, 4);
  });

  test('an instruction reserves no cash', async () => {
    jest.spyOn(Purse.prototype, 'take').mockImplementation(() => {});
    await failureLike(/cash spent twice/, 22);
  });
});
