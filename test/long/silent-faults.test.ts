import { setCondition } from '../../services/reconciler/core/alerts/conditions';
import { correction } from '../../services/reconciler/core/corrections/request';
import * as restated from '../../services/reconciler/core/fund-status/restated-condition';
import * as takeOns from '../../services/reconciler/core/publishing/cannot-publish';
import * as statuses from '../../services/reconciler/core/publishing/day-status';
import * as receipts from '../../services/reconciler/duties/instructions/actions/advise-receipt';
import * as duplicates from '../../services/reconciler/duties/instructions/checks/duplicates';
import * as repeats from '../../services/reconciler/engine/day/3-repeats/repeat-flags';
import * as definitions from '../../services/reconciler/engine/day/4-report/definition-review';
import { Calendar } from '../../shared/accounting/calendar/calendar';
import { TermsHistory } from '../../shared/accounting/terms/terms-history';
import * as ahead from '../../shared/book/closing/dated-ahead';
import * as examining from '../../shared/book/corrections/examine';
import * as overtaking from '../../shared/book/corrections/overtaken';
import * as outbox from '../../shared/platform/bus/outbox';
import { failureLike } from '../simulator/failure-like';
import { Stage } from '../simulator/world/stage';

// The compiled modules' exports cannot be replaced, so these are wrapped in what can.
function mockOpen(path) {
  return { __esModule: true, ...jest.requireActual(`../../${path}`) };
}
jest.mock('../../shared/book/corrections/examine', () => mockOpen('shared/book/corrections/examine'));
jest.mock('../../shared/book/corrections/overtaken', () => mockOpen('shared/book/corrections/overtaken'));
jest.mock('../../shared/book/closing/dated-ahead', () => mockOpen('shared/book/closing/dated-ahead'));
jest.mock('../../shared/platform/bus/outbox', () => mockOpen('shared/platform/bus/outbox'));
jest.mock('../../services/reconciler/core/publishing/cannot-publish', () =>
  mockOpen('services/reconciler/core/publishing/cannot-publish'),
);
jest.mock('../../services/reconciler/core/fund-status/restated-condition', () =>
  mockOpen('services/reconciler/core/fund-status/restated-condition'),
);
jest.mock('../../services/reconciler/engine/day/4-report/definition-review', () =>
  mockOpen('services/reconciler/engine/day/4-report/definition-review'),
);
jest.mock('../../services/reconciler/engine/day/3-repeats/repeat-flags', () =>
  mockOpen('services/reconciler/engine/day/3-repeats/repeat-flags'),
);
jest.mock('../../services/reconciler/duties/instructions/actions/advise-receipt', () =>
  mockOpen('services/reconciler/duties/instructions/actions/advise-receipt'),
);
jest.mock('../../services/reconciler/duties/instructions/checks/duplicates', () =>
  mockOpen('services/reconciler/duties/instructions/checks/duplicates'),
);
jest.mock('../../services/reconciler/core/publishing/day-status', () =>
  mockOpen('services/reconciler/core/publishing/day-status'),
);

let stage;
beforeAll(async () => {
  stage = await Stage.build();
});
afterEach(() => jest.restoreAllMocks());

/** These need no fault of a store or a process, and seeds are quicker without. */
const weather = { crashes: 0, stalls: 0, read: 0, write: 0, commit: 0, committed: 0, overlaps: 0, pace: 20 };
const failsWith = (wanted, options?) => failureLike(stage, wanted, { kinds: ['trading'], weather, ...options });

/** Puts `change` in a function's place, and gives it the real one first. */
function alter(owner, name, change) {
  const real = owner[name];
  jest.spyOn(owner, name).mockImplementation(function (...given) {
    return change.call(this, real.bind(this), ...given);
  });
}

describe('the simulator fails when a correction', () => {
  test('goes to the book event by event', async () => {
    const inParts = (message) =>
      message.value.type === 'correction.confirmed' ? message.value.events.map((value) => ({ ...message, value })) : [];
    alter(outbox, 'enqueue', (enqueue, tx, messages, nowMs) =>
      enqueue(tx, [...messages.flatMap(inParts), ...messages], nowMs),
    );
    await failsWith(/holds half a correction/, { sure: 'netNothing' });
  });

  test('reads as booked though one of its ids was taken', async () => {
    alter(examining, 'parseCorrection', async (parseCorrection, ...given) => ({
      ...(await parseCorrection(...given)),
      problems: [],
    }));
    await failsWith(/is said to have two events/, { sure: 'reuseId' });
  });

  test('undoes another that was asked for beside it', async () => {
    alter(correction, 'check', async (check, ...given) => ({ ...(await check(...given)), basis: '' }));
    alter(examining, 'examineLinks', async (examine, ...given) => ({ ...(await examine(...given)), problems: [] }));
    alter(overtaking, 'overtaken', async () => []);
    await failsWith(/were asked for apart, and both void/, { sure: 'twoOfOneEvent' });
  });

  test('books a record that the feed has brought', async () => {
    alter(overtaking, 'overtaken', async () => []);
    await failsWith(/booked again what the \w+'s feed had brought/, { sure: 'correctAsProposed' });
  });
});

describe('the simulator fails when', () => {
  test('a move to a newer method also takes the days before it', async () => {
    alter(TermsHistory.prototype, 'on', function (on, date) {
      return { ...on(date), method: this.latest.method };
    });
    await failsWith(/not each by its own method/);
  });

  test('events far ahead are named nowhere', async () => {
    alter(ahead, 'reportDatedAhead', async () => undefined);
    await failsWith(/is dated far ahead in the \w+'s book, and is not shown/, { sure: 'misdatedRecord' });
  });

  test('a fund that was never taken on has no alert', async () => {
    alter(takeOns, 'checkTakenOn', async (_, work) => {
      await setCondition(work, takeOns.CANNOT_PUBLISH, undefined);
      return Infinity;
    });
    await failsWith(/a due alert is missing: F1 cannot-publish or/, { sure: 'neverTakenOn' });
  });

  test('provisional days pass for confirmed ones', async () => {
    alter(Calendar.prototype, 'doubtBetween', () => undefined);
    await failsWith(/whether it is provisional|does not say that it may move/);
  });

  test('a day that is sent again has no flag', async () => {
    alter(repeats, 'repeatFlags', () => []);
    await failsWith(/and no flag/, { sure: 'sentAgain' });
  });

  test('reference data that differs is not listed', async () => {
    alter(definitions, 'definitionsToReview', () => []);
    await failsWith(/does not list the reference data that differs/, { sure: 'describedOtherwise' });
  });

  test("a fund's state is that of its latest day", async () => {
    // Only a fund's own step ranks it, and that gives the latest day first.
    alter(statuses, 'dayStatuses', (read, db, days, facts) => read(db, db.announce ? days.slice(0, 1) : days, facts));
    await failsWith(/is not that of its worst day/);
  });

  test('a restatement alerts no one', async () => {
    alter(restated, 'watchRestatements', async () => {});
    await failsWith(/a restatement of F1 has no alert/);
  });

  test('a payment under a new id is not held', async () => {
    alter(duplicates, 'findDuplicates', async () => []);
    await failsWith(/paid twice with no release/, { kinds: ['paying'] });
  });

  test('a receipt under a used reference replaces the first', async () => {
    alter(receipts, 'adviseReceipt', (advise, work, id, advice) => advise(work, id, { ...advice, correction: true }));
    await failsWith(/has been replaced in silence/, { kinds: ['paying'] });
  });
});
