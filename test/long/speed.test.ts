import { Random } from '../../services/cli/demo/model/random';
import { buy, cash, confirmed, reconcile, settled, WED } from '../core/small-fund';

// Each case takes a second or two, and would take minutes if time grew with the square of the records.
const RECORDS = 10_000;
const CPU_LIMIT_MS = 30_000;

const random = new Random('speed');
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const padded = (index) => String(index).padStart(6, '0');

/** The manager's orders and the custodian's fills. `fill` gives the ref and any orderRef. */
function ordersAndFills(size, fill) {
  const orders = times(RECORDS / size, () => times(size, () => [random.between(1, 1e6), random.between(1, 1e6)]));
  const trade = ({ ref, ...more }, parts) => {
    const [quantity, gross] = [0, 1].map((at) => parts.reduce((total, part) => total + part[at], 0));
    return buy(ref, quantity, '1', { amount: String(gross), ...more });
  };
  return [
    orders.map((parts, index) => trade({ ref: `M${index}` }, parts)),
    orders.flatMap((parts, index) => parts.map((part, at) => trade(fill(index, at), [part]))),
  ];
}
const inRuns = (order, at) => ({ ref: `C${padded(order)}-${padded(at)}` });
const shuffled = (order, at) => ({ ref: `C${random.between(0, 1e9)}-${order}-${at}`, orderRef: `O${order}` });
const mirrored = (make) => ['M', 'C'].map((side) => times(RECORDS, (index) => make(`${side}${index}`, index, side)));

function splitCash() {
  const parts = times(RECORDS, () => random.between(1e9, 2e9));
  const wholes = times(RECORDS / 2, (index) => cash(`M${index}`, String(parts[2 * index] + parts[2 * index + 1])));
  return [wholes, parts.map((amount, index) => cash(`C${padded(index)}`, String(amount)))];
}

function settledOneByOne() {
  const settlement = (index) => settled(`S${index}`, String(-10 * (index + 1)), { tradeRefs: [`M${index}`] });
  return [times(RECORDS / 2, (index) => [buy(`M${index}`, index + 1), settlement(index)]).flat(), []];
}

test.each([
  ['trades one to one', () => mirrored((ref, index) => buy(ref, 1 + (index % 50))), { 'one-to-one': 10_000 }, 0],
  ['orders against shuffled fills', () => ordersAndFills(4, shuffled), { order: 2500 }, 0],
  ['short runs', () => ordersAndFills(4, inRuns), { run: 2500 }, 0],
  ['long runs', () => ordersAndFills(500, inRuns), { run: 20 }, 0],
  [
    'no trade matching',
    () => mirrored((ref, index, side) => buy(ref, index + 1, '10', { fees: side === 'M' ? '0' : '0.01' })),
    {},
    1,
  ],
  ['cash one to one', () => mirrored((ref, index) => cash(ref, String(index % 99))), { 'one-to-one': 10_000 }, 0],
  ['split cash', splitCash, { group: 5000 }, 0],
  [
    'registrar confirmations',
    () => mirrored((ref, index) => confirmed(ref, String(index + 1))),
    { 'one-to-one': 10_000 },
    0,
  ],
  ['missing trades, each with its settlement', settledOneByOne, {}, 5000],
])('10,000 records of one day: %s', async (_name, feeds, passes, roots) => {
  const [manager, custodian] = feeds();
  const start = process.cpuUsage();
  const { reports, last } = await reconcile(manager, custodian, { until: WED });
  expect(process.cpuUsage(start).user / 1000).toBeLessThan(CPU_LIMIT_MS);
  expect(Object.fromEntries(reports[0].matched.map(({ pass, count }) => [pass, count]))).toEqual(passes);
  expect(last.breaks.filter(({ causedBy }) => causedBy.length === 0)).toHaveLength(roots);
});
