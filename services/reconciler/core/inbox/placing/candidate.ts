import type { Reading } from '../../../../../contracts/files/statements';
import type { InboxCause } from '../../../../../contracts/inbox/causes';
import type { FileSubject } from '../../../../../contracts/inbox/inbox';
import type { UploadOptions } from '../../../../../contracts/reports/uploads';
import { InputError } from '../../../../../shared/base/input-error';
import type { FundTransaction } from '../../context/reconciler';
import { applyUpload } from '../../uploads/apply';
import { planUpload } from '../../uploads/plan';
import { keepUpload } from '../../uploads/uploads';
import { byHandOf, type FileChange, type FileRow, waitingFor } from '../storage/files';

/** A file that has been read, and is one table or one account's statement. */
export interface Candidate {
  row: FileRow;
  reading: Reading;
  subject: FileSubject;
  content: string;
}

/** Whether someone has placed the file by hand while it waited for this cause. */
export const passes = ({ row }: Candidate, code: InboxCause['code']): boolean =>
  byHandOf(row)?.passes.includes(code) ?? false;

/** The upload that a file would be, with the options that it was placed with by hand. */
function optionsFor(row: FileRow, { accept: passed, ...own }: UploadOptions): UploadOptions {
  const {
    fund,
    side: _side,
    use: _use,
    remember: _remember,
    reason: _reason,
    accept,
    ...given
  } = byHandOf(row)?.placing ?? {};
  const accepted = [accept, passed, fund && own.book && 'fund-differs'].filter(Boolean).join(',');
  return { ...own, ...given, name: row.name, ...(accepted && { accept: accepted }) };
}

/** Plans the file once, and applies it as an upload if nothing is wrong. With `toApprove` it stops short of that. */
export async function uploadFile(
  tx: FundTransaction,
  { row, reading }: Candidate,
  wanted: UploadOptions,
  toApprove = false,
): Promise<FileChange> {
  const options = optionsFor(row, wanted);
  const plan = await planUpload(tx, tx.fund, row.digest, options, reading, { unattended: true }).catch((error) => {
    if (error instanceof InputError) return error;
    throw error;
  });
  if (plan instanceof InputError)
    return waitingFor({ code: 'problems', problems: [{ code: plan.code, message: plan.message, acceptable: false }] });
  const { preview } = plan;
  if (preview.problems.length > 0) return waitingFor({ code: 'problems', problems: preview.problems });
  if (toApprove) return { status: 'to-approve' };
  const { digest, bytes, part, origin } = row;
  const upload = await keepUpload(tx, { digest, bytes, part, origin }, { options, content: reading, preview });
  if (upload.status === 'applied') return { status: 'duplicate', upload: upload.id };
  await applyUpload(tx, upload, byHandOf(row)?.by.join(' and ') ?? row.received_by, plan);
  return { status: 'placed', upload: upload.id };
}
