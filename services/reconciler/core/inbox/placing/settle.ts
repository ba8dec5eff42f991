import { fundTransaction, type Reconciler } from '../../context/reconciler';
import { NO_FUND } from '../../schema/tables';
import { BODIES } from '../../storage/bodies';
import type { Found } from '../rules/fund-index';
import {
  byHandOf,
  changeFile,
  claimFile,
  dropReading,
  type FileChange,
  type InboxTx,
  keepReading,
  waitingFor,
} from '../storage/files';
import type { KnownFunds } from '../storage/known-funds';
import type { Candidate } from './candidate';
import { listArchived, listParts, type Opened } from './open-file';
import { placeFile } from './place-file';
import { supersedeBroken, unlessRepeated } from './versions';

export function fundFor({ row, subject }: Candidate, { index }: KnownFunds): Found {
  const fund = byHandOf(row)?.placing.fund;
  return fund ? { fund } : index.find(subject);
}

/** Does what follows from reading a file. The transaction holds the lock of the file's fund. */
export async function settleFile(tx: InboxTx, reconciler: Reconciler, funds: KnownFunds, file: Opened): Promise<void> {
  const { row } = file;
  if (!(await claimFile(tx, row, { status: 'opened', cause: null, faults: 0 }))) return;
  if (!row.part && !row.hold) await supersedeBroken(tx, row);
  if ('files' in file) return listArchived(tx, row, file.files);
  if ('parts' in file) return listParts(tx, row, file.parts);
  if ('cause' in file) return changeFile(tx, row.id, await unlessRepeated(tx, row, waitingFor(file.cause)));

  const { fund = NO_FUND, cause } = fundFor(file, funds);
  const actor = byHandOf(row)?.by[0] ?? row.received_by;
  const outcome = cause ? waitingFor(cause) : await placeFile(fundTransaction(tx, reconciler, fund, actor), file);
  const change: FileChange = {
    fund,
    date: file.subject.date ?? null,
    subject: BODIES.inbox_files.subject.write(file.subject),
    content: file.content || null,
    tried_with: funds.versionOf(fund),
    ...(await unlessRepeated(tx, row, outcome)),
  };
  await changeFile(tx, row.id, change);
  if (change.status === 'waiting' || change.status === 'to-approve') await keepReading(tx, row.id, file.reading);
  else await dropReading(tx, row.id);
}
