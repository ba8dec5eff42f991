import { equal } from 'node:assert/strict';
import { addDays } from '../../../shared/calendar/date';
import { at } from '../../service/harness';
import { todayAt } from '../checks/routine';
import { MINUTE } from '../world/world';
import { noteAccepted } from './feeds';

/** What the simulator knows to follow from an approval. `sinceMs` is when it was first sent. */
const EFFECTS = {
  correction: (run, _fund, { book, events }) => noteAccepted(run, book, events),
  calendar: ({ funds }, _fund, { spans }) => {
    for (const { holidays } of funds) holidays.push(...spans);
  },
  terms: (_run, fund, { versions }) => fund.versions.push(...versions),
  suspend: ({ world }, fund, { from }) => fund.suspensions.push({ from, until: '9999', sinceMs: world.nowMs }),
  resume: (_run, fund, { from }, sinceMs) => Object.assign(fund.suspensions.at(-1), { until: from, untilMs: sinceMs }),
};

/** The kinds of change whose order the record must know. */
const ORDERED = { terms: 'terms', calendar: 'calendar', suspend: 'suspension', resume: 'suspension' };

/** The second person comes to a request some time later, when its grounds may have changed. */
function decideLater(run, fund, { id, change, requestedBy }) {
  const { world, client } = run;
  if (run.asked.has(id)) return;
  run.asked.add(id);
  const approver = change.kind === 'calendar' ? 'deputy' : change.book === 'manager' ? 'checker' : 'keeper';
  const decide = async (user, verdict) => {
    const sinceMs = world.nowMs;
    const answer = await client.post(user, `/v1/approvals/${id}/${verdict}`);
    world.count(answer ? `${change.kind} ${answer.status}` : 'request stale');
    if (answer?.status !== 'approved') return;
    fund.approved.push({ id, change });
    EFFECTS[change.kind]?.(run, fund, change, sinceMs);
  };
  const atMs = world.nowMs + world.pause();
  const verdict = world.random.oneIn(8) ? 'reject' : 'approve';
  run.schedule(atMs, () => run.inTurn(ORDERED[change.kind] ?? id, () => decide(approver, verdict)));
  // Whoever asked may withdraw the request just as it is decided.
  if (!world.random.oneIn(10)) return;
  run.schedule(atMs, async () => {
    if (await client.post(requestedBy, `/v1/approvals/${id}/reject`)) fund.withdrawn.add(id);
  });
}

export async function ask(run, fund, change) {
  const request = await run.client.post('maker', `/v1/funds/${fund.fund}/approvals`, {
    ...change,
    reason: 'simulated',
  });
  if (request) decideLater(run, fund, request);
}

export const setTerms = (run, fund, terms) => run.inTurn(ORDERED.terms, () => putTerms(run, fund, terms));

async function putTerms(run, fund, terms) {
  const { status, body } = await run.client.call('admin', 'PUT', `/v1/funds/${fund.fund}/terms`, terms);
  if (status === 202) return decideLater(run, fund, body.approval);
  equal(status, 200, `terms were refused: ${body.detail}`);
  fund.versions.push(terms);
  fund.knownMs ??= run.world.nowMs;
}

const some = ({ world }, items) => (items?.length > 0 ? world.random.pick(items) : undefined);
const openBreaks = ({ client }, { fund }) => client.list(`/v1/breaks?fund=${fund}`);

const CASEWORK = {
  async correct(run, fund) {
    const root = some(
      run,
      (await openBreaks(run, fund)).filter(({ causedBy }) => causedBy.length === 0),
    );
    const proposal = root && some(run, (await run.client.get(`/v1/breaks/${root.id}/proposals`))?.items);
    if (!proposal) return;
    // Of two events with one id the first to arrive stays, and the oracle cannot know which that will be.
    const ids = proposal.events.map(({ id }) => `${proposal.book} ${id}`);
    if (ids.some((id) => fund.proposed.has(id))) return;
    for (const id of ids) fund.proposed.add(id);
    await ask(run, fund, { kind: 'correction', book: proposal.book, events: proposal.events, break: root.id });
  },

  async match(run, fund) {
    const breaks = await openBreaks(run, fund);
    const ours = some(
      run,
      breaks.filter(({ records }) => records?.manager.length > 0),
    );
    const theirs = some(
      run,
      breaks.filter(({ area, records }) => area === ours?.area && records.custodian.length > 0),
    );
    if (!theirs || ours.area === 'instruction') return;
    const [managerEvents, custodianEvents] = [ours.records.manager, theirs.records.custodian].map((records) =>
      records.map(({ event }) => event),
    );
    await ask(run, fund, { kind: 'match', area: ours.area, managerEvents, custodianEvents });
  },

  async unmatch(run, fund) {
    const date = some(
      run,
      fund.days.filter((day) => day <= todayAt(run.world.nowMs)),
    );
    const match = date && some(run, (await run.client.get(`/v1/funds/${fund.fund}/days/${date}/matches`))?.items);
    if (!match) return;
    const { area, managerEvents, custodianEvents } = match;
    await ask(run, fund, { kind: 'unmatch', area, managerEvents, custodianEvents, date });
  },

  async accept(run, fund) {
    const item = some(run, await openBreaks(run, fund));
    if (!item) return;
    const until = addDays(todayAt(run.world.nowMs + 10 * MINUTE), run.world.random.between(0, 2));
    const body = { breaks: [{ id: item.id, revision: item.revision }], do: { action: 'accept', until, text: 'known' } };
    if (!(await run.client.post('keeper', '/v1/breaks/actions', body))) return;
    fund.acceptances.set(item.id, until);
    run.world.count('break accepted');
  },

  async publishEarly(run, fund) {
    const days = await run.client.list(`/v1/funds/${fund.fund}/days`);
    const day = some(
      run,
      days.filter(({ publication }) => !publication),
    );
    if (day)
      await ask(run, fund, { kind: day.outcome === 'held' ? 'release' : 'declare-unresolvable', date: day.date });
  },
};

async function suspendOrResume(run, fund) {
  const open = fund.suspensions.find(({ untilMs }) => untilMs === undefined);
  const from = some(
    run,
    fund.days.filter((day) => day >= (open?.from ?? '')),
  );
  await ask(run, fund, { kind: open ? 'resume' : 'suspend', from });
  if (!open) run.schedule(run.world.nowMs + run.world.random.between(200, 2000) * MINUTE, () => resume(run, fund));
}

function changeTerms(run, fund) {
  const { random } = run.world;
  const change = random.pick([
    { fees: { ...fund.terms.fees, custody: random.pick(['0.001', '0.365']) } },
    { tolerances: { 'cash-movement': { absolute: '0.05' } } },
    { deadlines: { feed: random.pick(['17:00', '20:00']), publication: random.pick(['20:30', '23:00']) } },
  ]);
  const effectiveFrom = random.oneIn(3) ? undefined : random.pick(fund.days);
  return setTerms(run, fund, { ...fund.terms, ...change, effectiveFrom });
}

/** The market shuts for a day, as for a typhoon, and the calendar may hear of it only after the day was valued. */
async function declareHoliday(run, fund) {
  const date = run.world.random.pick(fund.days);
  const span = { name: 'XSHG', from: date, until: date, closed: [date] };
  const { approval } = await run.client.attempt('admin', 'PUT', '/v1/calendars/XSHG', span);
  if (approval) decideLater(run, fund, approval);
}

async function resume(run, fund) {
  const open = fund.suspensions.find(({ untilMs }) => untilMs === undefined);
  if (open) await ask(run, fund, { kind: 'resume', from: open.from });
}

/** People work in the evenings, on whatever the service shows them at that moment. */
export function* peopleHappenings(run, fund) {
  const { random } = run.world;
  if (random.oneIn(12)) {
    const atMs = at(random.pick(fund.days), '09:00') + random.between(0, 900) * MINUTE;
    yield { atMs, act: () => declareHoliday(run, fund) };
  }
  for (let count = random.pick([0, 3, 6, 10]); count > 0; count--) {
    const atMs = at(random.pick(fund.days), '17:00') + random.between(0, 400) * MINUTE;
    yield {
      atMs,
      async act() {
        await run.world.churn(60);
        if (fund.versions.length === 0) return;
        // These two can always be done, and would crowd out the casework.
        const acts = random.oneIn(4) ? [suspendOrResume, changeTerms] : Object.values(CASEWORK);
        const before = run.asked.size;
        for (let tries = 0; tries < 2 && run.asked.size === before; tries++) await random.draw(acts)(run, fund);
      },
    };
  }
}
