import { ok } from 'node:assert/strict';
import { bothSides } from '../../../contracts/primitives';
import { replayBooks } from '../../../services/cli/replay/replay-books';
import { ReplayedLimits } from '../../../services/cli/replay/replay-limits';
import { loadBook, rulesFor } from '../../core/run-books';
import { methodOn, todayAt } from './routine';

/** The matches and unmatches that people were told are approved. The day on which each takes effect is the service's. */
function decisionsOf({ world }, fund) {
  const rows = world.stage.disks.reconciler.rows(
    "select id, subject, status from approvals where status in ('approved', 'lapsed') order by decided_at, id",
  );
  for (const { id } of fund.approved) {
    ok(!fund.withdrawn.has(id), `request ${id} was both approved and withdrawn`);
    ok(
      rows.some((row) => row.id === id),
      `approval ${id} is lost`,
    );
  }
  return rows.flatMap(({ id, subject }) => {
    const { kind, area, ...change } = fund.approved.find((each) => each.id === id)?.change ?? {};
    if (kind !== 'match' && kind !== 'unmatch') return [];
    return { id, date: subject, kind, area, events: bothSides((side) => change[`${side}Events`]) };
  });
}

/** A file's end closes days that a service still waits on, so the book is stopped at the first of those. */
async function closingOnly(events, rules, today) {
  const book = await loadBook(events, rules);
  const own = events.filter(({ fund }) => fund === rules.terms.latest.fund);
  const cancelled = new Set(own.map(({ target }) => target));
  const closed = new Set(
    own.filter(({ type, id }) => type === 'day.closed' && !cancelled.has(id)).map(({ date }) => date),
  );
  return {
    async *days() {
      for await (const day of book.days()) {
        if (day.date > today || (day.previousDate && !day.stated && !closed.has(day.date))) return;
        yield day;
      }
    },
  };
}

/** What `replay` makes of all that has been accepted so far. No service, store or message has a part in it. */
export async function replayed(run, fund) {
  const versions = fund.versions.map((terms) => ({ ...terms, method: methodOn(fund, terms.effectiveFrom ?? '') }));
  const rules = rulesFor([...new Map(versions.map((terms) => [terms.effectiveFrom, terms])).values()], fund.holidays);
  const books = {};
  for (const [side, events] of Object.entries(run.accepted))
    books[side] = await closingOnly([...events.values()], rules, todayAt(run.world.timeAt(`${side}-book`)));
  const decisions = decisionsOf(run, fund);
  const reports = new Map();
  const closed = bothSides(() => new Map());
  const limits = new ReplayedLimits(rules);
  await replayBooks(
    books,
    rules,
    ({ report }) => reports.set(report.date, report),
    (days) => {
      limits.take(days);
      for (const [side, day] of Object.entries(days)) if (day) closed[side].set(day.date, day);
    },
    (date) => decisions.filter((decision) => decision.date === date),
  );
  return { reports, closed, limits: limits.outcome() };
}
