import { SIDES } from '../../../contracts/primitives';
import { generateDemo } from '../../../services/cli/demo/generate';
import { LISTS } from '../../../services/cli/demo/presets/lists';
import { declared, pocketed, proposed } from '../../core/instrument-events';
import { buy, cancelled, closed, confirmed, MON, opened, priced, TUE, termsWith, WED } from '../../core/small-fund';
import { loadSmallFund } from '../../service/harness';

// Two funds that are taken on in February, and kept up to Tuesday 4 March. Each returns what is still to be sent.
const [TAKE_ON, MONTH_END] = ['2025-02-27', '2025-02-28'];

async function reviewFebruary({ admin, manager, custodian }, fund, verb) {
  const february = `/v1/funds/${fund}/periods/2025-02`;
  const figures = await admin.get(february);
  const seen = { manager: figures.manager.digest, custodian: figures.custodian.digest };
  await manager.post(`${february}/submit`, { manager: seen.manager });
  await custodian.post(`${february}/${verb}`, { ...seen, note: '已复核' });
}

/** A preset's bonds, derivatives, currencies and limits, with faults. */
export async function keepBondFund(people) {
  const { admin, approve } = people;
  const [made] = generateDemo({
    preset: 'overseas-bond',
    start: MONTH_END,
    days: 4,
    orders: 1,
    holdings: 3,
    faults: 6,
  });
  const { fund } = made.terms;
  const feeds = (wanted) => SIDES.map((side) => [side, made[side].filter(wanted)]);
  await admin.put(`/v1/funds/${fund}/terms`, made.terms);
  for (const list of LISTS) await approve(fund, list);
  for (const [side, events] of feeds(({ date }) => date <= TUE)) await admin.events(side, events);
  await reviewFebruary(people, fund, 'dissent');
  return { nextDay: feeds(({ date }) => date > TUE), corrections: Object.entries(made.corrections) };
}

/** Books that agree, with a floating fee, a redeemed lot, a distribution and a side pocket. */
export async function keepFloatingFund(people) {
  const floating = { contingent: '0.0365', excess: '0.01825', benchmark: 'IDX', holdingDays: 1 };
  const terms = termsWith({ fund: 'F3', fees: { management: '0.01', custody: '0.002', floating } });
  const days = [MONTH_END, MON, TUE];
  const mistake = buy('T1', 100);
  const feed = [
    opened({ date: TAKE_ON }),
    ...days.map((date) => priced({ IDX: '100', AAA: '11.00' }, { date })),
    priced({ UNHELD: '2.00' }, { fund: undefined, date: MON }),
    proposed('D1', '0.001', { date: MONTH_END }),
    declared('D1', '0.001', '1000.00', { date: MON }),
    confirmed('R1', '1008.00', { kind: 'redemption', units: '1000.00', lots: [{ entryDate: MON, units: '1000' }] }),
    pocketed('P'),
    mistake,
    cancelled(mistake.id),
  ];
  await loadSmallFund(people.admin, feed, feed, { terms, days });
  await reviewFebruary(people, 'F3', 'sign');
  return { nextDay: SIDES.map((side) => [side, [closed(WED, { fund: 'F3' })]]) };
}
