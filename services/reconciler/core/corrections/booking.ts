import { partsOf } from '../../../../contracts/books/correction-parts';
import type { CorrectionStep, EventRemark, Seen, ShownAnswer } from '../../../../contracts/books/corrections';
import type { Change } from '../../../../contracts/casework/approvals';
import type { BookEvent } from '../../../../contracts/events/events';
import { SIDES, type Side } from '../../../../contracts/primitives';
import { type AnswerMessage, eventsTopic } from '../../../../contracts/topics/messages';
import { must, sortedUnion } from '../../../../shared/base/collections';
import { sha256 } from '../../../../shared/base/digest';
import { instant } from '../../../../shared/base/zone';
import { enqueue } from '../../../../shared/platform/bus/outbox';
import { commonTables } from '../../../../shared/platform/store/retype';
import type { Approved } from '../context/change-kind';
import type { FundTransaction } from '../context/reconciler';
import type { RowOf } from '../schema/tables';
import { record } from '../storage/audit';
import { askedChange, BODIES } from '../storage/bodies';
import { awaitCount } from './event-counts';

// An approved correction is offered to each book that it concerns, and confirmed only once all of them can take it.
// The decision is stored here, so a book that reads its topic again reaches the same result. A fund's corrections
// go one at a time, so each is examined against a book that holds the one before.

type Row = RowOf<'approvals'>;
export type CorrectionChange = Extract<Change, { kind: 'correction' }>;

/** A message can be lost with its topic, and the corrections behind it would wait for ever. */
const SEND_AGAIN_MS = 10 * 60_000;
const NOTHING_SEEN: Seen = { events: 0, through: '' };
const OUT_OF_DATE: EventRemark['code'][] = ['target-changed', 'booked-already', 'overtaken'];

export const answersOf = ({ answers }: Pick<Row, 'answers'>): ShownAnswer[] | undefined =>
  answers ? BODIES.approvals.answers.read(answers) : undefined;

export const unanswered = (change: CorrectionChange): ShownAnswer[] =>
  partsOf(change).map(({ book }) => ({ book, status: 'waiting' }));

/** The answers, once one book has given another. A refusal withdraws the offer to the other book. */
export const withAnswer = (answers: readonly ShownAnswer[], given: ShownAnswer): ShownAnswer[] =>
  answers.map((each) => {
    if (each.book === given.book) return given;
    return given.status === 'refused' && each.status !== 'booked' ? { book: each.book, status: 'withdrawn' } : each;
  });

/** After a restore a request's number can be used again, so the id also has a hash of the request. */
const stepId = (row: Row): string => `approval-${row.id}-${sha256(`${row.decided_at} ${row.change}`).slice(0, 12)}`;

const isConfirmed = (row: Row): boolean =>
  row.status === 'approved' && !answersOf(row)?.some(({ status }) => status === 'waiting');

/** The reconciler never writes to a book. What it has for one goes on the book's feed. */
export function sendEvents(
  tx: FundTransaction,
  book: Side,
  values: readonly unknown[],
  approved?: Pick<Approved, 'id' | 'by'>,
) {
  const origin = approved && `approval ${approved.id} by ${approved.by.join(' and ')}`;
  const messages = values.map((value) => ({ topic: eventsTopic(book), key: tx.fund, value, origin }));
  return enqueue(commonTables(tx), messages, tx.nowMs);
}

export const approvedAs = ({ id, requested_by, decided_by }: Row): Pick<Approved, 'id' | 'by'> => ({
  id,
  by: [requested_by, decided_by ?? ''],
});

/** Sends a request's current step to the wanted books. A book ignores a step that it has had already. */
export async function sendStep(
  tx: FundTransaction,
  row: Row,
  wanted: (book: Side) => boolean = () => true,
): Promise<void> {
  const seen = row.seen === null ? undefined : BODIES.approvals.seen.read(row.seen);
  const parts = partsOf(askedChange(row, 'correction')).filter(({ book }) => wanted(book));
  for (const { book, events } of parts) {
    const date = must(sortedUnion((events as BookEvent[]).map((event) => event.date))[0], 'a date');
    const about = { id: stepId(row), fund: row.fund, date };
    let step: CorrectionStep = { type: 'correction.withdrawn', ...about };
    if (isConfirmed(row)) step = { type: 'correction.confirmed', ...about, events: [...events] };
    else if (row.status === 'approved')
      step = { type: 'correction.offered', ...about, events: [...events], seen: seen?.[book] ?? NOTHING_SEEN };
    // A request with no `answers` was approved by 0.1.0, which sent plain events. They may have been booked in part.
    await sendEvents(tx, book, row.answers === null ? events : [step], approvedAs(row));
  }
}

const approvalsOf = ({ db, fund }: FundTransaction) => db.selectFrom('approvals').selectAll().where('fund', '=', fund);

const update = ({ db }: FundTransaction, id: number, columns: Partial<Pick<Row, 'answers' | 'send_at' | 'status'>>) =>
  db.updateTable('approvals').set(columns).where('id', '=', id).execute();

export async function queueCorrection(
  tx: FundTransaction,
  change: CorrectionChange,
  { id, subject }: Pick<Row, 'id' | 'subject'>,
): Promise<void> {
  await update(tx, id, { answers: BODIES.approvals.answers.write(unanswered(change)), send_at: 0 });
  await record(tx, 'correction.queued', subject, { approval: id });
  await sendCorrections(tx);
}

/** Sends the next step of the fund's current correction, if that is due. Returns when to look again. */
export async function sendCorrections(tx: FundTransaction): Promise<number> {
  const queue = approvalsOf(tx).where('send_at', 'is not', null).orderBy('send_at', 'desc');
  const row = await queue.orderBy('decided_at').orderBy('id').limit(1).executeTakeFirst();
  if (!row) return Number.POSITIVE_INFINITY;
  return row.send_at && row.send_at > tx.nowMs ? row.send_at : sendAwaited(tx, row);
}

async function sendAwaited(tx: FundTransaction, row: Row): Promise<number> {
  const awaited = answersOf(row)?.filter(({ status }) => status === (isConfirmed(row) ? 'ready' : 'waiting'));
  await sendStep(tx, row, (side) => awaited?.some(({ book }) => book === side) === true);
  await update(tx, row.id, { send_at: tx.nowMs + SEND_AGAIN_MS });
  return tx.nowMs + SEND_AGAIN_MS;
}

/** Answers may come in any order and any number of times. */
export async function takeAnswer(
  tx: FundTransaction,
  book: Side,
  { correction: id, answer, events }: AnswerMessage,
): Promise<void> {
  const number = Number(/^approval-(\d{1,9})-/.exec(id)?.[1] ?? 0);
  const row = await approvalsOf(tx).where('id', '=', number).where('kind', '=', 'correction').executeTakeFirst();
  if (!row?.answers || stepId(row) !== id) {
    const withdrawal = {
      type: 'correction.withdrawn',
      id,
      fund: tx.fund,
      date: instant(tx.nowMs).slice(0, 10),
    } as const;
    if (answer.status === 'ready') await sendEvents(tx, book, [withdrawal]);
    return;
  }
  const before = answersOf(row) ?? [];
  const held = before.find((each) => each.book === book)?.status;
  // A book that is built again may refuse what it once booked, and the request must not go on saying otherwise.
  const follows = (held === 'ready' && answer.status === 'booked') || answer.status === 'refused';
  const isNews = held === 'waiting' || (isConfirmed(row) && follows);
  if (!isNews || answer.status === 'withdrawn') {
    // A book that lost its store has read the offer again, and needs the decision again.
    if (answer.status === 'ready' && row.send_at === null) await sendStep(tx, row, (side) => side === book);
    return;
  }

  const answers = withAnswer(before, { book, ...answer });
  const now = { ...row, answers: BODIES.approvals.answers.write(answers) };
  await record(tx, 'correction.answered', row.subject, { approval: row.id, answer: { book, ...answer } });
  await update(tx, row.id, { answers: now.answers });
  tx.announce('approvals');
  if (answers.length > 1 && isConfirmed(row)) await awaitCount(tx, book, events);
  if (answer.status === 'refused') {
    const status = answer.problems?.every(({ code }) => OUT_OF_DATE.includes(code)) ? 'stale' : 'refused';
    await update(tx, row.id, { status, send_at: null });
    if (isConfirmed(row)) for (const side of SIDES) await awaitCount(tx, side, 0);
    await record(tx, `approval.${status}`, row.subject, { approval: row.id, kind: row.kind, book });
    await sendStep(tx, { ...now, status }, (side) => side !== book);
  } else if (answers.every(({ status }) => status === 'booked')) await update(tx, row.id, { send_at: null });
  else if (isConfirmed(now) && !isConfirmed(row)) {
    if (answers.length > 1) for (const each of answers) if (each.status === 'ready') await awaitCount(tx, each.book);
    await sendAwaited(tx, now);
  }
  await sendCorrections(tx);
}
