import type { Updateable } from 'kysely';
import { mayUseFund, OPERATORS } from '../../../../contracts/api/access';
import type { BreakAction } from '../../../../contracts/casework/breaks';
import { routineOf } from '../../../../contracts/terms/terms';
import { daysBetween } from '../../../../shared/accounting/calendar/date';
import { sha256 } from '../../../../shared/base/digest';
import { conflict } from '../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../shared/base/input-error';
import { dateIn } from '../../../../shared/base/zone';
import { getSetting } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { FundTransaction } from '../context/reconciler';
import type { ReconcilerTables } from '../schema/tables';
import { record } from '../storage/audit';
import { markDue, requireRules } from '../storage/funds';
import { isOpen } from './break-index';
import { type BreakRow, breakRow } from './tracked-break';

const LONGEST_ACCEPTANCE_DAYS = 366;
type Columns = Updateable<ReconcilerTables['breaks']>;

/** Changes a break, if it is still as its editor saw it. */
async function edit(tx: FundTransaction, id: string, revision: number, changeOf: (row: BreakRow) => Promise<Columns>) {
  const row = await breakRow(tx, id);
  if (row.revision !== revision) {
    throw conflict(
      'stale',
      `break ${id} is at revision ${row.revision}, not ${revision}; read it again before you act on it`,
    );
  }
  await tx.db
    .updateTable('breaks')
    .set({ ...(await changeOf(row)), revision: revision + 1 })
    .where('id', '=', id)
    .execute();
  tx.announce('breaks');
}

export async function actOnBreak(
  tx: FundTransaction,
  id: string,
  revision: number,
  action: BreakAction,
): Promise<void> {
  await edit(tx, id, revision, (row) => columnsFor(tx, row, action));
  const { action: name, ...detail } = action;
  await record(tx, `break.${name}`, id, detail);
  if (name === 'accept' || name === 'reopen') await markDue(tx);
}

async function columnsFor(tx: FundTransaction, row: BreakRow, action: BreakAction): Promise<Columns> {
  switch (action.action) {
    case 'comment':
      return {};
    case 'reason':
      return { reason_code: action.code };
    case 'assign': {
      const { assignee } = action;
      const user = assignee === null ? undefined : await getSetting(commonTables(tx), 'user', assignee);
      if (assignee === null || (user && !user.disabled && OPERATORS.includes(user.role) && mayUseFund(user, row.fund)))
        return { assignee };
      throw new InputError(
        'request-invalid',
        `assignee ${quoted(assignee)} is not an operator of fund ${row.fund}`,
        'assignee',
      );
    }
    case 'accept': {
      if (!isOpen(row))
        throw conflict('break-ended', `break ${row.id} is ${row.status}, so there is nothing to accept`);
      const today = dateIn(routineOf((await requireRules(tx, row.fund)).terms.latest).timeZone, tx.nowMs);
      const days = daysBetween(today, action.until);
      if (days >= 0 && days <= LONGEST_ACCEPTANCE_DAYS) return { status: 'accepted', accepted_until: action.until };
      throw new InputError('request-invalid', `until must be from today, ${today}, to a year ahead`, 'until');
    }
    case 'reopen':
      if (row.status === 'accepted') return { status: 'open', accepted_until: null };
      throw conflict('not-accepted', `break ${row.id} is ${row.status}; only an accepted break can be reopened`);
  }
}

/** The file is stored under its hash, and the hash goes on the chain, so the evidence cannot be swapped later. */
export async function attachEvidence(tx: FundTransaction, id: string, revision: number, name: string, body: Buffer) {
  if (body.length === 0) throw new InputError('request-invalid', 'the file is empty');
  await edit(tx, id, revision, async () => ({}));
  const attachment = { name, bytes: body.length, digest: sha256(body) };
  await tx.db
    .insertInto('attachments')
    .values({ digest: attachment.digest, body })
    .onConflict((c) => c.column('digest').doNothing())
    .execute();
  await record(tx, 'break.attach', id, attachment);
  return attachment;
}
