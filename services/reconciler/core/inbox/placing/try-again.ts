import type { InboxCause } from '../../../../../contracts/inbox/causes';
import { sameContent } from '../../../../../shared/base/digest';
import type { Db } from '../../context/reconciler';
import { BODIES } from '../../storage/bodies';
import { AGAIN, causeOf, claimFile, type FileRow, type InboxTx, inboxFiles, subjectOf } from '../storage/files';
import type { KnownFunds } from '../storage/known-funds';

/** Terms and calendars can mend these, in a file whose fund is known. */
const MENDED_BY_TERMS: InboxCause['code'][] = ['problems', 'not-trading-day', 'future-date'];

/** The waiting files whose cause may be gone with the terms as they are. It reads no file. */
export async function mayBeMended(db: Db, funds: KnownFunds): Promise<FileRow[]> {
  const waiting = await inboxFiles(db).where('status', '=', 'waiting').where('subject', 'is not', null).execute();
  return waiting.filter((row) => {
    const [cause, subject] = [causeOf(row), subjectOf(row)];
    if (!cause || !subject || cause.code === 'unreadable' || cause.code === 'fault') return false;
    if (!row.fund) return !sameContent(funds.index.find(subject).cause, cause);
    return MENDED_BY_TERMS.includes(cause.code) && row.tried_with !== funds.versionOf(row.fund);
  });
}

/** The files of operators' batches on which the second person has decided. */
export const decidedFiles = ({ db }: Db) =>
  db
    .selectFrom('inbox_files')
    .innerJoin('approvals', 'approvals.id', 'inbox_files.approval')
    .selectAll('inbox_files')
    .select(['approvals.status as verdict', 'approvals.decided_by'])
    .where('inbox_files.status', 'in', ['to-approve', 'waiting'])
    .where('approvals.status', '<>', 'waiting')
    .where((eb) => eb('approvals.status', '<>', 'approved').or('inbox_files.status', '=', 'to-approve'))
    .execute();

export async function followDecisions(tx: InboxTx): Promise<void> {
  for (const { verdict, decided_by, ...row } of await decidedFiles(tx)) {
    const reason = `Request ${row.approval} was ${verdict}`;
    const dismissed = BODIES.inbox_files.dismissed.write({ by: decided_by ?? '', reason });
    await claimFile(tx, row, verdict === 'approved' ? AGAIN : { status: 'dismissed', dismissed });
  }
}
