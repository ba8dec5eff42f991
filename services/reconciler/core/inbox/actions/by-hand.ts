import type { InboxStatus, Placing } from '../../../../../contracts/inbox/inbox';
import { isOfUnknownSide } from '../../../../../contracts/inbox/unknown-side';
import { Name } from '../../../../../contracts/primitives';
import type { Terms } from '../../../../../contracts/terms/terms';
import { conflict } from '../../../../../shared/base/domain-error';
import { InputError } from '../../../../../shared/base/input-error';
import { fits } from '../../../../../shared/base/schema';
import type { FundTransaction } from '../../context/reconciler';
import { record } from '../../storage/audit';
import { BODIES } from '../../storage/bodies';
import { requireRules } from '../../storage/funds';
import { savedMapping } from '../../uploads/mappings';
import {
  AGAIN,
  byHandOf,
  causeOf,
  claimFile,
  dropReading,
  type FileChange,
  type FileRow,
  holdOf,
  subjectOf,
  subjectOfFile,
} from '../storage/files';

const NOT_PLACED: InboxStatus[] = ['waiting', 'to-approve', 'superseded', 'duplicate', 'dismissed'];

function requireStatus({ id, status }: FileRow, allowed: InboxStatus[]): void {
  if (!allowed.includes(status)) throw conflict('wrong-state', `file ${id} is ${status}, not ${allowed.join(' or ')}`);
}

async function change(tx: FundTransaction, row: FileRow, to: FileChange): Promise<void> {
  if (!(await claimFile(tx, row, to))) throw conflict('wrong-state', `file ${row.id} has just changed; look again`);
  await dropReading(tx, row.id);
  tx.announce('inbox');
}

const aboutFile = ({ side, name, digest }: FileRow) => ({ side, name, digest });

/** Throws unless a file can be placed in this way. The transaction is of the fund that it is to go to, if that is known. */
export async function checkPlacing(tx: FundTransaction, row: FileRow, placing: Placing): Promise<void> {
  requireStatus(row, NOT_PLACED);
  const invalid = (field: string, cause: string) => new InputError('request-invalid', `${field} ${cause}`, field);
  if (!row.digest) throw conflict('wrong-state', `file ${row.id} was too large to keep; send it again in parts`);
  const needsSide = isOfUnknownSide(holdOf(row));
  if (needsSide && !placing.side) throw invalid('side', 'is needed, as the sender does not show whose file it is');
  if (!needsSide && placing.side && placing.side !== row.side) throw invalid('side', `must be ${row.side}`);
  if (placing.fund) await requireRules(tx, placing.fund);
  if (placing.mapping) await savedMapping(tx, placing.mapping);
  if (placing.remember && !placing.fund) throw invalid('remember', 'needs fund');
  if (placing.remember && namesIn(row).length === 0) throw invalid('remember', 'needs a file that gives a name');
  if (placing.date && row.date && placing.date !== row.date && !byHandOf(row)?.placing.date)
    throw invalid('date', `is for a file that has none, and this one is dated ${row.date}`);
}

function namesIn(row: FileRow): string[] {
  const { fundName, fundCode, account } = subjectOf(row) ?? {};
  return [fundName, fundCode, account].flatMap((name) => (name && fits(Name, name) ? name : []));
}

/** The fund's latest terms with the names that the file gives, or undefined if it has them all. */
export async function termsRemembering(tx: FundTransaction, row: FileRow): Promise<Terms | undefined> {
  const { latest } = (await requireRules(tx, tx.fund)).terms;
  const { fund, name, otherNames = [] } = latest;
  const added = [...new Set(namesIn(row))].filter((each) => ![fund, name, ...otherNames].includes(each));
  return added.length > 0 ? { ...latest, otherNames: [...otherNames, ...added] } : undefined;
}

/** Has the background place a file as people say, in spite of the cause that it waits for. */
export async function placeByHand(tx: FundTransaction, row: FileRow, given: Placing, by: string[]): Promise<void> {
  const before = byHandOf(row);
  const isRepeat = row.status === 'superseded' || row.status === 'duplicate';
  const overruled = [causeOf(row)?.code ?? [], isRepeat ? ('older-version' as const) : []].flat();
  const passes = [...new Set([...(before?.passes ?? []), ...overruled])];
  const by_hand = BODIES.inbox_files.by_hand.write({ placing: { ...before?.placing, ...given }, by, passes });
  const { side = row.side, fund = row.fund } = given;
  await change(tx, row, { ...AGAIN, by_hand, hold: null, approval: null, side, fund });
  await record(tx, 'inbox.placed', subjectOfFile(row.id), { ...aboutFile(row), side, placing: given, overruled });
}

/** Has the file read afresh. It overrules nothing. */
export async function retryFile(tx: FundTransaction, row: FileRow): Promise<void> {
  requireStatus(row, ['waiting', 'dismissed']);
  await change(tx, row, AGAIN);
  await record(tx, 'inbox.retried', subjectOfFile(row.id), aboutFile(row));
}

export async function dismissFile(tx: FundTransaction, row: FileRow, reason: string): Promise<void> {
  if (row.status === 'dismissed') return;
  requireStatus(row, ['waiting', 'to-approve']);
  const dismissed = BODIES.inbox_files.dismissed.write({ by: tx.actor, reason });
  await change(tx, row, { status: 'dismissed', dismissed });
  await record(tx, 'inbox.dismissed', subjectOfFile(row.id), { ...aboutFile(row), reason });
}
