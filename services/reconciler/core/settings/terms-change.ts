import { CUSTODIANS, OPERATORS } from '../../../../contracts/api/access';
import { SIDES } from '../../../../contracts/primitives';
import { methodOf, routineOf, type Terms } from '../../../../contracts/terms/terms';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { checkedHistory } from '../../../../shared/accounting/terms/parse-terms';
import { bearingOnDays, effectiveFrom, TermsHistory } from '../../../../shared/accounting/terms/terms-history';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { InputError } from '../../../../shared/base/input-error';
import { getSetting, listSettings, publishSetting } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import { sideThatMustApprove } from '../context/approver';
import type { ChangeKind, ChangeOf } from '../context/change-kind';
import type { Duty } from '../context/duty';
import type { FundTransaction } from '../context/reconciler';
import { record } from '../storage/audit';
import { booksOf, markDue } from '../storage/funds';
import { rewind } from '../storage/rewind';

/** A move that is still to come can be taken back, but not one under which a day has been closed. */
async function requireMethodsKept(
  tx: FundTransaction,
  before: readonly Terms[],
  after: readonly Terms[],
): Promise<void> {
  const books = await booksOf(tx, tx.fund);
  const [held, wanted] = [new TermsHistory(before), new TermsHistory(after)];
  for (const date of after.map(effectiveFrom).filter((each) => held.covers(each))) {
    const [was, is] = [methodOf(held.on(date)), methodOf(wanted.on(date))];
    if (is >= was || SIDES.every((side) => !books[side].closed_through || books[side].closed_through < date)) continue;
    throw new InputError('terms-invalid', `method cannot go back to ${is}, as days are closed by ${was}`, 'method');
  }
}

/** The fund's terms now, and as they would be with some versions added. Throws if those cannot be kept together. */
export async function termsWith(tx: FundTransaction, versions: readonly Terms[]) {
  const before = (await getSetting(commonTables(tx), 'terms', tx.fund)) ?? [];
  const calendars = (await listSettings(commonTables(tx), 'calendar')).flatMap(({ value }) => value);
  const after = [...checkedHistory(versions, calendars, before).versions];
  await requireMethodsKept(tx, before, after);
  const held = new Set(before.map(canonicalJson));
  return { before, after, changed: after.filter((terms) => !held.has(canonicalJson(terms))) };
}

export async function setTerms(tx: FundTransaction, versions: readonly Terms[]): Promise<void> {
  const { db, fund, nowMs } = tx;
  const { before, after, changed } = await termsWith(tx, versions);
  if (changed.length === 0) return;
  await publishSetting(commonTables(tx), 'terms', fund, after, nowMs);
  await record(tx, 'terms.set', 'terms', after);
  await markDue(tx);
  await db.updateTable('funds').set({ since: nowMs }).where('fund', '=', fund).where('since', 'is', null).execute();
  const held = new Set(before.map(bearingOnDays).map(canonicalJson));
  const first = changed.find((terms) => !held.has(canonicalJson(bearingOnDays(terms))));
  if (!first) return;
  const from = effectiveFrom(first);
  const since = from && addDays(from, -1);
  for (const duty of tx.duties) await duty.afterTermsChange?.(tx, after, since);
  await rewind(tx, since);
}

/** Whether some new versions differ from those that they replace, in a part that only the custodian may approve. */
export function needsCustodian(duties: readonly Duty[], before: readonly Terms[], changed: readonly Terms[]): boolean {
  const watched = (terms?: Terms) => canonicalJson(duties.map((duty) => duty.custodianTerms?.(terms) ?? null));
  const replaced = (terms: Terms) => before.findLast((each) => effectiveFrom(each) <= effectiveFrom(terms));
  return changed.some((terms) => watched(terms) !== watched(replaced(terms)));
}

export const termsBasis = async (tx: FundTransaction, versions: readonly Terms[]): Promise<string> =>
  sha256(canonicalJson((await termsWith(tx, versions)).before));

/** Whether new terms switch off the rule that one side needs the other, or change who dealt at a wrong NAV. */
async function mayFree(tx: FundTransaction, versions: readonly Terms[]): Promise<boolean> {
  const { before, after } = await termsWith(tx, versions);
  const [held, wanted] = [new TermsHistory(before), new TermsHistory(after)];
  const lagOn = (history: TermsHistory, date: string) => routineOf(history.on(date)).confirmationLagDays;
  const movesLag = after
    .map(effectiveFrom)
    .some((date) => held.covers(date) && lagOn(held, date) !== lagOn(wanted, date));
  return movesLag || !wanted.latest.crossApproval;
}

export const termsChange: ChangeKind<ChangeOf<'terms'>> = {
  async check(tx, { versions }) {
    const acrossSides = (await mayFree(tx, versions)) ? await sideThatMustApprove(tx, 'manager') : undefined;
    return { subject: 'terms', basis: await termsBasis(tx, versions), acrossSides };
  },
  apply: (tx, { versions }) => setTerms(tx, versions),
  // Two of the manager's people must not be able to lift the limits that the manager is held to.
  approvers: (change) => (change.altersLimits ? CUSTODIANS : OPERATORS),
};
