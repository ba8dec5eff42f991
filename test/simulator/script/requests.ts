import { bothSides } from '../../../contracts/primitives';
import { idsHeld } from '../checks/corrections';
import { termsOn } from '../checks/routine';

export function noteSpans({ funds }, spans) {
  for (const { holidays } of funds) holidays.push(...spans);
}

/** What the simulator knows to follow from an approval. `sinceMs` is when it was first sent. */
const EFFECTS = {
  calendar: (run, _fund, { spans }) => noteSpans(run, spans),
  terms: (_run, fund, { versions }) => fund.versions.push(...versions),
  'move-method': (_run, fund, { from, method }) =>
    fund.versions.push({ ...termsOn(fund, from), effectiveFrom: from, method }),
  suspend: ({ world }, fund, { from }) => fund.suspensions.push({ from, until: '9999', sinceMs: world.nowMs }),
  resume: (_run, fund, { from }, sinceMs) => Object.assign(fund.suspensions.at(-1), { until: from, untilMs: sinceMs }),
};

/** The kinds of change whose order the record must know. */
export const ORDERED = {
  terms: 'terms',
  'move-method': 'terms',
  calendar: 'calendar',
  suspend: 'suspension',
  resume: 'suspension',
};

function secondPerson({ change, requestedBy, approver = change.book }) {
  if (change.kind === 'calendar') return 'deputy';
  if (approver === 'manager') return 'checker';
  return requestedBy === 'keeper' ? 'teller' : 'keeper';
}

async function decide(run, fund, request, verdict) {
  const { world, client } = run;
  const { id, change } = request;
  const sinceMs = world.nowMs;
  const correction = verdict === 'approve' ? fund.corrections.get(id) : undefined;
  if (correction) correction.heldAtApproval = bothSides((side) => idsHeld(world, side, fund.fund));
  const answer = await client.post(secondPerson(request), `/v1/approvals/${id}/${verdict}`);
  world.count(answer ? `${change.kind} ${answer.status}` : 'request stale');
  if (answer?.status !== 'approved') return;
  // A correction's fate is for the books to say.
  if (correction) correction.isApproved = true;
  else fund.approved.push({ id, change, decidedAt: answer.decidedAt });
  EFFECTS[change.kind]?.(run, fund, change, sinceMs);
}

/** The second person comes to a request some time later, when its grounds may have changed. Returns when. */
export function decideLater(run, fund, request) {
  const { world, client } = run;
  const { id, change, requestedBy } = request;
  if (run.asked.has(id)) return undefined;
  run.asked.add(id);
  const atMs = world.nowMs + world.pause();
  const verdict = world.random.oneIn(8) ? 'reject' : 'approve';
  run.schedule(atMs, () => run.inTurn(ORDERED[change.kind] ?? id, () => decide(run, fund, request, verdict)));
  // Whoever asked may withdraw the request just as it is decided.
  if (world.random.oneIn(10)) {
    run.schedule(atMs, async () => {
      if (await client.post(requestedBy, `/v1/approvals/${id}/reject`)) fund.withdrawn.add(id);
    });
  }
  return atMs;
}

/** Returns when the request will be decided. `outcome` is what must become of a correction, where that is sure. */
export async function ask(run, fund, change, { user = 'maker', outcome } = {}) {
  const request = await run.client.post(user, `/v1/funds/${fund.fund}/approvals`, { ...change, reason: 'simulated' });
  if (!request) return undefined;
  if (change.kind === 'correction' && !fund.corrections.has(request.id)) fund.corrections.set(request.id, { outcome });
  return decideLater(run, fund, request);
}
