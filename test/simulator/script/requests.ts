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
export const ORDERED = { terms: 'terms', calendar: 'calendar', suspend: 'suspension', resume: 'suspension' };

/** The second person comes to a request some time later, when its grounds may have changed. */
export function decideLater(run, fund, { id, change, requestedBy }) {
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
