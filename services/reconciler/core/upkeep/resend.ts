import { LocalLive } from '../../../../shared/platform/live/live';
import { republishSettings } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Tx } from '../../../../shared/platform/store/store';
import type { Duty } from '../context/duty';
import { fundTransaction } from '../context/reconciler';
import { sendAgreedPrice } from '../corrections/agreed-prices';
import { approvedAs, sendStep } from '../corrections/booking';
import type { ReconcilerTables } from '../schema/tables';
import { resendUploads } from '../uploads/sending';

/** After a restore: sends the books every setting, approved correction, agreed price and upload again. They ignore what they have. */
export async function resendAll(tx: Tx<ReconcilerTables>, now: () => number, duties: readonly Duty[]): Promise<void> {
  await republishSettings(commonTables(tx), now);
  // A restored book may never again hold as many events as it had.
  await tx.db.updateTable('book_counts').set({ awaited: 0 }).execute();
  const approved = tx.db
    .selectFrom('approvals')
    .selectAll()
    .where('kind', 'in', ['correction', 'agree-price'])
    .where('status', '=', 'approved');
  for (const row of await approved.orderBy('id').execute()) {
    const { id, fund, kind, send_at } = row;
    const fundTx = fundTransaction(tx, { now, live: new LocalLive(), duties }, fund);
    if (kind === 'agree-price') await sendAgreedPrice(fundTx, id, approvedAs(row));
    // One whose turn has not come is sent when it has.
    else if (send_at !== 0) await sendStep(fundTx, row);
  }
  await resendUploads(tx, now());
}
