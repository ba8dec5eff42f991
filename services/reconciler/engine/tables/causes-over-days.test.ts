import { explainBreak } from '../../../../contracts/wording/breaks';
import { explainEntryLine } from '../../../../contracts/wording/causes';
import { rootsOf } from '../../../../test/core/run-books';
import { compared } from '../../../../test/tables/compared';
import { buy, changeUnits, holdingOf, post, sell, transfer } from '../../../../test/tables/events';
import { smallFund } from '../../../../test/tables/samples';
import { changed } from '../../../cli/demo/tables/model';
import { rowsOf } from '../../../cli/demo/tables/rows';
import { fileOf, tableOf } from '../../../cli/demo/tables/table';

const [BANK, BROKER, BOND] = ['云杉银行', '长汀证券', '25临溪城建01'];
const nothing = () => {};
const fundOn = (day, change) => changed(smallFund({ date: `2025-03-2${4 + day}` }), change);
const causesOf = (report) => rootsOf(report).filter(({ cause }) => cause !== 'stated-figure');

/** The last day's roots, when the custodian alone has each day's change. */
function rootsAfter(...changes) {
  const ours = changes.map((_, day) => fundOn(day, nothing));
  const theirs = changes.map((change, day) => tableOf(fundOn(day, change), { dialect: 'dotted' }));
  const report = compared(ours, theirs).at(-1);
  expect(report.bridge.unexplained).toBe('0.00');
  return causesOf(report);
}
const entry = (root, side) => root.entries[side].map((line) => explainEntryLine(line, 'zh'));

test('a root with another cause than the day before is new, and one with the same cause is not', () => {
  const subscribed = (fund) => [changeUnits(fund, 'A', '42194.09'), post(fund, BANK, '50000')];
  const moved = (fund) => transfer(fund, '10000', BROKER, BANK);
  expect(rootsAfter(moved, subscribed)).toMatchObject([{ trend: { status: 'new', since: '2025-03-25' } }]);
  expect(rootsAfter(moved, subscribed, subscribed)[0].trend).toMatchObject({
    status: 'unchanged',
    since: '2025-03-25',
  });
});

test('a price is carried over when the trade beside it has been mended', () => {
  const priced = (fund) => (holdingOf(fund, '东篱食品').price = '40.10');
  const both = (fund) => [priced(fund), buy(fund, '东篱食品', { quantity: '1000', price: '39.00' })];
  expect(rootsAfter(both, priced)).toMatchObject([{ cause: 'price', trend: { since: '2025-03-24' } }]);
});

describe('a coupon beside a trade in the same bond', () => {
  const figures = (coupon, deal, interest, through = BANK) =>
    rootsAfter((fund) => {
      holdingOf(fund, BOND).interest = (12000 - coupon).toFixed(2);
      post(fund, BANK, coupon.toFixed(2));
      deal(fund, BOND, { quantity: '5000', price: '100.90', interest, through });
    }).map(({ facts: { either, estimated } }) => [
      either[0].event,
      either[0].interest ?? either[0].amount,
      !!estimated,
    ]);

  test.each([BANK, 'settlement'])('is split by the interest on each unit: bought through %s', (through) => {
    expect(figures(10000, buy, '500', through)).toEqual([
      ['purchase', '500.00', false],
      ['received', '10000.00', false],
    ]);
  });

  test('is split from a sale', () => {
    expect(figures(10000, sell, '500', 'settlement')).toEqual([
      ['sale', '500.00', false],
      ['received', '10000.00', false],
    ]);
  });

  test('is an estimate if the coupon is not round', () => {
    expect(figures(10000, buy, '417.77').map(([, , estimated]) => estimated)).toEqual([true, true]);
  });
});

test('an allocation between classes is one root with one entry', () => {
  const fund = smallFund();
  const moved = { '7200000.00': '7191000.00', '4800000.00': '4809000.00' };
  const rows = rowsOf(fund).map((row) => {
    const shifted = row.map((cell) => moved[cell] ?? cell);
    const nav =
      /单位净值/.test(row[0]) && !/累计/.test(row[0]) && { A: '1.1985', C: '1.2023' }[row[0].match(/[AC]/)?.[0]];
    return nav ? shifted.map((cell) => (cell === '1.2000' ? nav : cell)) : shifted;
  });
  const [root, ...others] = causesOf(compared([fund], [fileOf(rows)])[0]);
  expect([root.cause, others]).toEqual(['other', []]);
  expect(explainBreak(root, 'zh')).toContain('类别间分摊相差 9,000.00');
  expect(root.entries.manager).toMatchObject([
    { class: 'A', debit: '9000.00' },
    { class: 'C', credit: '9000.00' },
  ]);
});

describe('a redemption whose fee partly stays in the fund', () => {
  const redeemed = (fund) => {
    changeUnits(fund, 'A', '-100000');
    post(fund, 'redemptionPayable', '119400');
    post(fund, 'redemptionFee', '450');
  };

  test("has other income, by the day before's unit NAV", () => {
    const [root] = rootsAfter(nothing, redeemed);
    expect(root.entries.manager.filter(({ code }) => code > '4001')).toMatchObject([
      { code: '4011', debit: '20000.00' },
      { code: '6302', credit: '150.00' },
    ]);
    expect(explainBreak(root, 'zh')).toContain('归入基金资产的赎回费 150.00');
  });

  test('has it by the part that is owed, or else an estimated equalisation', () => {
    expect(rootsAfter(redeemed)[0].facts.either[0].retained).toBe('150.00');
    const paid = (fund) => [changeUnits(fund, 'A', '-100000'), post(fund, BANK, '-119850')];
    expect(rootsAfter(nothing, paid)[0].facts.either[0].retained).toBe('150.00');
    expect(explainBreak(rootsAfter(paid)[0], 'zh')).toContain('损益平准金为估算');
  });
});

test("a future's sentence gives both prices, and a sale's says that its price is net", () => {
  const [future] = rootsAfter((fund) => (fund.futures[0].price = '3910.2'));
  expect(explainBreak(future, 'zh')).toContain('托管人 3,910.20，管理人 3,900.00');
  const [sale] = rootsAfter((fund) => sell(fund, '北辰精工', { quantity: '10000', price: '12.70', fees: '100' }));
  expect(explainBreak(sale, 'zh')).toContain('价格约 12.69，已扣除随交易交收的费用');
});

describe('an account that one side has closed', () => {
  const sold = (fund) => {
    sell(fund, '北辰精工', { quantity: '100000', price: '12.70', through: BANK });
    fund.shares.shift();
  };
  const repaid = (fund) => [fund.cash.splice(1, 1), post(fund, BANK, '3009000')];
  const debits = (roots) => roots[0].entries.custodian.filter(({ debit, code }) => debit && code < '4');

  test('keeps its own code for as long as the difference lasts', () => {
    expect(entry(rootsAfter(nothing, sold, sold)[0], 'custodian')[0]).toContain('借 1102.01.01.609001 SH 北辰精工');
    expect(debits(rootsAfter(nothing, repaid)).map(({ account }) => account.split('.').length > 1)).toEqual([
      true,
      true,
    ]);
  });

  test("has the standard name, and not the other side's, if its own is not known", () => {
    expect(debits(rootsAfter(repaid)).map(({ account, name }) => `${account} ${name}`)).toEqual([
      '1002 银行存款',
      '1204 应收利息',
    ]);
  });
});
