import fc from 'fast-check';
import { SIDES } from '../../../../contracts/primitives';
import { decimal, divide, format, integer, money, multiply, sum } from '../../../../shared/accounting/decimal/decimal';
import { only } from '../../../../test/statements/samples';
import { buy, changeUnits, holdingOf, pay, post, sell, transfer } from '../../../../test/tables/events';
import { withPosted } from '../../../../test/tables/post-entry';
import { smallFund } from '../../../../test/tables/samples';
import { changed, plus } from '../../../cli/demo/tables/model';
import { tableOf } from '../../../cli/demo/tables/table';
import { totalsOf } from '../../../cli/demo/tables/totals';
import { sheetOfTable } from './balance-sheet';
import { blankContext } from './blank-context';
import { compareValuations } from './compare-valuations';
import { reportOf } from './comparison';
import { lineUp } from './gaps/line-up';

const RUNS = Number(process.env.PROPERTY_RUNS ?? 25);
const [BANK, DEPOSIT, BROKER, MARGIN] = ['云杉银行', '白鹭银行', '长汀证券', '长汀期货'];
const fen = (count) => money(divide(integer(count), integer(100)));

// Each takes a number from 1 to 99. Their amounts are of different sizes, so that no two can be mistaken for one event.
// biome-ignore format: one event to a row
const EVENTS = [
  ['price', (f, n) => (holdingOf(f, '远山宽基ETF').price = plus('1.50', fen(n)))],
  ['fx-rate', (f, n) => (f.hkdRate = `0.92${100 + n}`)],
  ['trade', (f, n) => buy(f, '东篱食品', { quantity: `${n + 20}00`, price: '39.71', fees: fen(500 + n) })],
  ['trade', (f, n) => sell(f, '北辰精工', { quantity: `${n + 400}00`, price: '12.61', fees: fen(9000 + n), through: BROKER })],
  ['corporate-action', (f, n) => (holdingOf(f, '南浦电气').quantity = String(50000 + 100 * n))],
  ['corporate-action', (f, n) => post(f, 'dividendReceivable', fen(2000003 + 700 * n))],
  ['cost', (f, n) => (f.bonds[0].cost = plus(f.bonds[0].cost, fen(400007 + 300 * n)))],
  ['fee-accrual', (f, n) => post(f, 'managementFee', fen(60011 + 100 * n))],
  ['interest-accrual', (f, n) => (f.cash[0].interest = plus(f.cash[0].interest, fen(23 + 100 * n)))],
  ['tax', (f, n) => post(f, 'surtax', fen(20037 + 100 * n))],
  ['units', (f, n) => [changeUnits(f, 'C', format(divide(integer(1000 * n + 10000), decimal('1.2')), 2)), post(f, 'subscriptionReceivable', `${n + 10}000`)]],
  ['units', (f, n) => [changeUnits(f, 'A', `-${n + 300}000`), post(f, 'redemptionPayable', money(multiply(integer(1000 * n + 300000), decimal('1.2'))))]],
  ['payment', (f, n) => pay(f, 'custodyFee', fen(150041 + 100 * n), BANK)],
  ['cash', (f, n) => post(f, BANK, `-${n}.50`)],
  ['transfer', (f, n) => transfer(f, `${n + 1000}000`, DEPOSIT, MARGIN)],
];

const side = fc.constantFrom(...SIDES);
const dialects = fc.record({
  manager: fc.constantFrom('plain', 'dotted'),
  custodian: fc.constantFrom('plain', 'dotted'),
});
const planted = fc.uniqueArray(fc.record({ at: fc.nat(EVENTS.length - 1), n: fc.integer({ min: 1, max: 99 }), side }), {
  selector: ({ at }) => at,
  maxLength: 6,
});
const plant = (fund, { at, n }) => EVENTS[at][1](fund, n);

/** Any change at all. Few amounts are drawn, so that differences often match, tie and offset. */
const amount = fc.constantFrom('100', '-100', '200', '15', '1234.56', '-1234.56', '4000', '-4000', '-4004', '120000');
const ACCOUNTS = [
  BANK,
  DEPOSIT,
  BROKER,
  MARGIN,
  'settlement',
  'reverseRepo',
  'repo',
  'subscriptionReceivable',
  'redemptionPayable',
  'redemptionFee',
  'custodyFee',
  'commission',
  'vat',
  'surtax',
  'profitPayable',
  'dividendReceivable',
];
const NAMES = ['东篱食品', '西岭控股', '望海物流', '25临溪城建01'];
const change = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.tuple(fc.constantFrom(...ACCOUNTS), amount).map(
      ([account, by]) =>
        (f) =>
          post(f, account, by),
    ),
  },
  {
    weight: 2,
    arbitrary: fc
      .tuple(fc.constantFrom(...NAMES), fc.constantFrom('0', '100', '-100'), amount)
      .map(([name, more, cost]) => (f) => {
        const held = holdingOf(f, name);
        if (held.quantity !== '0')
          Object.assign(held, { quantity: plus(held.quantity, more), cost: plus(held.cost, cost) });
      }),
  },
  fc.tuple(fc.constantFrom('A', 'C'), amount).map(
    ([id, units]) =>
      (f) =>
        changeUnits(f, id, units),
  ),
  fc.constantFrom(...NAMES).map((name) => (f) => Object.assign(holdingOf(f, name), { quantity: '0', cost: '0' })),
  fc.constant((f) =>
    f.shares.push({
      security: `60910${f.shares.length}.SH`,
      name: '中泽光电',
      quantity: '100',
      cost: '4000',
      price: '41',
    }),
  ),
  fc.constantFrom('1', '-3').map((quantity) => (f) => Object.assign(f.futures[0], { quantity, price: '3910.2' })),
  fc
    .record({ at: fc.nat(EVENTS.length - 1), n: fc.integer({ min: 1, max: 3 }) })
    .map((event) => (f) => plant(f, event)),
);
const anyTables = fc
  .tuple(fc.array(change, { maxLength: 6 }), fc.array(change, { maxLength: 6 }), dialects)
  .map(([ours, theirs, dialect]) =>
    tablesOf((fund, own) => (own === 'manager' ? ours : theirs).map((each) => each(fund)), dialect),
  );

function tablesOf(book, dialect) {
  const table = (own) =>
    only(
      tableOf(
        changed(smallFund(), (fund) => book(fund, own)),
        { dialect: dialect[own] },
      ),
    );
  return { manager: table('manager'), custodian: table('custodian'), sameChart: dialect.manager === dialect.custodian };
}

function compare({ manager, custodian }) {
  const report = reportOf(compareValuations(blankContext('F', manager.date), { manager, custodian }));
  const effects = new Map(report.bridge.lines.map((line) => [line.break, decimal(line.amount)]));
  const roots = report.breaks.filter(({ causedBy, cause }) => causedBy.length === 0 && cause !== 'stated-figure');
  return { ...report, roots: roots.map((root) => ({ ...root, effect: effects.get(root.id) })) };
}

test('the roots are exactly the events that were planted', () => {
  const base = totalsOf(smallFund()).netAssets;
  fc.assert(
    fc.property(planted, dialects, (events, dialect) => {
      const tables = tablesOf((fund, own) => events.map((event) => event.side === own && plant(fund, event)), dialect);
      const expected = events.map((event) => {
        const effect = totalsOf(changed(smallFund(), (fund) => plant(fund, event))).netAssets - base;
        return `${EVENTS[event.at][0]} ${money(event.side === 'manager' ? effect : -effect)}`;
      });
      expect(
        compare(tables)
          .roots.map(({ cause, effect }) => `${cause} ${money(effect)}`)
          .sort(),
      ).toEqual(expected.sort());
    }),
    { numRuns: RUNS },
  );
});

test('any two tables leave nothing unexplained, mirror each other, and agree once either side posts its entries', () => {
  fc.assert(
    fc.property(anyTables, (tables) => {
      const { breaks, bridge, roots } = compare(tables);
      expect(bridge.unexplained).toBe('0.00');
      const ids = new Set(breaks.map(({ id }) => id));
      expect([ids.size, breaks.flatMap(({ causedBy }) => causedBy).filter((id) => !ids.has(id))]).toEqual([
        breaks.length,
        [],
      ]);

      const mirrored = compare({ manager: tables.custodian, custodian: tables.manager });
      const told = (root, first, sign) =>
        JSON.stringify([
          root.area,
          root.cause,
          money(sign * root.effect),
          root.facts?.either.map((each) => [each.event, each.side === first]),
          root.entries?.[first],
        ]);
      expect(mirrored.roots.map((root) => told(root, 'custodian', -1n)).sort()).toEqual(
        roots.map((root) => told(root, 'manager', 1n)).sort(),
      );

      for (const own of SIDES) {
        const entries = roots.map((root) => root.entries?.[own] ?? []);
        for (const lines of entries)
          expect(sum(lines, ({ debit = '0', credit = '0' }) => decimal(debit) - decimal(credit))).toBe(0n);
        const sheet = (each) => sheetOfTable(withPosted(tables[each], each === own ? entries.flat() : []));
        const { holdings, leaves, units } = lineUp(
          { manager: sheet('manager'), custodian: sheet('custodian') },
          tables.sameChart,
        );
        expect([...holdings, ...leaves, ...units].map(({ key }) => key)).toEqual([]);
      }
    }),
    { numRuns: RUNS },
  );
});
