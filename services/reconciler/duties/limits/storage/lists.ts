import { CUSTODIANS } from '../../../../../contracts/api/access';
import type { FundLists } from '../../../../../contracts/duties/limit-cases';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import { indexBy, orderBy } from '../../../../../shared/base/collections';
import { InputError } from '../../../../../shared/base/input-error';
import type { ChangeKind, ChangeOf } from '../../../core/context/change-kind';
import type { Db } from '../../../core/context/reconciler';
import { rewindLimits } from './checks';

/** The approved requests are themselves the store of lists and consents, so the audit chain vouches for them. */
export const LISTS_SUBJECT = 'limit lists';

export async function listsOf({ db }: Db, fund: string): Promise<FundLists> {
  const rows = await db
    .selectFrom('approvals')
    .select(['id', 'change'])
    .where((eb) => eb.and({ fund, subject: LISTS_SUBJECT, status: 'approved' }))
    .orderBy('decided_at')
    .orderBy('id')
    .execute();
  const lists: FundLists = { versions: [], consents: [] };
  for (const { id: approval, change } of rows) {
    const { reason: _, kind: __, ...asked }: ChangeOf<'list' | 'consent'> = JSON.parse(change);
    if ('list' in asked) lists.versions.push({ approval, ...asked });
    else lists.consents.push({ approval, ...asked });
  }
  // A later request for the same date replaces the earlier, which is how a mistake is mended or a consent cut short.
  return {
    versions: [...indexBy(lists.versions, ({ list, effectiveFrom }) => list + effectiveFrom).values()].sort(
      orderBy(({ effectiveFrom }) => effectiveFrom),
    ),
    consents: [
      ...indexBy(lists.consents, ({ party, security, from }) => JSON.stringify([party, security, from])).values(),
    ],
  };
}

export const listChange: ChangeKind<ChangeOf<'list'>> = {
  async check(tx, { list, effectiveFrom }) {
    const { versions } = await listsOf(tx, tx.fund);
    const replaced = versions.findLast((each) => each.list === list && each.effectiveFrom === effectiveFrom);
    return { subject: LISTS_SUBJECT, basis: String(replaced?.approval ?? '') };
  },
  async apply(tx, { effectiveFrom }) {
    await rewindLimits(tx, addDays(effectiveFrom, -1));
  },
  approvers: () => CUSTODIANS,
};

export const consentChange: ChangeKind<ChangeOf<'consent'>> = {
  async check(_work, { from, until }) {
    if (until < from) throw new InputError('request-invalid', `until is before from, ${from}`, 'until');
    return { subject: LISTS_SUBJECT, basis: '' };
  },
  async apply(tx, { from }) {
    await rewindLimits(tx, addDays(from, -1));
  },
  approvers: () => CUSTODIANS,
};
