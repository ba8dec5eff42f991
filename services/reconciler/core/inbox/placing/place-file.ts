import { mayUseFund } from '../../../../../contracts/api/access';
import { routineOf } from '../../../../../contracts/terms/terms';
import { todayFor } from '../../../../../shared/accounting/terms/deadlines';
import { momentIn } from '../../../../../shared/base/zone';
import { getSetting } from '../../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../../shared/platform/store/retype';
import type { FundTransaction } from '../../context/reconciler';
import { requireRules } from '../../storage/funds';
import { byHandOf, type FileChange, type FileRow, inboxFiles, subjectOf, waitingFor } from '../storage/files';
import { type Candidate, passes, uploadFile } from './candidate';
import { placeTable } from './place-table';
import { uploadsOfFile } from './versions';

/** Places a file in the fund of the transaction if it can, and returns what has become of it. */
export async function placeFile(tx: FundTransaction, file: Candidate): Promise<FileChange> {
  const { row, subject } = file;
  const { kind, date = '' } = subject;
  const { people, toApprove } = await authorityFor(tx, row);
  for (const name of people) {
    const user = await getSetting(commonTables(tx), 'user', name);
    if (user && !mayUseFund(user, tx.fund)) return waitingFor({ code: 'not-permitted', user: name });
  }
  const rules = await requireRules(tx, tx.fund);
  if (date > todayFor(rules, tx.nowMs)) {
    const due_at = momentIn(routineOf(rules.terms.latest).timeZone, date, '00:00');
    return { ...waitingFor({ code: 'future-date', date }), due_at };
  }
  return kind === 'valuation' ? placeTable(tx, rules, file, date, toApprove) : placeEvidence(tx, file);
}

/** Who answers for the file, and whether a second person still has to. */
async function authorityFor({ db }: FundTransaction, row: FileRow): Promise<{ people: string[]; toApprove: boolean }> {
  const people = byHandOf(row)?.by ?? [row.received_by];
  if (row.approval === null) return { people, toApprove: false };
  const request = db.selectFrom('approvals').select(['status', 'decided_by']).where('id', '=', row.approval);
  const { status, decided_by } = await request.executeTakeFirstOrThrow();
  if (status !== 'approved' || !decided_by) return { people, toApprove: true };
  return { people: [...people, decided_by], toApprove: false };
}

/** Evidence is for both books, so the same statement from both sides is simply a repeat. It needs no second person. */
async function placeEvidence(tx: FundTransaction, file: Candidate): Promise<FileChange> {
  const known = (await uploadsOfFile(tx, file.row)).find(({ purpose }) => purpose === 'evidence');
  if (known?.status === 'applied') return { status: 'duplicate', upload: known.id };
  if (known?.status === 'withdrawn' && !passes(file, 'older-version')) return waitingFor({ code: 'older-version' });
  return uploadFile(tx, file, { use: 'evidence', cashAccount: await cashAccountChosen(tx, file) });
}

/** The books' name for a bank's account, if someone gave it when they had that account remembered. */
async function cashAccountChosen(tx: FundTransaction, { subject }: Candidate): Promise<string | undefined> {
  if (subject.kind !== 'cash' || !subject.account) return undefined;
  const byHand = inboxFiles(tx).where('fund', '=', tx.fund).where('by_hand', 'is not', null);
  for (const row of await byHand.where('status', '=', 'placed').orderBy('id', 'desc').execute()) {
    const { remember, cashAccount } = byHandOf(row)?.placing ?? {};
    if (remember && cashAccount && subjectOf(row)?.account === subject.account) return cashAccount;
  }
  return undefined;
}
