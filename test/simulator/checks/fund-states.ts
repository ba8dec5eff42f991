import { same } from './same';

const WORST_FIRST = [
  'held',
  'cannot-publish',
  'pending',
  'manager-prevailed',
  'restated',
  'repeated',
  'breaks-open',
  'no-day',
  'agreed',
];

/**
 * The worst of its latest day, its days with no NAV, with a NAV in dispute, an error that has no cause or records in
 * doubt, and whatever keeps it from having days. `days` are newest first.
 */
export function stateOf({ fund }, days, unattributed, firing) {
  const states = days.flatMap(({ date, outcome, publication }, index) => {
    const needs = [
      ...(unattributed.includes(date) ? ['restated'] : []),
      ...(firing.about(fund, 'records-repeated', date).length > 0 ? ['repeated'] : []),
    ];
    const isDisputed = firing.about(fund, 'earlier-nav-disputed', date).length > 0;
    return index === 0 || !publication || isDisputed || needs.length > 0 ? [outcome, ...needs] : [];
  });
  if (firing.about(fund, 'cannot-publish').length > 0) states.push('cannot-publish');
  return WORST_FIRST.find((state) => states.includes(state)) ?? 'no-day';
}

/** `wanted` has each fund's state, and `listed` the service's list of funds. */
export async function checkFundStates({ client, world }, wanted, listed, overview) {
  for (const { fund, state, day } of listed) {
    same(state, wanted.get(fund), `the state of ${fund} is not that of its worst day`);
    if (day && state !== day.outcome) world.count('funds worse than their latest day');
    const filtered = await client.list(`/v1/funds?state=${state}`);
    same(filtered.filter((each) => each.fund === fund).length, 1, `${fund} is not among the funds that are ${state}`);
  }
  const counted = overview.funds.flatMap(({ state, count }) => Array(count).fill(state));
  same(counted.sort(), listed.map(({ state }) => state).sort(), 'the overview does not count each fund by its state');
}
