import { conflict, forbidden, found } from '../../../../../shared/base/domain-error';
import { instant } from '../../../../../shared/base/zone';
import type { FundTransaction } from '../../../core/context/reconciler';
import { inForce } from '../rules/authority';
import { noticesOf, saveNotice } from '../storage/notices';

export async function confirmNotice(tx: FundTransaction, id: number): Promise<void> {
  const notices = await noticesOf(tx, tx.fund);
  const notice = found(
    notices.find((each) => each.id === id),
    `fund ${tx.fund} has no notice ${id}`,
  );
  if (notice.confirmedAt) return;
  if (notice.issuedBy.includes(tx.actor)) throw forbidden('you issued this notice, so another must confirm it');
  const current = inForce(notices, tx.nowMs);
  if (current && current.id > id) throw conflict('wrong-state', `notice ${current.id} has replaced notice ${id}`);
  const confirmedAt = instant(tx.nowMs);
  const effectiveFrom = notice.effectiveFrom ?? (notice.statedFrom > confirmedAt ? notice.statedFrom : confirmedAt);
  await saveNotice(tx, { ...notice, confirmedBy: tx.actor, confirmedAt, effectiveFrom }, 'confirmed');
}
