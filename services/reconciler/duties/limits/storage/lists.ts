import type { FundLists } from '../../../../../contracts/duties/limit-cases';
import { indexBy, orderBy } from '../../../../../shared/base/collections';
import type { Db } from '../../../core/context/reconciler';
import { askedChange } from '../../../core/storage/bodies';

/**
 * The subject of list and consent requests. Lists have no table: they are read from the approved requests, which the
 * audit chain covers.
 */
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
  for (const row of rows) {
    const approval = row.id;
    const { reason: _, kind: __, ...asked } = askedChange(row, 'list', 'consent');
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
