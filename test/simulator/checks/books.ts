import { ok } from 'node:assert/strict';
import { SIDES } from '../../../contracts/primitives';
import { verifySettingsOf } from '../../../services/cli/upkeep/verify-settings';
import { verifyReconciler } from '../../../services/reconciler/reconciler-upkeep';
import { parseEvent } from '../../../shared/accounting/events/parse-event';
import { verifyBook } from '../../../shared/book/verify/verify-book';
import { bodiesIn } from '../../service/event-blocks';
import { figuresOf } from '../../service/harness';
import { todayAt, tradingDays } from './routine';
import { idsOf, same } from './same';

/** Each book holds every event that was accepted, once, and no other. */
export function checkEvents({ world, accepted }) {
  for (const side of SIDES) {
    const held = bodiesIn(world.stage.disks[`${side}-book`].rows('select * from event_blocks'));
    const sent = [...accepted[side].values()].map((event) => parseEvent(JSON.stringify(event)).text);
    const kept = new Set(held);
    same(
      sent.filter((text) => !kept.has(text)),
      [],
      `the ${side}'s book has lost accepted events`,
    );
    same(held.sort(), sent.sort(), `the ${side}'s book holds an event twice, or one that it did not accept`);
  }
}

/** A book that is kept from tables has closed each day whose table stands, as far as a stray record on a day with none. */
export function checkTableDays({ world, accepted }, fund, { closed }) {
  for (const side of fund.tableFed) {
    const [takeOn, ...dates] = closed[side].keys();
    if (!takeOn) continue;
    const events = [...accepted[side].values()].filter((event) => event.fund === fund.fund);
    const voided = new Set(events.map(({ target, replaces }) => target ?? replaces));
    const datesOf = (type) =>
      events.flatMap((event) => (event.type === type && !voided.has(event.id) ? event.date : []));
    const tables = datesOf('day.stated');
    const valued = tradingDays(fund, takeOn, todayAt(world.timeAt(`${side}-book`)));
    const joined = datesOf('cash.moved').map((date) => valued.find((day) => day >= date));
    const [blocked = '9999'] = joined.filter((day) => day && !tables.includes(day)).sort();
    const wanted = valued.filter((day) => tables.includes(day) && day < blocked);
    same(dates, wanted, `the ${side}'s book of ${fund.fund} has other days than its tables`);
    if (valued.some((day) => day < wanted.at(-1) && !wanted.includes(day))) world.count('books past a missing table');
  }
}

/** Only a service has instructions, so the breaks against them are no part of replay's reports. */
const ofBooks = (breaks) => breaks.filter(({ area }) => area !== 'instruction');

const contentOf = (report) => ({ ...figuresOf(report), repeats: report.repeats, review: report.referenceReview });

/** Returns each day's report as the service gives it. */
export async function checkReports({ client, world }, { fund }, { reports }, days) {
  const current = days.filter(({ report, stale }) => report && !stale).map(({ date }) => date);
  same(current.sort(), [...reports.keys()], `${fund} has current reports of other days than replay`);
  for (const day of days.filter(({ date }) => !reports.has(date)))
    ok(!['agreed', 'breaks-open'].includes(day.outcome), `${fund} ${day.date} is ${day.outcome} with no report`);

  const all = new Map();
  let open = [];
  for (const [date, report] of reports) {
    const served = await client.get(`/v1/funds/${fund}/days/${date}`);
    all.set(date, served);
    open = served.breaks;
    const figures = contentOf({ ...served, breaks: ofBooks(open) });
    same(figures, contentOf(report), `the report of ${fund} ${date} is not replay's`);
    if (served.publication && ofBooks(open).length === open.length)
      same(served.outcome, report.outcome, `the outcome of ${fund} ${date} is not replay's`);
    world.count('reports compared');
  }

  // While days are withdrawn, their breaks stay open in case they come back.
  if (!days.some(({ stale }) => stale)) await checkQueue({ client, world }, fund, open);
  return all;
}

async function checkQueue({ client, world }, fund, open) {
  same(
    idsOf(await client.list(`/v1/breaks?fund=${fund}`)),
    idsOf(open),
    `the queue of ${fund} is not its last report's`,
  );
  const lastWord = new Map(world.outside.messagesOn('breaks', fund).map((message) => [message.break.id, message.type]));
  const told = [...lastWord].flatMap(([id, type]) => (['break.opened', 'break.changed'].includes(type) ? id : []));
  same(told.sort(), idsOf(open), `the breaks topic does not give the open breaks of ${fund}`);
}

/** What `twinbook verify` runs. Returns the heads of the chains. */
export async function verifyStores({ disks }) {
  const heads = [];
  for (const side of SIDES) {
    const book = await verifyBook(disks[`${side}-book`].store, side);
    same(book.differing, [], `the ${side}'s book has days that rebuild differently`);
    heads.push(...book.heads);
  }
  const stores = Object.fromEntries(Object.entries(disks).map(([name, { store }]) => [name, store]));
  for (const side of SIDES) await verifySettingsOf(stores, `${side}-book`);
  return [...heads, ...(await verifyReconciler(disks.reconciler.store))];
}
