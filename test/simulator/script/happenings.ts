import { at } from '../../service/harness';
import { checkAtRest } from '../checks/at-rest';
import { verifyStores } from '../checks/books';
import { MINUTE } from '../world/world';
import { calendarHappenings } from './calendar';
import { correctionHappenings } from './corrections';
import { feedHappenings } from './feeds';
import { mistakeHappenings } from './mistakes';
import { paymentHappenings } from './payments';
import { peopleHappenings } from './people';
import { receiptHappenings } from './receipts';
import { termsHappenings } from './terms';
import { topicHappenings } from './topics';

/** All that is planned for a run: each an `act`, which others may overlap, or a `check`, which runs alone. */
export function* happeningsOf(run, days) {
  const { random } = run.world;
  for (const fund of run.funds) {
    // Events may come before their fund's terms, and wait for them.
    const atMs =
      fund.kind !== 'paying' && random.oneIn(5)
        ? at(days[0], random.pick(['09:00', '09:00', '22:10']))
        : run.world.nowMs;
    yield* termsHappenings(run, fund, atMs);
    yield* mistakeHappenings(run, fund);
    yield* feedHappenings(run, fund);
    yield* calendarHappenings(run, fund);
    yield* correctionHappenings(run, fund);
    yield* peopleHappenings(run, fund);
    if (fund.kind === 'paying') yield* [...paymentHappenings(run, fund), ...receiptHappenings(run, fund)];
  }
  for (let count = random.between(0, 3); count > 0; count--) {
    const time = random.pick(['18:50', '19:05', '20:35', '21:05', '23:58']);
    yield { atMs: at(random.pick(days), time), check: () => checkAtRest(run) };
  }
  yield* topicHappenings(run, days);
  // `verify` may be run beside the services, so it must also be clean with work half done.
  if (random.oneIn(4)) {
    const atMs = at(random.pick(days), '15:00') + random.between(0, 480) * MINUTE;
    yield { atMs, check: () => run.world.aside(() => verifyStores(run.world.stage)) };
  }
}
