import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { FundTransaction } from '../../context/reconciler';
import { booksOf, isRestating, waitingOf } from '../../storage/funds';
import { isOpenedByUpload, takeOnOf } from '../../uploads/take-on';
import { contentOf } from '../../uploads/uploads';
import { subjectIn } from '../rules/parts';
import { byHandOf, changeFile, type FileChange, type FileRow, inboxFiles, waitingFor } from '../storage/files';
import { type Candidate, uploadFile } from './candidate';
import { alertOnSameFile } from './same-file';
import { amongVersions, supersedeVersions } from './versions';

const BOOK_RETRY_MS = 2000;

/** Places a valuation table as its book's take-on or as one of its days. */
export async function placeTable(
  tx: FundTransaction,
  rules: Rules,
  table: Candidate,
  date: string,
  toApprove: boolean,
): Promise<FileChange> {
  const { row } = table;
  const book = row.side;
  const asked = byHandOf(row)?.placing.use === 'take-on';
  if (!asked && !rules.valuationDays.isTradingDay(date)) return waitingFor({ code: 'not-trading-day', date });
  const repeated = await amongVersions(tx, table, date, asked);
  if (repeated) return repeated;

  const takeOn = await takeOnOf(tx, tx.fund, book);
  if (!takeOn && !asked && (await mayOpenByEvents(tx, row)))
    return { ...waitingFor({ code: 'book-not-ready' }), due_at: tx.nowMs + BOOK_RETRY_MS };
  const opens = asked || !takeOn || date <= takeOn.date;
  const upload = opens && takeOn?.upload && (await isOpenedByUpload(tx, tx.fund, book)) && takeOn.upload;
  const first = upload ? await fileOfUpload(tx, row, upload) : undefined;
  if (opens && takeOn && !asked && (!first || byHandOf(first)?.placing.use === 'take-on'))
    return waitingFor({ code: 'before-take-on', date, takeOn: takeOn.date });

  const use = opens ? 'take-on' : 'day';
  const change = await uploadFile(
    tx,
    table,
    { use, book, accept: opens && takeOn ? 'taken-on' : undefined },
    toApprove,
  );
  if (change.status !== 'placed') return change;
  await supersedeVersions(tx, row, date);
  if (!opens) await alertOnSameFile(tx, row, date);
  if (first?.date && first.date > date) await standForItsDay(tx, first);
  else if (first) await changeFile(tx, first.id, { status: 'superseded', other: row.id });
  return change;
}

/** A book that had events before it had terms needs a moment to say whether a `fund.opened` is among them. */
async function mayOpenByEvents(tx: FundTransaction, { side }: FileRow): Promise<boolean> {
  const book = (await booksOf(tx, tx.fund))[side];
  return isRestating(book) || (book.waiting !== null && waitingOf(book)?.code !== 'take-on');
}

const fileOfUpload = (tx: FundTransaction, { side }: FileRow, upload: number) =>
  inboxFiles(tx)
    .where((eb) => eb.and({ fund: tx.fund, side, upload, status: 'placed' }))
    .executeTakeFirst();

/** The take-on has moved back, so the table that it was made from becomes a day like the others. */
async function standForItsDay(tx: FundTransaction, row: FileRow): Promise<void> {
  const reading = await contentOf(tx, row.upload ?? 0);
  if ('count' in reading) throw new Error('invariant broken: a take-on was made from a count');
  const table = { row, reading, subject: subjectIn(reading), content: row.content ?? '' };
  await changeFile(tx, row.id, { upload: null, ...(await uploadFile(tx, table, { use: 'day', book: row.side })) });
}
