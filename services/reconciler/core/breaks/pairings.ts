import { bothSides, SIDES } from '../../../../contracts/primitives';
import type { Match } from '../../../../contracts/reports/report';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { must } from '../../../../shared/base/collections';
import { conflict } from '../../../../shared/base/domain-error';
import { quoted } from '../../../../shared/base/input-error';
import type { Decision } from '../../engine/matching/decisions';
import type { ChangeKind, ChangeOf } from '../context/change-kind';
import type { Db, FundTransaction } from '../context/reconciler';
import { record } from '../storage/audit';
import { askedChange } from '../storage/bodies';
import { lastCarry } from '../storage/carries';
import { requireRules } from '../storage/funds';
import { currentReport, reportsOf, unpackMatches } from '../storage/reports';
import { rewind } from '../storage/rewind';

type Pairing = ChangeOf<'match' | 'unmatch'>;

/** The matches and unmatches that take effect on a day, oldest first. A lapsed one is tried again each time. */
export async function decisionsOn({ db }: Db, fund: string, date: string): Promise<(Decision & { lapsed: boolean })[]> {
  const rows = await db
    .selectFrom('approvals')
    .select(['id', 'change', 'status'])
    .where('fund', '=', fund)
    .where('subject', '=', date)
    .where('kind', 'in', ['match', 'unmatch'])
    .where('status', 'in', ['approved', 'lapsed'])
    .orderBy('decided_at')
    .orderBy('id')
    .execute();
  return rows.map(({ id, change, status }) => {
    const pairing = askedChange({ change }, 'match', 'unmatch');
    const events = bothSides((side) => pairing[`${side}Events`]);
    return { id, kind: pairing.kind, area: pairing.area, events, lapsed: status === 'lapsed' };
  });
}

export async function noteLapses(
  tx: FundTransaction,
  decisions: (Decision & { lapsed: boolean })[],
  applied: readonly number[],
) {
  for (const { id, lapsed } of decisions) {
    if (applied.includes(id) !== lapsed) continue;
    const { subject } = await tx.db
      .updateTable('approvals')
      .set({ status: lapsed ? 'approved' : 'lapsed' })
      .where('id', '=', id)
      .returning('subject')
      .executeTakeFirstOrThrow();
    await record(tx, lapsed ? 'decision.restored' : 'decision.lapsed', subject, { approval: id });
    tx.announce('approvals');
  }
}

const reconcileAgain: ChangeKind<Pairing>['apply'] = (tx, _change, { subject }) => rewind(tx, addDays(subject, -1));

export const matchByHand: ChangeKind<ChangeOf<'match'>> = {
  async check(tx, change) {
    const { fund } = tx;
    const latest = await lastCarry(tx, fund).select('date').executeTakeFirst();
    const breaks = (latest && (await currentReport(tx, fund, latest.date)))?.report.breaks ?? [];
    const dates = SIDES.flatMap((side) => {
      const open = new Map(
        breaks
          .filter(({ area }) => area === change.area)
          .flatMap(({ records, firstSeen }) =>
            (records?.[side] ?? []).map(({ event, date }) => [event, [date, firstSeen]] as const),
          ),
      );
      return change[`${side}Events`].flatMap((event) => {
        const found = open.get(event);
        if (found) return found;
        throw conflict('not-open', `the ${side}'s event ${quoted(event)} is not in an open ${change.area} break`);
      });
    });
    // The decision takes effect on the first day that has all of its records open.
    const last = must(dates.sort().at(-1), 'a date');
    return { subject: (await requireRules(tx, fund)).valuationDays.onOrAfter(last) ?? last, basis: '' };
  },
  apply: reconcileAgain,
};

export const unmatchByHand: ChangeKind<ChangeOf<'unmatch'>> = {
  async check(tx, change) {
    const { date } = change;
    const current = await currentReport(tx, tx.fund, date);
    const stored = current && reportsOf(tx, tx.fund, date).select('matches').where('version', '=', current.version);
    const matches = stored ? await unpackMatches((await stored.executeTakeFirstOrThrow()).matches) : [];
    const names = (pairing: Match | Pairing) =>
      JSON.stringify([pairing.area, ...SIDES.map((side) => pairing[`${side}Events`].toSorted())]);
    const wanted = names(change);
    if (matches.some((match) => names(match) === wanted)) return { subject: date, basis: '' };
    throw conflict('no-such-match', `no ${change.area} match of ${date} has exactly those events`);
  },
  apply: reconcileAgain,
};
