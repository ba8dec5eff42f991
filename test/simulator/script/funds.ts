import { PRESETS } from '../../../contracts/presets';
import { bothSides, SIDES } from '../../../contracts/primitives';
import { generateDemo } from '../../../services/cli/demo/generate';
import { Calendar } from '../../../shared/accounting/calendar/calendar';
import { crowdedFund } from '../../core/crowded-fund';
import { payingFund, siblingFund, tradingFund } from './small-funds';
import { tableFund } from './table-funds';

const calendar = new Calendar('XSHG');

/** Mid-week, over a weekend, over a quarter's end, and over a holiday. */
const TAKE_ONS = ['2025-03-03', '2025-03-06', '2025-03-27', '2025-04-02'];
/** Into the calendar's provisional year. */
const PROVISIONAL = ['2026-12-30'];

/** Bonds, futures, currencies and corporate actions. One book misses a few events, and may get them later. */
function crowded(random, _fund, _takeOn, days) {
  const { terms, events } = crowdedFund(random.between(0, 1e9));
  const shared = random.oneIn(2) ? ['instrument.defined', 'prices.published', 'rates.published'] : [];
  const sent = events.map((event) => (shared.includes(event.type) ? { ...event, fund: undefined } : event));
  const feeds = bothSides(() => sent.filter(({ date }) => date <= days.at(-1)));
  const later = bothSides(() => []);
  for (let count = random.between(0, 3); count > 0; count--) {
    const side = random.pick(SIDES);
    const missed = random.draw(feeds[side]);
    if (missed.type === 'fund.opened' || !random.oneIn(3)) later[side].push(missed);
  }
  return { terms, feeds, later };
}

const demo = (onPreset) => (random, _fund, _takeOn, days) => {
  const size = { funds: 1, days: days.length, orders: 2, holdings: 3, faults: random.between(0, 3) };
  const options = {
    ...size,
    seed: random.between(0, 1e9),
    start: days[0],
    preset: onPreset ? random.pick(PRESETS).id : undefined,
  };
  const [made] = generateDemo(options);
  const feeds = bothSides((side) => made[side].filter(({ type }) => type !== 'day.closed'));
  return { terms: made.terms, feeds, later: made.corrections };
};

const KINDS = {
  trading: tradingFund,
  sibling: siblingFund,
  paying: payingFund,
  tables: tableFund,
  crowded,
  demo: demo(false),
  preset: demo(true),
};

/** The rich funds cost several times what the small ones do, so they are the rarer. */
const CASTS = [
  ...Array(10).fill(['trading']),
  ['trading', 'trading'],
  ['sibling', 'sibling'],
  ...Array(3).fill(['paying']),
  ['trading', 'paying'],
  ...Array(4).fill(['tables']),
  ['demo'],
  ['crowded'],
  ['preset'],
];

/** One run's funds. Each has its `feeds`, and the events that come `later` to correct them. */
export function castOf(random, kinds = random.pick(CASTS)) {
  const isSmall = kinds.every((kind) => ['trading', 'sibling', 'paying', 'tables'].includes(kind));
  const takeOn = kinds[0] === 'crowded' ? TAKE_ONS[0] : random.pick(isSmall ? [...TAKE_ONS, ...PROVISIONAL] : TAKE_ONS);
  const length = ['crowded', 'tables'].includes(kinds[0]) ? random.between(3, 6) : random.between(2, 4);
  const days = Array.from({ length }, (_, index) => calendar.shift(takeOn, index + 1));
  const funds = kinds.map((kind, index) => {
    const fund = `F${index + 1}`;
    const { terms, feeds, later, tableFed = [] } = KINDS[kind](random, fund, takeOn, days);
    const renamed = (events) => bothSides((side) => events[side].map((each) => ({ ...each, fund: each.fund && fund })));
    return {
      fund,
      kind,
      tableFed,
      takeOn,
      days,
      terms: { ...terms, fund, method: undefined },
      feeds: renamed(feeds),
      later: renamed(later),
    };
  });
  return { funds, takeOn, days };
}
