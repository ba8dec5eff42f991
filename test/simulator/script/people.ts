import { addDays } from '../../../shared/accounting/calendar/date';
import { at } from '../../service/harness';
import { todayAt } from '../checks/routine';
import { MINUTE } from '../world/world';
import { correctAsProposed } from './corrections';
import { ask } from './requests';
import { changeTerms } from './terms';

const some = ({ world }, items) => (items?.length > 0 ? world.random.pick(items) : undefined);
const openBreaks = ({ client }, { fund }) => client.list(`/v1/breaks?fund=${fund}`);

const CASEWORK = {
  correct: correctAsProposed,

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

  async attribute(run, fund) {
    const days = await run.client.list(`/v1/funds/${fund.fund}/days`);
    const day = some(
      run,
      days.filter(({ restated }) => restated?.awaitsCause),
    );
    const cause = run.world.random.pick(['calculation', 'force-majeure']);
    if (day) await ask(run, fund, { kind: 'attribute-error', date: day.date, cause });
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

async function resume(run, fund) {
  const open = fund.suspensions.find(({ untilMs }) => untilMs === undefined);
  if (open) await ask(run, fund, { kind: 'resume', from: open.from });
}

/** People work in the evenings, on whatever the service shows them at that moment. */
export function* peopleHappenings(run, fund) {
  const { random } = run.world;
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
