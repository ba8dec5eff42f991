import { explainBreak } from '../../../../../contracts/wording/breaks';
import { explainNotChecked } from '../../../../../contracts/wording/not-checked';
import { rootsOf } from '../../../../../test/core/run-books';
import { adding, compared } from '../../../../../test/tables/compared';
import { moneyFund, smallFund } from '../../../../../test/tables/samples';
import { changed } from '../../../../cli/demo/tables/model';
import { rowsOf } from '../../../../cli/demo/tables/rows';
import { fileOf, tableOf } from '../../../../cli/demo/tables/table';

const day = (manager, custodian) => compared(manager, custodian)[0];
const causes = (report) => rootsOf(report).map(({ cause, key }) => `${cause} ${key}`);
const breakIn = ({ breaks }, key) => breaks.find((item) => item.key === key);
const withRows = (fund, rows, dialect?) => fileOf([...rowsOf(fund, dialect), ...rows]);
const unchecked = ({ notChecked }) => notChecked.flatMap(({ figures }) => figures ?? []);

const paidMore = (fund) => {
  for (const item of fund.classes) item.distributed = '0.25';
};
const repriced = (fund) => Object.assign(fund.shares[0], { price: '13.50' });

test.each([smallFund(), moneyFund()])(
  'equal tables of $name agree in any dialect, with every figure compared',
  (fund) => {
    const report = day(fund, tableOf(fund, { dialect: 'dotted', format: 'xlsx' }));
    expect([report.outcome, unchecked(report)]).toEqual(['agreed', []]);
  },
);

test('a cumulative NAV that differs on its own is one root with no effect, in however many classes', () => {
  const report = day(smallFund(), changed(smallFund(), paidMore));
  expect([report.outcome, causes(report)]).toEqual(['breaks-open', ['stated-figure cumulativeNav']]);
  expect(report.bridge).toMatchObject({ lines: [{ amount: '0.00' }], unexplained: '0.00' });
  expect(explainBreak(report.breaks[0], 'zh')).toContain(
    '累计单位净值不一致：管理人为 1.4000，托管人为 1.4500；A 类管理人为',
  );
});

test('one that differs by just what the unit NAV does follows from its roots, and by more it does not', () => {
  const follows = day(smallFund(), changed(smallFund(), repriced));
  expect(causes(follows)).toEqual(['price 609001.SH']);
  expect(breakIn(follows, 'cumulativeNav').causedBy).toEqual([rootsOf(follows)[0].id]);
  const both = day(changed(smallFund(), paidMore), changed(smallFund(), repriced));
  expect(causes(both)).toEqual(['price 609001.SH', 'stated-figure cumulativeNav']);
});

test.each([
  ['1.678', '1.6784', []],
  ['1.68', '1.678', []],
  ['1.678', '1.6785', ['stated-figure sevenDayYield']],
  ['1.678', '1.679', ['stated-figure sevenDayYield']],
])('a yield of %s%% against %s%% gives %j', (ours, theirs, roots) => {
  const stating = (sevenDayYield) => changed(moneyFund(), (fund) => Object.assign(fund.moneyFund, { sevenDayYield }));
  expect(causes(day(stating(ours), stating(theirs)))).toEqual(roots);
});

test("a class's income is a root, and a yield that it can account for follows from it", () => {
  const stating = (sevenDayYield) =>
    changed(moneyFund(), (fund) => Object.assign(fund.classes[0], { incomePer10k: '0.4212', sevenDayYield }));
  const report = day(moneyFund(), stating('1.486'));
  expect(causes(report)).toEqual(['stated-figure incomePer10k']);
  expect(report.breaks[0].differences).toEqual([{ field: 'incomePer10k A', manager: '0.4012', custodian: '0.4212' }]);
  expect(breakIn(report, 'sevenDayYield').summary).toContain('class A has 1.475% at the manager and 1.486%');
  expect(causes(day(moneyFund(), stating('1.575')))).toHaveLength(2);
});

test('an income follows from a fee only as far as that fee can move it', () => {
  const charged = (incomePer10k) =>
    changed(moneyFund(), (fund) => {
      adding('managementFee', '500.00')(fund);
      adding('profitPayable', '-500.00')(fund);
      Object.assign(fund.moneyFund, { incomePer10k });
    });
  expect(causes(day(moneyFund(), charged('0.4460')))).toEqual(['fee-accrual 2206']);
  expect(causes(day(moneyFund(), charged('0.4060')))).toEqual(['fee-accrual 2206', 'stated-figure incomePer10k']);
});

test('a deviation follows from a shadow price, and is a root without one', () => {
  const shadowed = day(
    moneyFund(),
    changed(moneyFund(), ({ bonds }) => Object.assign(bonds[0], { price: '100.16' })),
  );
  expect([causes(shadowed), breakIn(shadowed, 'deviation').causedBy.length]).toEqual([['price 259902.IB'], 1]);
  const misstated = changed(moneyFund(), (fund) => Object.assign(fund.moneyFund, { deviation: '0.0900' }));
  expect(causes(day(moneyFund(), misstated))).toEqual(['stated-figure deviation']);
});

test('a growth rate follows from the unit NAV that it is worked out from', () => {
  const ours = withRows(smallFund(), [['日净值增长率', '0.10%']]);
  expect(causes(day(ours, withRows(changed(smallFund(), repriced), [['日净值增长率', '0.93%']])))).toEqual([
    'price 609001.SH',
  ]);
  expect(causes(day(ours, withRows(smallFund(), [['日净值增长率', '0.93%']])))).toEqual(['stated-figure dailyGrowth']);
});

test('what cannot be compared is listed by its label', () => {
  const report = day(
    withRows(smallFund(), [
      ['昨日单位净值', '1.1990'],
      ['风险准备金', '10.00'],
      ['业绩基准点位', '7'],
      ['实现收益', '5.00'],
    ]),
    withRows(
      smallFund(),
      [
        ['风险准备金', '12.00'],
        ['业绩基准点位', '7.0'],
        ['实现收益', '9.00'],
      ],
      'dotted',
    ),
  );
  expect(report.outcome).toBe('agreed');
  expect(unchecked(report)).toEqual([
    { why: 'only-manager', labels: ['昨日单位净值'] },
    { why: 'not-understood', labels: ['风险准备金 (10.00 / 12.00)'] },
    { why: 'defined-differently', labels: ['实现收益 (5.00 / 9.00)'] },
  ]);
  expect(explainNotChecked(report.notChecked.at(-3), 'zh')).toBe('仅管理人估值表列示：昨日单位净值');
});
