import { setImmediate } from 'node:timers/promises';
import type { Side } from '../../../../contracts/primitives';
import type { UploadPreview } from '../../../../contracts/reports/uploads';
import { addDays } from '../../../../shared/accounting/calendar/date';
import { chunks, groupBy } from '../../../../shared/base/collections';
import { conflict } from '../../../../shared/base/domain-error';
import type { FundTransaction } from '../context/reconciler';
import { record } from '../storage/audit';
import { BODIES } from '../storage/bodies';
import { closedDay, takeOnDate } from '../storage/book-days';
import { markDue } from '../storage/funds';
import { rewind } from '../storage/rewind';
import type { Plan } from './plan';
import { EVENTS_BETWEEN_PAUSES, sendEvents } from './sending';
import { bookOf, planOf, subjectOfUpload, type UploadRow } from './uploads';
import { factsDigest } from './verify-uploads';

const BOOK_ANSWERS_MS = 30_000;

/** Throws unless the upload can be applied now. */
export async function soundPlan(tx: FundTransaction, row: UploadRow): Promise<Plan> {
  if (row.status === 'applied') throw conflict('wrong-state', `upload ${row.id} is applied already`);
  const plan = await planOf(tx, row);
  const { problems } = plan.preview;
  if (problems.length === 0) return plan;
  const listed = problems.map(
    ({ code, message, acceptable }) => `${message}${acceptable ? ` (accept=${code} lets it pass)` : ''}`,
  );
  throw conflict('upload-unsound', `the file cannot be applied: ${listed.join('; ')}`);
}

/** `planned` is a plan with no problems that was made in this transaction. */
export async function applyUpload(tx: FundTransaction, row: UploadRow, by: string, planned?: Plan): Promise<void> {
  const { db, fund } = tx;
  const plan = planned ?? (await soundPlan(tx, row));
  const { preview, facts, ends } = plan;
  const book = bookOf(row);
  if (book) await sendDrafts(tx, row, book, plan, by);
  for (const [date, ofDay] of groupBy(facts, (fact) => fact.date)) {
    await db
      .insertInto('facts')
      .values({ fund, date, upload: row.id, body: await BODIES.facts.body.write(ofDay) })
      .execute();
  }
  await tx.insert(
    'statement_ends',
    ends.map((each) => ({ ...each, upload: row.id, fund, book: row.book })),
  );
  const applied = {
    status: 'applied',
    rounds: row.rounds + 1,
    preview: BODIES.uploads.preview.write(preview),
  } as const;
  await db.updateTable('uploads').set(applied).where('id', '=', row.id).execute();
  await finish(tx, row, 'applied', preview);
}

async function sendDrafts(
  tx: FundTransaction,
  row: UploadRow,
  book: Side,
  { drafts, superseded }: Plan,
  by: string,
): Promise<void> {
  const { db, fund } = tx;
  const named = drafts.map((draft, index) => ({
    ...draft,
    id: draft.shared ?? `upload-${row.id}.${row.rounds + 1}-${index + 1}`,
  }));
  const takeOn = row.purpose === 'take-on' ? await takeOnDate(tx, fund, book) : undefined;
  const opening = takeOn && (await closedDay(tx, fund, book, takeOn))?.closingEntries[0]?.event;
  const fresh = named.filter(({ shared }) => !shared);
  const events = fresh.map(({ id, event }, index) => {
    const replaces =
      superseded.find(({ date, scope }) => scope === 'fund.opened' || date === event.date)?.event ?? opening;
    // A day must not close before the rows that come ahead of its closing.
    const awaits = event.type === 'day.closed' && index > 0 ? [fresh[index - 1]?.id] : undefined;
    return { id, fund, ...event, replaces, awaits };
  });
  await sendEvents(tx, book, events, `upload ${row.id} by ${by}`);
  for (const chunk of chunks(named, EVENTS_BETWEEN_PAUSES)) {
    const rows = chunk.map(({ id, scope, content, event: { date } }) => ({
      upload: row.id,
      fund,
      book,
      scope,
      date,
      content,
      event: id,
    }));
    await tx.insert('upload_events', rows);
    await setImmediate();
  }
  for (const { upload, event } of superseded) {
    await db.deleteFrom('upload_events').where('upload', '=', upload).where('event', '=', event).execute();
    if (await db.selectFrom('upload_events').select('event').where('upload', '=', upload).limit(1).executeTakeFirst())
      continue;
    await db.updateTable('uploads').set({ status: 'replaced' }).where('id', '=', upload).execute();
    await record(tx, 'upload.replaced', subjectOfUpload(upload), { by: row.id });
  }
}

export function requireApplied({ id, status }: UploadRow): void {
  if (status !== 'applied') throw conflict('wrong-state', `upload ${id} is ${status}, not applied`);
}

/** Cancels the events that no other applied file also gives, or takes the evidence out of every day that it was in. */
export async function withdrawUpload(tx: FundTransaction, row: UploadRow, by: string): Promise<void> {
  const { db, fund } = tx;
  requireApplied(row);
  const book = bookOf(row);
  const sent = db.selectFrom('upload_events').where('fund', '=', fund).where('book', '=', row.book);
  const own = await sent
    .select(['event', 'date'])
    .where('upload', '=', row.id)
    .where('event', 'not in', sent.select('event').where('upload', '<>', row.id))
    .orderBy('event')
    .execute();
  const cancellations = own.map(({ event, date }) => ({
    id: `void-${event}`,
    type: 'event.cancelled',
    fund,
    date,
    target: event,
  }));
  if (book) await sendEvents(tx, book, cancellations, `withdrawal of upload ${row.id} by ${by}`);
  for (const table of ['upload_events', 'facts', 'statement_ends'] as const) {
    await db.deleteFrom(table).where('fund', '=', fund).where('upload', '=', row.id).execute();
  }
  await db.updateTable('uploads').set({ status: 'withdrawn' }).where('id', '=', row.id).execute();
  await finish(tx, row, 'withdrawn', BODIES.uploads.preview.read(row.preview));
}

async function finish(
  tx: FundTransaction,
  row: UploadRow,
  what: 'applied' | 'withdrawn',
  { effect, from, through }: UploadPreview,
): Promise<void> {
  await record(tx, `upload.${what}`, subjectOfUpload(row.id), {
    digest: row.digest,
    facts: await factsDigest(tx, tx.fund, row.id),
    effect,
    from,
    through,
  });
  if (!row.book && from) await rewind(tx, addDays(from, -1));
  // The book's answer to a table makes the fund due. Looking at the fund before that would only find it as it was.
  await markDue(tx, what === 'applied' && row.purpose === 'day' ? BOOK_ANSWERS_MS : 0);
  tx.announce('fund');
}
