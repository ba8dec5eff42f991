import { setImmediate } from 'node:timers/promises';
import type { BookState } from '../../../../contracts/books/closed-day';
import { SIDES, type Side } from '../../../../contracts/primitives';
import type { UploadOptions, UploadPreview } from '../../../../contracts/reports/uploads';
import { parseEvent } from '../../../../shared/accounting/events/parse-event';
import { chunks, groupBy, sortedUnion } from '../../../../shared/base/collections';
import { sha256 } from '../../../../shared/base/digest';
import { discontinuity } from '../../engine/tables/doubts';
import { wholeStatementsOf } from '../../engine/tables/whole-statements';
import type { Db } from '../context/reconciler';
import type { UploadTables } from '../schema/upload-tables';
import type { UploadContent } from '../storage/bodies';
import { closedState } from '../storage/book-days';
import { booksOf, requireRules } from '../storage/funds';
import { withDefinitions } from '../storage/markets';
import { type Draft, Planning } from './planning';
import { planCount, planFilings } from './statement-plan';
import { takeOnOf } from './take-on';

type Sent = UploadTables['upload_events'];

export interface Plan extends Pick<Planning, 'facts' | 'ends'> {
  /** `shared` is the event of an earlier file that already says the same. */
  drafts: (Draft & { content: string; shared?: string | undefined })[];
  /** The earlier tables that this one takes the place of. */
  superseded: Sent[];
  preview: UploadPreview;
}

const SAMPLE = 20;
const ROWS_BETWEEN_PAUSES = 2000;
const isTable = ({ use }: UploadOptions): boolean => use === 'day' || use === 'take-on';

/** Works out what a file would do to the fund as it is now. It changes nothing. */
export async function planUpload(
  db: Db,
  fund: string,
  digest: string,
  options: UploadOptions,
  content: UploadContent,
  { unattended = false } = {},
): Promise<Plan> {
  const books = await booksOf(db, fund);
  const states: Partial<Record<Side, BookState>> = {};
  for (const side of SIDES) {
    const last = await closedState(db, fund, side, books[side].closed_through);
    if (last) states[side] = await withDefinitions(db, last.state);
  }
  const plan = new Planning(options, await requireRules(db, fund), states, unattended);
  const { book, closes } = options;
  if ('count' in content) planCount(plan, content.count);
  else planFilings(plan, wholeStatementsOf([{ name: '', ...content }]), `${book} ${digest.slice(0, 8)}`);
  if (closes) plan.drafts.push({ scope: 'day.closed', event: { type: 'day.closed', date: closes } });

  const dates = sortedUnion(
    plan.drafts.map(({ event }) => event.date),
    plan.facts.map(({ date }) => date),
  );
  const [from, through] = [dates[0], dates.at(-1)];
  if (!from && plan.problems.length === 0) plan.refuse('nothing-to-apply', 'the file has no dated row or balance');
  const drafts = await identify(plan, fund);
  const earlier = book && from && through ? await sentBefore(db, fund, options, from, through) : [];
  const superseded = relateToEarlier(plan, drafts, earlier);
  await checkContinuity(db, fund, plan);
  if (from) await checkTakeOn(db, fund, plan, dates);
  if (from && book === 'manager') await notePublished(db, fund, plan, from);

  const items = book ? drafts.map(({ event }) => ({ ...event, table: undefined })) : plan.facts;
  const notes = [...plan.notes, ...('notes' in content ? content.notes : [])];
  const effect = effectOf(plan, drafts, superseded, from === through ? `${from}` : `${from} to ${through}`);
  const preview = { effect, from, through, count: items.length, sample: cut(items), problems: plan.problems, notes };
  return { drafts, facts: plan.facts, ends: plan.ends, superseded, preview };
}

const cut = (items: readonly object[]): unknown[] =>
  items
    .slice(0, SAMPLE)
    .map((item) =>
      Object.fromEntries(
        Object.entries(item).map(([key, value]) => [key, Array.isArray(value) ? value.slice(0, SAMPLE) : value]),
      ),
    );

/** A copy of a table in another format, or lower on its sheet, says the same. */
const withoutPlaces = (key: string, value: unknown) => (key === 'source' || key === 'row' ? undefined : value);

/** Gives each draft a hash of its content, and runs the book's own checks on it, so that no file is booked in part. */
async function identify(plan: Planning, fund: string): Promise<Plan['drafts']> {
  const seen = new Map<string, number>();
  const drafts: Plan['drafts'] = [];
  for (const chunk of chunks(plan.drafts, ROWS_BETWEEN_PAUSES)) {
    for (const { scope, place, event } of chunk) {
      const said = sha256(JSON.stringify([scope, event], 'table' in event ? withoutPlaces : undefined)).slice(0, 32);
      // Two equal rows of one file are two records.
      const nth = seen.get(said) ?? 0;
      seen.set(said, nth + 1);
      const named = place ? { ...event, ref: place } : event;
      drafts.push({ scope, event: named, content: `${said}.${nth}` });
      const { refusal } = parseEvent(JSON.stringify({ ...named, id: 'draft', fund }));
      if (refusal && plan.problems.length < SAMPLE)
        plan.refuse(refusal.code, `${place ?? event.date}: ${refusal.reason}`);
    }
    await setImmediate();
  }
  return drafts;
}

function sentBefore({ db }: Db, fund: string, { use, book = 'manager' }: UploadOptions, from: string, through: string) {
  const sent = db.selectFrom('upload_events').selectAll().where('fund', '=', fund).where('book', '=', book);
  if (use === 'take-on') return sent.where('scope', '=', 'fund.opened').execute();
  return sent.where('date', '>=', from).where('date', '<=', through).execute();
}

function relateToEarlier(plan: Planning, drafts: Plan['drafts'], earlier: Sent[]): Sent[] {
  const events = new Map(earlier.map(({ content, event }) => [content, event]));
  for (const draft of drafts) draft.shared = events.get(draft.content);
  const contents = new Set(drafts.map(({ content }) => content));
  const placeOf = (scope: string, date: string) => (scope === 'fund.opened' ? scope : `${scope}\n${date}`);
  const places = new Set(drafts.map(({ scope, event }) => placeOf(scope, event.date)));
  const others = earlier.filter(
    ({ scope, date, content }) => places.has(placeOf(scope, date)) && !contents.has(content),
  );
  if (isTable(plan.options)) {
    if (new Set(drafts.map(({ event }) => event.date)).size < drafts.length)
      plan.refuse('several-tables', 'the file has two tables of one date; choose one with sheet');
    return others;
  }
  for (const [upload, rows] of groupBy(others, (row) => row.upload)) {
    const message = `upload ${upload} has ${rows.length} rows for the same account and days that this file lacks`;
    plan.doubt('overlaps', `${message}. If this file corrects it, withdraw it first; if both hold, accept this`);
  }
  return [];
}

/** As evidence, a statement that does not follow on becomes a break, so it is only noted here. */
async function checkContinuity({ db }: Db, fund: string, plan: Planning): Promise<void> {
  const { book = '' } = plan.options;
  const asEnds = (ends: Plan['ends'][number]) => ({ ...ends, closingDate: ends.last_day });
  for (const ends of plan.ends) {
    const known = db
      .selectFrom('statement_ends')
      .selectAll()
      .where((eb) => eb.and({ fund, book, account: ends.account }));
    const before = known.where('last_day', '<', ends.first_day).orderBy('last_day', 'desc').orderBy('upload', 'desc');
    const last = await before.limit(1).executeTakeFirst();
    const joined = await known
      .where('closing', '=', ends.opening)
      .where('last_day', '=', ends.first_day)
      .executeTakeFirst();
    for (const { code, message } of last && !joined ? discontinuity(asEnds(last), asEnds(ends)) : []) {
      if (book) plan.doubt(code, message);
      else plan.note(code, message, 'warning');
    }
  }
}

async function checkTakeOn(db: Db, fund: string, plan: Planning, dates: string[]): Promise<void> {
  const { use, book } = plan.options;
  const takeOn = (await takeOnOf(db, fund, book ?? 'manager'))?.date;
  const [from = ''] = dates;
  if (use === 'take-on') {
    if (takeOn)
      plan.doubt('taken-on', `the ${book}'s book was taken on at ${takeOn}; this would restate every day since`);
  } else if (takeOn && from <= takeOn) {
    const message = `what is dated on or before take-on, ${takeOn}, has no effect`;
    if (dates.every((date) => date <= takeOn)) plan.refuse('before-take-on', message);
    else plan.note('before-take-on', message, 'warning');
  } else if (book) {
    const last = plan.states[book]?.date ?? takeOn;
    const next = last && plan.rules.valuationDays.after(last);
    if (!last)
      plan.note(
        'waits',
        `the ${book}'s book is not taken on, so this waits; send an earlier table with use=take-on`,
        'warning',
      );
    else if (next && next < from && use === 'day')
      plan.note(
        'day-missing',
        `the ${book}'s book has not closed ${next}; this goes on without that day, unless it has events`,
        'warning',
      );
    else if (next && next < from)
      plan.note('waits', `the ${book}'s book has not closed ${next}, so this waits for that day`, 'warning');
  }
}

async function notePublished({ db }: Db, fund: string, plan: Planning, from: string): Promise<void> {
  const days = db.selectFrom('days').select('date').where('fund', '=', fund).where('state', '=', 'published');
  const reached = await days.where('date', '>=', from).orderBy('date').execute();
  if (reached.length === 0) return;
  const span = sortedUnion([reached[0], reached.at(-1)].flatMap((day) => day?.date ?? [])).join(' to ');
  plan.note(
    'may-restate',
    `the NAV is published for ${span}; each day whose figures this changes is restated`,
    'warning',
  );
}

function effectOf({ options, facts }: Planning, drafts: Plan['drafts'], superseded: Sent[], period: string): string {
  const { use, book } = options;
  if (drafts.length + facts.length === 0) return 'Nothing.';
  if (!book)
    return `Weighs ${sortedUnion(facts.map(({ kind }) => kind)).join(' and ')} of ${period} against both books.`;
  const uploads = [...new Set(superseded.map(({ upload }) => upload))];
  const instead = uploads.length > 0 ? `, in place of upload ${uploads.join(', ')}` : '';
  if (use === 'take-on') return `Takes the fund on in the ${book}'s book at the close of ${period}${instead}.`;
  if (use === 'day') return `Stands for the ${book}'s book on ${period}${instead}.`;
  const shared = drafts.filter((draft) => draft.shared).length;
  const known = shared > 0 ? ` Earlier files have sent ${shared} more.` : '';
  return `Sends ${drafts.length - shared} events of ${period} to the ${book}'s book.${known}`;
}
