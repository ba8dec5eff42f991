import { explainBreak } from '../../../../../contracts/wording/breaks';
import { explainTrend } from '../../../../../contracts/wording/yesterday';
import { rootsOf } from '../../../../../test/core/run-books';
import { adding, asItIs, compared, through } from '../../../../../test/tables/compared';
import { moneyFund, smallFund } from '../../../../../test/tables/samples';
import { plus, termsOf } from '../../../../cli/demo/tables/model';
import { tableOf } from '../../../../cli/demo/tables/table';

// The small fund has 12,000,000.00 on Thursday 27 March, so a day's management fee is 394.52.
const TERMS = termsOf(smallFund());
const UNKNOWN_RATES = { ...TERMS, fees: { management: '0', custody: '0' } };

/** The only root of the last day, when each side makes its own changes from day to day. */
function rootAfter(manager, custodian, { terms = TERMS, fund = smallFund(), skip = -1 } = {}) {
  const [ours, theirs] = [manager, custodian].map((changes) =>
    through(fund, ...changes).filter((_, at) => at !== skip),
  );
  const dotted = theirs.map((each) => tableOf(each, { dialect: 'dotted' }));
  const roots = rootsOf(compared(ours, dotted, terms).at(-1)).filter(({ cause }) => cause !== 'stated-figure');
  const largest = roots.filter(({ differences: [{ manager, custodian }] }) => Math.abs(manager - custodian) > 1);
  expect(largest).toHaveLength(1);
  return largest[0];
}

const together =
  (...changes) =>
  (fund) =>
    changes.map((change) => change(fund));
const paying = (amount, cash = amount) =>
  together(adding('managementFee', `-${amount}`), ({ cash: [bank] }) =>
    Object.assign(bank, { balance: plus(bank.balance, `-${cash}`) }),
  );
const TOO_MUCH = adding('managementFee', '100.00');

describe('a fee', () => {
  test('is expected of the side that accrued it by the terms', () => {
    const root = rootAfter([asItIs], [TOO_MUCH]);
    expect(root.expected).toMatchObject({
      side: 'manager',
      basis: 'terms',
      accrued: { manager: '394.52', custodian: '494.52' },
    });
    expect(root.summary).toContain(
      'By the terms (1.2% a year), the accrual for 2025-03-28 is 394.52. The manager has the expected accrual with 394.52, and the custodian has accrued 494.52.',
    );
    expect(explainBreak(root, 'zh')).toContain(
      '按条款（年率 1.2%），2025-03-28 当日应计提 394.52。管理人计提 394.52，符合条款，托管人计提 494.52。',
    );
    expect(rootAfter([TOO_MUCH], [asItIs]).expected.side).toBe('custodian');
    expect(rootAfter([TOO_MUCH], [adding('managementFee', '7.00')]).expected.side).toBe('neither');
  });

  test.each([
    ['a weekend', '2025-03-28', 3, '1183.56'],
    ['a holiday', '2025-04-03', 4, '1578.08'],
    ['the end of a leap year', '2024-12-30', 1, '393.44'],
  ])('accrues for each calendar day of %s', (_, date, days, manager) => {
    const { expected } = rootAfter([asItIs], [TOO_MUCH], { fund: smallFund({ date }) });
    expect(expected).toMatchObject({ side: 'manager', days, expected: { manager } });
  });

  test("for sales service is on its class's net assets", () => {
    const charged = ({ classes }) => Object.assign(classes[1], { salesServiceFeePayable: '1531.51' });
    expect(rootAfter([charged], [asItIs]).expected).toMatchObject({
      side: 'custodian',
      rate: '0.004',
      expected: { custodian: '52.60' },
    });
  });

  test('of a money fund is judged although its net assets agree', () => {
    const charged = together(TOO_MUCH, adding('profitPayable', '-100.00'));
    const root = rootAfter([asItIs], [charged], { fund: moneyFund(), terms: termsOf(moneyFund()) });
    expect(root.expected).toMatchObject({ side: 'manager', expected: { manager: '2054.79' } });
  });

  test.each([
    ['all that was owed', '10200.00', '11000.00'],
    ['what left the bank', '8000.00', '8000.00'],
  ])('allows for a payment of %s', (_, paid, cash) => {
    const { expected } = rootAfter([paying(paid, cash)], [together(paying(paid, cash), TOO_MUCH)]);
    expect(expected).toMatchObject({ side: 'manager', paid, accrued: { manager: '394.52' } });
  });

  test("allows for a payment of last month's fee some days later", () => {
    const pay = paying('10200.00', '11000.00');
    const root = rootAfter([asItIs, asItIs, pay], [asItIs, asItIs, together(pay, TOO_MUCH)], {
      fund: smallFund({ date: '2025-03-31' }),
    });
    expect(root.expected).toMatchObject({ side: 'manager', paid: '10200.00' });
  });

  test('is not judged after a payment of unknown size, at an unknown rate, or without the day before', () => {
    const pay = paying('8000.00', '9000.00');
    expect(rootAfter([pay], [together(pay, TOO_MUCH)]).expected).toBeUndefined();
    expect(rootAfter([asItIs], [TOO_MUCH], { terms: UNKNOWN_RATES }).expected).toBeUndefined();
    const alone = rootAfter([asItIs], [TOO_MUCH], { skip: 0 });
    expect([alone.expected, alone.trend]).toEqual([undefined, undefined]);
  });

  test('at an unknown rate is held to the pace of the day before, and said to be no more', () => {
    const root = rootAfter([asItIs, asItIs], [asItIs, TOO_MUCH], { terms: UNKNOWN_RATES });
    expect(root.expected).toMatchObject({ side: 'manager', basis: 'pace' });
    expect(root.summary).toContain('the terms were not checked');
  });

  test('across a missing day is estimated, and judged only if the estimate tells the sides apart', () => {
    const across = (amount) =>
      rootAfter([asItIs, asItIs], [asItIs, adding('managementFee', amount)], { skip: 1 }).expected;
    expect(across('400.00')).toMatchObject({ side: 'manager', days: 4, estimated: true });
    expect(across('2.00')).toBeUndefined();
  });

  test('that is carried over keeps the verdict of the day on which the sides parted', () => {
    expect(rootAfter([asItIs, asItIs], [TOO_MUCH, asItIs]).expected).toMatchObject({
      side: 'manager',
      through: '2025-03-28',
    });
    const catchingUp = rootAfter([TOO_MUCH, asItIs], [asItIs, adding('managementFee', '60.00')]);
    expect(catchingUp.expected).toMatchObject({ side: 'custodian', through: '2025-03-28' });
  });
});

describe('interest', () => {
  const more = (owner) => (fund) => Object.assign(owner(fund), { interest: plus(owner(fund).interest, '30.00') });
  const ON_DEPOSIT = more(({ cash }) => cash[1]);
  const rated = (more) => ({
    ...TERMS,
    cashAccounts: [{ account: '白鹭银行', code: '1002', interestRate: '0.018', ...more }],
  });

  test("on a cash account goes by the terms' rate and day count", () => {
    expect(rootAfter([ON_DEPOSIT], [asItIs], { terms: rated() }).expected).toMatchObject({
      side: 'custodian',
      basis: 'terms',
      expected: { custodian: '150.00' },
    });
    expect(rootAfter([ON_DEPOSIT], [asItIs], { terms: rated({ dayCount: 'ACT/365' }) }).expected).toMatchObject({
      side: 'neither',
      expected: { custodian: '147.95' },
    });
  });

  test("is not judged by another account's rate", () => {
    expect(rootAfter([more(({ cash }) => cash[0])], [asItIs], { terms: rated() }).expected).toBeUndefined();
  });

  test('with no rate goes by the pace, if both sides had one pace', () => {
    const onBond = more(({ bonds }) => bonds[0]);
    expect(rootAfter([asItIs, onBond], [asItIs, asItIs]).expected).toMatchObject({
      side: 'custodian',
      basis: 'pace',
      days: 3,
      expected: { custodian: '480.00' },
    });
    expect(rootAfter([onBond, asItIs], [asItIs, asItIs]).expected).toBeUndefined();
  });
});

describe('a root', () => {
  const buying = (quantity) => (fund) => {
    const [held] = fund.shares;
    Object.assign(held, {
      quantity: plus(held.quantity, String(quantity)),
      cost: plus(held.cost, String(quantity * 12)),
    });
    adding('settlement', String(quantity * -12))(fund);
  };
  const trendAfter = (...changes) => {
    const days = compared(through(smallFund(), ...changes), through(smallFund(), ...changes.map(() => asItIs)));
    const root = rootsOf(days.at(-1)).find(({ area }) => area === 'position');
    return { ...root.trend, firstSeen: root.firstSeen, en: explainTrend(root, 'en'), zh: explainTrend(root, 'zh') };
  };

  test('is new if the day before lacked it', () => {
    expect(trendAfter(asItIs, buying(500))).toMatchObject({
      status: 'new',
      previousDate: '2025-03-28',
      since: '2025-03-31',
    });
  });

  test('is unchanged while only prices move its effect', () => {
    expect(trendAfter(buying(500), asItIs, asItIs)).toMatchObject({
      status: 'unchanged',
      firstSeen: '2025-03-28',
      en: 'Carried over, unchanged since 2025-03-28.',
    });
    expect(trendAfter(buying(500), buying(200), asItIs)).toMatchObject({ status: 'unchanged', since: '2025-03-31' });
  });

  test('has grown, shrunk or turned round', () => {
    expect(trendAfter(buying(500), buying(200))).toMatchObject({
      status: 'grown',
      measure: 'quantity',
      change: '200',
      zh: '自 2025-03-28 起存在，数量差额较 2025-03-28 的 500 扩大 200。',
    });
    expect(trendAfter(buying(500), buying(-200))).toMatchObject({ status: 'shrunk', change: '200' });
    expect(trendAfter(buying(500), buying(-900))).toMatchObject({ status: 'changed', before: '500', now: '-400' });
  });
});
