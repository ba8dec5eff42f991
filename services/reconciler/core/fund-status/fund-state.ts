import { sql } from 'kysely';
import type { DayStatus, FundState } from '../../../../contracts/reports/fund-views';
import { LEVELS } from '../../../../contracts/reports/report';
import { must } from '../../../../shared/base/collections';
import { REBUILT } from '../books/rebuilt-books';
import type { Db, FundTransaction } from '../context/reconciler';
import { CANNOT_PUBLISH } from '../publishing/cannot-publish';
import { dayStatuses, daysWithSummaries } from '../publishing/day-status';
import { REPEATS_PREFIX } from '../repeats/acceptances';
import { NO_FUND } from '../schema/tables';
import { fundRow, UNRANKED } from '../storage/funds';
import { DISPUTED_PREFIX } from './disputed-days';

/** Lower is worse. Each state also has the ranks just below its own, one for each level. */
const URGENCY: Record<FundState, number> = {
  held: 10,
  'cannot-publish': 15,
  pending: 20,
  'manager-prevailed': 30,
  restated: 35,
  repeated: 40,
  'breaks-open': 45,
  'no-day': UNRANKED,
  agreed: 90,
};

/** Worst first. */
export const STATES = Object.keys(URGENCY) as FundState[];

/** The subjects of the conditions under which a fund cannot publish. */
export const BLOCKING = ['stopped', CANNOT_PUBLISH, REBUILT];

/** The lowest and highest urgency that a fund in some state can have. */
export const urgenciesOf = (state: FundState): [number, number] => [URGENCY[state] - LEVELS.length + 1, URGENCY[state]];

export const stateAt = (urgency: number): FundState =>
  must(
    STATES.find((state) => urgency <= URGENCY[state]),
    'a state',
  );

/** A condition whose subject is one of these and a date makes that day count in the fund's state. */
const DAY_PREFIXES = [REPEATS_PREFIX, DISPUTED_PREFIX];

/** The subjects of a fund's conditions that bear on its state. */
export const bearsOnState = sql<boolean>`(subject in (${sql.join(BLOCKING)}) or ${sql.join(
  DAY_PREFIXES.map((prefix) => sql`subject like ${`${prefix}%`}`),
  sql` or `,
)})`;

/**
 * The worst of some days, and how urgent that makes their fund. Of two that are as bad, the earlier is due first.
 * `wrong` has the subjects of the fund's conditions.
 */
export function rankOf(days: readonly DayStatus[], wrong: readonly string[]) {
  const urgencyOf = ({ date, outcome, report, restated }: DayStatus): number =>
    Math.min(
      URGENCY[outcome] - LEVELS.indexOf(report?.level ?? 'agreed'),
      restated?.awaitsCause ? URGENCY.restated - LEVELS.indexOf(restated.level) : URGENCY.agreed,
      wrong.includes(REPEATS_PREFIX + date) ? URGENCY.repeated : URGENCY.agreed,
    );
  const [worstDay] = days.toSorted((a, b) => urgencyOf(a) - urgencyOf(b) || (a.date < b.date ? -1 : 1));
  const urgency = worstDay ? urgencyOf(worstDay) : UNRANKED;
  const blocked = wrong.some((subject) => BLOCKING.includes(subject));
  return { worstDay, urgency: blocked ? Math.min(urgency, URGENCY['cannot-publish']) : urgency };
}

// These are literal SQL, as a database uses a partial index only for the very condition that it was made with.
export const UNPUBLISHED = sql<boolean>`(days.watch = 1 and days.state <> 'published')`;
export const UNATTRIBUTED = sql<boolean>`days.error_since is not null`;

/**
 * Stores where a fund stands, for the lists to order and count by. A published day's differences are left to the latest
 * day, whose report has all that are still open.
 */
export async function rankFund(tx: FundTransaction): Promise<void> {
  const { db, fund } = tx;
  tx.announce('fund');
  if (fund === NO_FUND) return;
  const ofFund = daysWithSummaries(tx).where('days.fund', '=', fund);
  const conditions = db.selectFrom('conditions').select('subject').where('fund', '=', fund).where(bearsOnState);
  const wrong = (await conditions.execute()).map(({ subject }) => subject);
  const named = wrong.flatMap((subject) => subject.split('/')[1] ?? []);
  const rows = [
    ...(await ofFund.orderBy('days.date', 'desc').limit(1).execute()),
    ...(await ofFund.where(UNPUBLISHED).execute()),
    ...(await ofFund.where(UNATTRIBUTED).execute()),
    ...(named.length > 0 ? await ofFund.where(tx.among('days.date', named)).execute() : []),
  ];
  const view = { row: await fundRow(tx, fund) };
  const { worstDay, urgency } = rankOf(await dayStatuses(tx, rows, () => view), wrong);
  await db
    .updateTable('funds')
    .set({ urgency, worst_day: worstDay?.date ?? null })
    .where('fund', '=', fund)
    .execute();
}

/** Whether a fund is stored as having published all that it should. */
export const readsAsPublished = (urgency: number): boolean => urgency > URGENCY.pending && urgency !== UNRANKED;

export const fundsByUrgency = ({ db }: Db) =>
  db
    .selectFrom('funds')
    .select(['urgency', db.fn.countAll<number>().as('count')])
    .where('fund', '<>', NO_FUND)
    .groupBy('urgency');

export const countsByState = (ranks: readonly { urgency: number; count: number }[]) =>
  STATES.map((state) => ({
    state,
    count: ranks.reduce((total, { urgency, count }) => total + (stateAt(urgency) === state ? Number(count) : 0), 0),
  }));
