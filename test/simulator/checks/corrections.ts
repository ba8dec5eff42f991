import { AssertionError, ok } from 'node:assert/strict';
import { SIDES } from '../../../contracts/primitives';
import { noteAccepted } from '../script/feeds';
import { MINUTE } from '../world/world';
import { likenessOf, originals, unvoided } from './record';
import { same } from './same';

const eventsFor = (side, { book, events, otherBookEvents = [] }) =>
  book === side || book === 'both' ? events : otherBookEvents;

export const idsHeld = ({ stage }, side, fund) =>
  new Set(stage.disks[`${side}-book`].rows('select id from event_ids where fund = ?', fund).map(({ id }) => id));

/** Runs after each commit of a book. No day can be closed, and no NAV restated, on a half that is never there. */
export function checkUnbroken({ world, unbroken }, side) {
  for (const { fund, ids } of unbroken) {
    const held = idsHeld(world, side, fund);
    const count = ids.filter((id) => held.has(id)).length;
    const message = `the ${side}'s book holds half a correction: ${count} of ${ids.length} events, from ${ids[0]}`;
    if (count > 0 && count < ids.length) world.onError(new AssertionError({ message }));
  }
}

/** Whether the request says that it is booked. At rest each book has given its last answer, and they are alike. */
function readsAsBooked({ id, status, change, answers = [] }) {
  const shown = answers.map((answer) => `${answer.book} ${answer.status}`);
  const concerned = SIDES.filter((side) => eventsFor(side, change).length > 0);
  if (status === 'approved')
    same(
      shown,
      concerned.map((side) => `${side} booked`),
      `correction ${id} is approved, but not booked`,
    );
  else
    ok(!shown.some((each) => /booked|ready|waiting/.test(each)), `correction ${id} is ${status}, but shows ${shown}`);
  return status === 'approved';
}

/** What a correction voids, each with the event that does so. */
const voidedBy = ({ change }) =>
  SIDES.flatMap((side) =>
    eventsFor(side, change).flatMap(({ id, replaces, target = replaces }) =>
      target ? { id, target: `${side} ${target}` } : [],
    ),
  );

function checkNoneUndone(booked) {
  for (const [index, later] of booked.entries()) {
    for (const earlier of booked.slice(0, index).filter(({ decidedAt }) => decidedAt > later.requestedAt)) {
      const clash = voidedBy(later).find(({ id, target }) =>
        voidedBy(earlier).some((other) => other.target === target && other.id !== id),
      );
      ok(!clash, `corrections ${earlier.id} and ${later.id} were asked for apart, and both void ${clash?.target}`);
    }
  }
}

/** It books no record that the book had when it was approved, and is no rival to a replacement that the book had. */
function checkNotOvertaken(run, fund, { id, change }, heldAtApproval) {
  for (const side of SIDES) {
    const wasHeld = (event) => heldAtApproval[side].has(event.id);
    const fresh = eventsFor(side, change).filter((event) => !wasHeld(event));
    const replaced = new Set(fresh.flatMap(({ replaces }) => replaces ?? []));
    const rival = unvoided(run, side, fund).find((event) => wasHeld(event) && replaced.has(event.replaces));
    ok(!rival, `correction ${id} replaced ${rival?.replaces}, which ${rival?.id} had replaced in the ${side}'s book`);
    const added = new Set(fresh.filter(({ ref, replaces }) => ref && !replaces).map(likenessOf));
    const brought = originals(run, side, fund).find((event) => wasHeld(event) && added.has(likenessOf(event)));
    ok(!brought, `correction ${id} booked again what the ${side}'s feed had brought as ${brought?.id}`);
  }
}

/** What both books were sent in one request never differs between them, unless people have parted a match. */
function checkNoHalfShown({ world, unbroken }, fund) {
  if (fund.approved.some(({ change }) => change.kind === 'unmatch')) return;
  const refs = new Set(unbroken.flatMap(({ book, ids }) => (book === 'both' ? ids : [])));
  for (const { break: item } of world.outside.messagesOn('breaks', fund.fund)) {
    const ref = [...item.managerRefs, ...item.custodianRefs].find((each) => refs.has(each));
    ok(!ref, `a break was opened on ${ref} while only one book had its correction`);
  }
}

/**
 * Takes what each request shows for the truth, and notes its events as accepted or not. The check of events then holds
 * the books to that.
 */
export async function checkCorrections(run, fund, firing) {
  const { client, world } = run;
  if (fund.corrections.size === 0) return;
  const all = await client.list(`/v1/approvals?fund=${fund.fund}`);
  const requests = all.filter(({ id }) => fund.corrections.has(id)).toReversed();
  const booked = requests.filter(readsAsBooked);
  for (const { change } of booked) for (const side of SIDES) noteAccepted(run, side, eventsFor(side, change));
  checkNoneUndone(booked);
  checkNoHalfShown(run, fund);
  for (const request of requests) {
    const { id, answers, status, change, decidedAt } = request;
    const record = fund.corrections.get(id);
    const outcome = booked.includes(request) ? 'booked' : answers && 'refused';
    ok(!record.isApproved || outcome, `correction ${id} was approved, and is now ${status} with no answer`);
    ok(
      !outcome || outcome === (record.outcome ?? outcome),
      `correction ${id} is ${outcome}, and should be ${record.outcome}`,
    );
    if (outcome && !record.isCounted)
      for (const { problems } of answers) world.count(`correction answered, ${problems?.[0].code ?? outcome}`);
    if (outcome) Object.assign(record, { outcome, isCounted: true });
    if (outcome === 'booked') {
      ok(record.isApproved && !fund.withdrawn.has(id), `correction ${id} is booked, and no one approved it`);
      checkNotOvertaken(run, fund.fund, request, record.heldAtApproval);
    }
    const isNews = request === requests.at(-1) && !change.breaks && world.nowMs < Date.parse(decidedAt) + 1400 * MINUTE;
    if (outcome === 'refused' && isNews) firing.require(fund.fund, ['correction-refused']);
  }
}
