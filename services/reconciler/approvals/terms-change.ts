import { OPERATORS } from '../../../contracts/access';
import { SIDES } from '../../../contracts/primitives';
import { methodOf, routineOf, type Terms } from '../../../contracts/terms';
import { addDays } from '../../../shared/calendar/date';
import { must } from '../../../shared/collections/collections';
import { canonicalJson, sha256 } from '../../../shared/input/digest';
import { InputError } from '../../../shared/input/input-error';
import { common } from '../../../shared/service/service';
import { getSetting, listSettings, publishSetting } from '../../../shared/service/settings';
import { checkedHistory } from '../../../shared/terms/parse-terms';
import { effectiveFrom, TermsHistory } from '../../../shared/terms/terms-history';
import { record } from '../audit';
import { rewind } from '../following/adopt';
import { booksOf, markDue } from '../funds';
import { enrol } from '../limits/family';
import { CUSTODIANS } from '../limits/lists';
import type { Work } from '../reconciler';
import type { ChangeKind, ChangeOf } from './kind';
import { toFree } from './sides';

/** A move that is still to come can be taken back, but not one under which a day has been closed. */
async function requireMethodsKept(work: Work, before: readonly Terms[], after: readonly Terms[]): Promise<void> {
  const books = await booksOf(work, work.fund);
  const [held, wanted] = [new TermsHistory(before), new TermsHistory(after)];
  for (const date of after.map(effectiveFrom).filter((each) => held.covers(each))) {
    const [was, is] = [methodOf(held.on(date)), methodOf(wanted.on(date))];
    if (is >= was || SIDES.every((side) => !books[side].closed_through || books[side].closed_through < date)) continue;
    throw new InputError('terms-invalid', `method cannot go back to ${is}, as days are closed by ${was}`, 'method');
  }
}

/** The fund's terms now, and as they would be with some versions added. Throws if those cannot be kept together. */
export async function termsWith(work: Work, versions: readonly Terms[]) {
  const before = (await getSetting(common(work), 'terms', work.fund)) ?? [];
  const calendars = (await listSettings(common(work), 'calendar')).flatMap(({ value }) => value);
  const after = [...checkedHistory(versions, calendars, before).versions];
  await requireMethodsKept(work, before, after);
  const held = new Set(before.map(canonicalJson));
  return { before, after, changed: after.filter((terms) => !held.has(canonicalJson(terms))) };
}

export async function setTerms(work: Work, versions: readonly Terms[]): Promise<void> {
  const { db, fund, nowMs } = work;
  const { after, changed } = await termsWith(work, versions);
  if (changed.length === 0) return;
  await publishSetting(common(work), 'terms', fund, after, nowMs);
  await record(work, 'terms.set', 'terms', after);
  await markDue(work);
  await db.updateTable('funds').set({ since: nowMs }).where('fund', '=', fund).where('since', 'is', null).execute();
  const from = effectiveFrom(must(changed[0], 'a version'));
  await enrol(work, after, from && addDays(from, -1));
  await rewind(work, from && addDays(from, -1));
}

/** Whether some new versions differ, in what the custodian's watch reads, from those that they take over from. */
export function altersLimits(before: readonly Terms[], changed: readonly Terms[]): boolean {
  const watched = (terms?: Terms) =>
    canonicalJson([terms?.limits ?? [], terms?.supervision ?? {}, terms?.manager ?? '']);
  const replaced = (terms: Terms) => before.findLast((each) => effectiveFrom(each) <= effectiveFrom(terms));
  return changed.some((terms) => watched(terms) !== watched(replaced(terms)));
}

export const termsBasis = async (work: Work, versions: readonly Terms[]): Promise<string> =>
  sha256(canonicalJson((await termsWith(work, versions)).before));

/** Whether new terms switch off the rule that one side needs the other, or change who dealt at a wrong NAV. */
async function mayFree(work: Work, versions: readonly Terms[]): Promise<boolean> {
  const { before, after } = await termsWith(work, versions);
  const [held, wanted] = [new TermsHistory(before), new TermsHistory(after)];
  const lagOn = (history: TermsHistory, date: string) => routineOf(history.on(date)).confirmationLagDays;
  const movesLag = after
    .map(effectiveFrom)
    .some((date) => held.covers(date) && lagOn(held, date) !== lagOn(wanted, date));
  return movesLag || !wanted.latest.crossApproval;
}

export const termsChange: ChangeKind<ChangeOf<'terms'>> = {
  async check(work, { versions }) {
    const acrossSides = (await mayFree(work, versions)) ? await toFree(work, 'manager') : undefined;
    return { subject: 'terms', basis: await termsBasis(work, versions), acrossSides };
  },
  apply: (work, { versions }) => setTerms(work, versions),
  // Two of the manager's people must not be able to lift the limits that the manager is held to.
  approvers: (change) => (change.altersLimits ? CUSTODIANS : OPERATORS),
};
