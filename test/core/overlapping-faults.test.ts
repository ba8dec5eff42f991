import { decimal, format, multiply } from '../../shared/accounting/decimal/decimal';
import { trialBalanceOf } from '../../shared/accounting/ledger/views';
import { runs } from '../jest/long';
import { crowdedFund } from './crowded-fund';
import { rootsOf, runBooks } from './run-books';

const SEEDS = Number(process.env.TWINBOOK_TEST_SEEDS ?? runs({ quick: 5, full: 30 }));
const FIRST = Number(process.env.TWINBOOK_TEST_FIRST_SEED ?? 0);

const off = (text, places = 2) =>
  format(multiply(decimal(text), decimal('1.07'), places) + decimal(places ? '0.01' : '1'));
const changed =
  (field, change = off) =>
  (event) =>
    event[field] !== undefined && [{ ...event, [field]: change(event[field]) }];
const oneOff = (field, places) => (event, random) => {
  const key = event[field] && random.pick(Object.keys(event[field]));
  return (
    key && [{ ...event, [field]: { ...event[field], [key]: off(event[field][key], key === 'SHARE' ? 2 : places) } }]
  );
};
const missed = () => [];
const late = (event, _, days) => {
  const date = days[days.indexOf(event.date) + 1];
  return date && [{ ...event, date }];
};

const FAULTS = {
  'trade.executed': [
    missed,
    (event) => [event, { ...event, id: `${event.id}-again`, ref: `${event.ref}-again` }],
    changed('quantity', (quantity) => off(quantity, 0)),
    changed('price', (price) => (price === '1' ? price : off(price))),
    changed('side', (side) => (side === 'buy' ? 'sell' : 'buy')),
    changed('accruedInterest'),
    changed('settlementRate'),
    changed('fees'),
    late,
  ],
  'instrument.defined': [
    changed('interestRate'),
    changed('dayCount', () => 'ACT/365'),
    changed('multiplier'),
    changed('strike'),
    changed('lockedUntil', () => '2025-03-07'),
    (event) =>
      !event.repayments && changed('maturity', (date) => (date > '2025-04' ? '2029-03-12' : '2025-03-17'))(event),
    (event) => event.kind === 'bond' && [{ ...event, kind: 'abs' }],
    (event) => event.security === 'SG' && [{ ...event, currency: 'HKD' }],
  ],
  'prices.published': [oneOff('prices', 4)],
  'rates.published': [oneOff('rates', 4), oneOff('perUsd', 4)],
  'action.announced': [missed, changed('perShare'), late],
  'expense.accrued': [missed, changed('amount'), changed('until', () => '2025-06-30'), late],
  'cash.moved': [missed, changed('amount'), changed('account', () => 'usd'), late],
  'settlement.completed': [missed, changed('amount'), late],
  'units.confirmed': [missed, changed('amount'), changed('fundFee'), changed('contingentRefund')],
  'distribution.declared': [missed, changed('amount')],
  'pocket.opened': [missed, late],
  'pocket.paid': [missed, changed('amount')],
};

async function runWithFaults(seed, count) {
  const { random, terms, events, days } = crowdedFund(seed);
  const feeds = { manager: events, custodian: events };
  const planted = [];
  while (planted.length < count) {
    const side = random.pick(['manager', 'custodian']);
    const type = random.pick([...Object.keys(FAULTS), 'trade.executed', 'instrument.defined', 'action.announced']);
    const candidates = feeds[side].filter((each) => each.type === type && events.includes(each));
    const event = candidates.length > 0 && random.pick(candidates);
    const wrong = event && random.pick(FAULTS[type])(event, random, days);
    if (!wrong) continue;
    feeds[side] = feeds[side].flatMap((each) => (each === event ? wrong : [each]));
    const changes = wrong.map((each) => Object.entries(each).filter(([key, value]) => event[key] !== value));
    planted.push(`${side} ${event.date} ${type} ${event.security ?? event.purpose ?? ''}: ${JSON.stringify(changes)}`);
  }
  return { planted, ...(await runBooks({ terms, ...feeds })) };
}

/** All that is wrong with a run's reports. */
function complaints({ reports, closed }, mostRoots) {
  const seen = new Set();
  return reports.flatMap((report, index) => {
    for (const { id } of report.breaks) seen.add(id);
    const roots = rootsOf(report);
    const [ours, theirs] = [closed.manager, closed.custodian].map((days) => days[index].state);
    const figures = (state) =>
      JSON.stringify([
        state.classes.map(({ unrealised, ...value }) => value),
        trialBalanceOf(state).accounts.map(({ details, ...total }) => total),
      ]);
    return [
      report.bridge.unexplained !== '0.00' && `unexplained ${report.bridge.unexplained}`,
      roots.length > mostRoots && `roots ${roots.map(({ summary }) => summary).join(' | ')}`,
      ...roots.map(({ area, summary }) => (area === 'account' || area === 'nav') && `root ${summary}`),
      ...report.breaks.map(
        ({ causedBy, summary }) => !causedBy.every((id) => seen.has(id)) && `unknown cause of ${summary}`,
      ),
      ...report.breaks.map(
        ({ differences, area, key }) => differences.length === 0 && `${area} ${key} shows no difference`,
      ),
      report.outcome === 'agreed' && figures(ours) !== figures(theirs) && 'agreed, but the books differ',
    ].flatMap((complaint) => (complaint ? `${report.date} ${complaint}` : []));
  });
}

test.each([
  ['one fault is at most one root cause, and leaves nothing unexplained', 1],
  ['faults that run into each other leave nothing unexplained', 6],
])(
  '%s',
  async (_, count) => {
    const failures = [];
    let found = 0;
    for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
      const run = await runWithFaults(`${count}/${seed}`, count);
      const [complaint] = complaints(run, count === 1 ? 1 : Number.POSITIVE_INFINITY);
      if (complaint) failures.push(`seed ${seed}: ${complaint} after ${run.planted.join('; ')}`);
      if (run.reports.some(({ breaks }) => breaks.length > 0)) found++;
    }
    expect(failures).toEqual([]);
    // A few faults change nothing, such as the wrong price of what has matured.
    expect(found).toBeGreaterThan(SEEDS * 0.7);
  },
  SEEDS * 4000,
);
