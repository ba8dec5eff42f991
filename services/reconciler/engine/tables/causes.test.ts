import { explainBreak } from '../../../../contracts/wording/breaks';
import { explainEntryLine } from '../../../../contracts/wording/causes';
import { read } from '../../../../test/statements/samples';
import { buy, changeUnits, holdingOf, pay, post, sell, transfer } from '../../../../test/tables/events';
import { moneyFund, smallFund } from '../../../../test/tables/samples';
import { changed } from '../../../cli/demo/tables/model';
import { tableOf } from '../../../cli/demo/tables/table';
import { compareFiles } from './compare-files';

const [BANK, DEPOSIT, BROKER] = ['云杉银行', '白鹭银行', '长汀证券'];
const BOND = '25临溪城建01';
const nothing = () => {};

/** The roots when the manager alone has booked `ours`, and the custodian alone `theirs`. */
function rootsOf(ours, theirs = nothing, { fund = smallFund(), dialect = 'plain' } = {}) {
  const file = (change, options) => [{ name: 'table', ...read(tableOf(changed(fund, change), options)) }];
  const [{ breaks, bridge }] = compareFiles({ manager: file(ours, {}), custodian: file(theirs, { dialect }) }).days;
  expect(bridge.unexplained).toBe('0.00');
  return breaks
    .filter(({ causedBy, cause }) => causedBy.length === 0 && cause !== 'stated-figure')
    .map((root) => ({ ...root, effect: bridge.lines.find((line) => line.break === root.id).amount }));
}
const brief = (roots) => roots.map(({ cause, effect }) => `${cause} ${effect}`).sort();
const events = ({ facts }) => facts.either.map(({ side, event }) => `${side} ${event}`);
const entry = (root, side) => root.entries[side].map((line) => explainEntryLine(line, 'en'));

describe('trades', () => {
  test('a purchase that one side lacks, with its sentence and both entries', () => {
    const bought = (fund) => buy(fund, '东篱食品', { quantity: '1900', price: '39.60', fees: '15.00' });
    const [root, ...others] = rootsOf(nothing, bought, { dialect: 'dotted' });
    expect(others).toEqual([]);
    // 1,900 × (40.00 − 39.60), less the fees.
    expect(root).toMatchObject({ key: '609002.SH', name: '东篱食品', cause: 'trade', effect: '-745.00' });
    expect([root.summary, explainBreak(root, 'zh')]).toEqual([
      'The custodian has a purchase of 1,900 东篱食品 at about 39.60 that the manager lacks (fees 15.00, still owed in 交易所证券清算款).',
      '托管人有一笔买入 东篱食品 1,900（价格约 39.60），管理人未入账（费用 15.00，挂账交易所证券清算款）。',
    ]);
    expect(entry(root, 'manager')).toEqual([
      'Dr 11020101609002 东篱食品 (cost) 75,240.00, quantity +1,900',
      'Dr 11020199609002 东篱食品 (gain) 760.00',
      'Dr 6407 Transaction costs 15.00',
      'Cr 3003 Securities settlement 75,255.00',
      'Cr 6101 Fair value gains and losses 760.00',
    ]);
    expect(entry(root, 'custodian')).toEqual([
      'Dr 3003.01 交易所证券清算款 75,255.00',
      'Dr 6101 Fair value gains and losses 760.00',
      'Cr 1102.01.01.609002 SH 东篱食品 (cost) 75,240.00, quantity -1,900',
      'Cr 1102.01.01.609002 SH 东篱食品 (gain) 760.00',
      'Cr 6407 Transaction costs 15.00',
    ]);
  });

  test('a sale takes its cost out at the average, and its commission may still be owed', () => {
    const [root, ...others] = rootsOf((fund) => {
      sell(fund, '北辰精工', { quantity: '10000', price: '12.70', fees: '63.50', through: BROKER });
      post(fund, 'commission', '25.40');
    });
    expect([others, events(root), root.effect]).toEqual([[], ['manager sale'], '1911.10']);
    expect(entry(root, 'custodian')).toEqual([
      'Dr 10210103 长汀证券 126,936.50',
      'Dr 6101 Fair value gains and losses 15,000.00',
      'Dr 6407 Transaction costs 25.40',
      'Cr 11020101609001 北辰精工 (cost) 110,000.00, quantity -10,000',
      'Cr 11020199609001 北辰精工 (gain) 15,000.00',
      'Cr 220901 应付券商佣金 25.40',
      'Cr 6111 Investment income 16,936.50',
    ]);
  });

  const bought = (fund) => {
    fund.shares.push({ security: '609003.SH', name: '中泽光电', quantity: '0', cost: '0', price: '20.10' });
    buy(fund, '中泽光电', { quantity: '5000', price: '20.00', fees: '20.00' });
  };

  test("a holding that one side lacks is that side's sale or the other's purchase, until a commission tells", () => {
    expect(rootsOf(bought).map(events)).toEqual([['manager purchase', 'custodian sale']]);
    expect(rootsOf(bought)[0].summary).toContain('; or the custodian has a sale of 5,000');
    expect(rootsOf(bought, (fund) => post(fund, 'commission', '20.00')).map(events)).toEqual([['custodian sale']]);
  });

  test('purchases on both sides that share the settlement account share its fees at one rate', () => {
    const roots = rootsOf(
      (fund) => {
        buy(fund, '北辰精工', { quantity: '80000', price: '12.40', fees: '198.40' });
        buy(fund, '南浦电气', { quantity: '1000', price: '19.00', fees: '3.80' });
      },
      (fund) => buy(fund, '东篱食品', { quantity: '2000', price: '40.50', fees: '16.20' }),
    );
    expect(brief(roots)).toEqual(['trade -3.80', 'trade 1016.20', 'trade 7801.60']);
    expect(roots.every(({ facts }) => facts.estimated)).toBe(true);
  });

  test("a small purchase is not lost in a large one's fees", () => {
    const roots = rootsOf((fund) => {
      buy(fund, '北辰精工', { quantity: '400000', price: '12.40' });
      buy(fund, '南浦电气', { quantity: '100', price: '19.00' });
    });
    expect(brief(roots)).toEqual(['trade 0.00', 'trade 40000.00']);
  });

  test('a price that differs on the same holding is a root of its own', () => {
    const roots = rootsOf(
      (fund) => buy(fund, '东篱食品', { quantity: '1000', price: '39.00' }),
      (fund) => (holdingOf(fund, '东篱食品').price = '40.10'),
    );
    expect(brief(roots)).toEqual(['price -2000.00', 'trade 1000.00']);
    expect(new Set(roots.map(({ id }) => id)).size).toBe(2);
  });

  test('one trade at two prices', () => {
    const at = (price) => (fund) => buy(fund, '东篱食品', { quantity: '1000', price });
    expect(rootsOf(at('39.80'), at('39.08')).map((root) => [events(root), root.effect])).toEqual([
      [['manager trade-amount'], '-720.00'],
    ]);
  });

  test('cash that is not the cost, give or take fees, is not joined', () => {
    const roots = rootsOf((fund) =>
      buy(fund, '东篱食品', { quantity: '1000', price: '39.00', fees: '2000', through: BANK }),
    );
    expect(brief(roots)).toEqual(['cash -41000.00', 'other 40000.00']);
  });
});

const future = (change) => (fund) => Object.assign(fund.futures[0], change);
const vat = (tax, surtax) => (fund) => [post(fund, 'vat', tax), post(fund, 'surtax', surtax)];
const both =
  (...changes) =>
  (fund) =>
    changes.map((change) => change(fund));
const priced = (name, price) => (fund) => (holdingOf(fund, name).price = price);

// biome-ignore format: one ledger to a row
const LEDGERS = [
  ['a bond bought with its interest', (f) => buy(f, BOND, { quantity: '5000', price: '100.90', interest: '3000', fees: '5' }), ['trade 495.00'], 'purchase'],
  ['a bond sold with its interest', (f) => sell(f, BOND, { quantity: '5000', price: '101.20', interest: '3000' }), ['trade 1000.00'], 'sale'],
  ['a bond that has matured', (f) => sell(f, BOND, { quantity: '20000', price: '100', interest: '12000', through: BANK }), ['trade -20000.00'], 'maturity'],
  ['a coupon received', (f) => [Object.assign(f.bonds[0], { interest: '0' }), post(f, BANK, '12000')], ['payment 0.00'], 'received'],
  ['a reverse repo placed', (f) => [post(f, 'reverseRepo', '900000'), post(f, BANK, '-900009')], ['payment -9.00'], 'placed'],
  ['a repo borrowed', (f) => [post(f, 'repo', '900000'), post(f, BANK, '900000')], ['payment 0.00'], 'borrowed'],
  ['a deposit repaid with its interest', (f) => [Object.assign(f.cash[1], { balance: '0', interest: '0' }), post(f, BANK, '3009000')], ['transfer 0.00'], 'repaid'],
  ['a settlement price of a future', future({ price: '3910.0' }), ['price -3000.00'], 'price'],
  ['a future opened', future({ quantity: '-2' }), ['trade 6000.00'], 'contracts-sold'],
  ['a subscription that is owed', (f) => [changeUnits(f, 'C', '41666.67'), post(f, 'subscriptionReceivable', '50000')], ['units 50000.00'], 'subscription'],
  ["a subscription at an earlier day's NAV, paid", (f) => [changeUnits(f, 'A', '42194.09'), post(f, BANK, '50000')], ['units 50000.00'], 'subscription'],
  ['a redemption with its fee', (f) => [changeUnits(f, 'A', '-100000'), post(f, 'redemptionPayable', '119400'), post(f, 'redemptionFee', '450')], ['units -119850.00'], 'redemption'],
  ['a redemption with its fee, paid', (f) => [changeUnits(f, 'A', '-100000'), post(f, BANK, '-119850')], ['units -119850.00'], 'redemption'],
  ['a subscription and a redemption of one class', (f) => [changeUnits(f, 'A', '25000'), post(f, 'subscriptionReceivable', '90000'), post(f, 'redemptionPayable', '60000')], ['units -60000.00', 'units 90000.00']],
  ['a conversion between classes', (f) => [changeUnits(f, 'A', '-5000'), changeUnits(f, 'C', '5000')], ['units 0.00'], 'conversion'],
  ['a dividend', (f) => post(f, 'dividendReceivable', '3000'), ['corporate-action 3000.00'], 'dividend'],
  ['bonus shares', (f) => (f.shares[0].quantity = '130000'), ['corporate-action 375000.00'], 'bonus'],
  ['an exchange rate', (f) => (f.hkdRate = '0.925'), ['fx-rate 5000.00'], 'exchange-rate'],
  ['one price in a foreign currency', priced('西岭控股', '51.00'), ['price 9200.00'], 'price'],
  ['VAT and surcharges that follow a price', both(priced('北辰精工', '13.53'), vat('3000', '360')), ['price 99640.00'], 'price'],
  ['VAT on two prices', both(priced('北辰精工', '13.53'), priced('南浦电气', '17.97'), vat('1500', '180')), ['price -49820.00', 'price 99640.00']],
  ['VAT that is not on the price', both(priced('北辰精工', '13.53'), vat('2900', '348')), ['price 103000.00', 'tax -3248.00']],
  ['VAT paid with its surcharge', both(vat('-5000', '-600'), (f) => post(f, BANK, '-5600')), ['payment 0.00'], 'paid'],
  ['a fee accrued', (f) => post(f, 'adminFee', '65.75'), ['fee-accrual -65.75'], 'accrual'],
  ['two fees paid from one account', (f) => [pay(f, 'managementFee', '9805.48', BANK), pay(f, 'custodyFee', '1634.25', BANK)], ['payment 0.00', 'payment 0.00']],
  ['a fee paid and a bank charge', (f) => [pay(f, 'custodyFee', '1634.25', BANK), post(f, BANK, '-15')], ['cash -15.00', 'payment 0.00']],
  ['a fee and cash that differ by odd fen', (f) => [post(f, 'custodyFee', '-1634.25'), post(f, BANK, '-1634.26')], ['cash -1634.26', 'fee-accrual 1634.25']],
  ['a fee paid and a transfer from one account', (f) => [pay(f, 'custodyFee', '1634.25', BANK), transfer(f, '80000', BANK, BROKER)], ['payment 0.00', 'transfer 0.00']],
  ['a purchase and a subscription in one account', (f) => [buy(f, '东篱食品', { quantity: '1900', price: '39.60', fees: '15', through: BANK }), changeUnits(f, 'A', '42194.09'), post(f, BANK, '50000')], ['trade 745.00', 'units 50000.00']],
  ['a term deposit that one side has in its current account', (f) => transfer(f, '1500000', DEPOSIT, BANK), ['transfer 0.00'], 'transfer'],
  ['units with no money', (f) => changeUnits(f, 'C', '1'), ['other 0.00'], 'units'],
];

describe.each(['plain', 'dotted'])('against the %s dialect', (dialect) => {
  test.each(LEDGERS)('%s', (...[, change, expected, event]) => {
    const roots = rootsOf(change, nothing, { dialect });
    expect(brief(roots)).toEqual(expected);
    if (event) expect(roots[0].facts.either[0].event).toBe(event);
    for (const root of roots) expect(explainBreak(root, 'zh')).not.toMatch(/undefined|manager|custodian/);
  });
});

test('cash that fits two payables equally is joined to neither, and says so', () => {
  const roots = rootsOf((fund) => [pay(fund, 'custodyFee', '700.25', BANK), post(fund, 'managementFee', '-700.25')]);
  expect(brief(roots)).toEqual(['other -700.25', 'other 700.25', 'other 700.25']);
  expect(roots[0].summary).toContain('could belong with the differences in 应付管理费, 应付托管费, but more than one');
});

test("an accrual that a sale's price could hide says so", () => {
  const sold = (fund) => sell(fund, '北辰精工', { quantity: '10000', price: '12.70', through: BANK });
  const roots = rootsOf(sold, (fund) => post(fund, 'custodyFee', '65.75'));
  expect(roots.map(({ cause, facts }) => [cause, facts.mayBeIn])).toEqual([
    ['trade', undefined],
    ['fee-accrual', BANK],
  ]);
});

test('two Hong Kong prices are no exchange rate while a third agrees', () => {
  const fund = changed(smallFund(), ({ shares }) =>
    shares.push({ ...shares[3], security: '09903.HK', name: '云汀实业' }),
  );
  const roots = rootsOf(both(priced('西岭控股', '55.00'), priced('望海物流', '22.00')), nothing, { fund });
  expect(brief(roots)).toEqual(['price 46000.00', 'price 46000.00']);
});

describe('a money fund', () => {
  const options = { fund: moneyFund() };

  test("passes an accrual on to its holders' income", () => {
    const roots = rootsOf(
      (fund) => [Object.assign(fund.cash[1], { interest: '246000.00' }), post(fund, 'profitPayable', '6000')],
      nothing,
      options,
    );
    expect(roots).toMatchObject([{ cause: 'interest-accrual', effect: '0.00', facts: { income: '6000.00' } }]);
  });

  test('has a shadow price that moves no net assets', () => {
    const roots = rootsOf((fund) => (fund.bonds[0].price = '100.01'), nothing, options);
    expect([brief(roots), events(roots[0])]).toEqual([['price 0.00'], ['custodian shadow-price']]);
  });
});
