import { decimal, format, integer, money, sum } from '../../../../shared/accounting/decimal/decimal';
import { toleratedIds } from '../day/4-report/conclusions';
import { DayContext } from '../day/context/day-context';
import { blankContext } from './blank-context';
import { compareSheets } from './compare-sheets';

/** Each leaf is `code account name`, and each holding `security code: [quantity, cost, value]`. */
function sheet(leaves, holdings = {}, more = {}) {
  return {
    leaves: Object.entries(leaves).map(([label, stated]) => {
      const [code, account, name] = label.split(' ');
      const [balance, rest] = [stated].flat();
      return { code, account, name, balance: money(decimal(String(balance))), ...rest };
    }),
    holdings: Object.entries(holdings).map(([label, [count, paid, worth, rest]]) => {
      const [security, code = '1102'] = label.split(' ');
      const [quantity, cost, marketValue] = [
        String(count),
        ...[paid, worth].map((each) => money(decimal(String(each)))),
      ];
      const parts = [{ code, account: code + security, name: security, quantity, cost, balance: marketValue }];
      return { security, quantity, cost, marketValue, parts, ...rest };
    }),
    fund: { class: 'fund', units: '1000.00', unitNav: '1.0000' },
    classes: [],
    chart: [],
    ...more,
  };
}

function compare(
  manager,
  custodian,
  { sameChart = false, tolerances = undefined, open = [], date = '2025-03-27' } = {},
) {
  const { carry, days, terms } = blankContext('F', date);
  const context = new DayContext({ ...carry, balances: open }, days, { ...terms, tolerances });
  return compareSheets(context, { manager, custodian }, sameChart);
}
const rootsIn = ({ findings }) => findings.filter(({ causedBy }) => causedBy.length === 0);
const brief = (...given) =>
  rootsIn(compare(...given))
    .map(({ cause, effect }) => `${cause} ${money(effect)}`)
    .sort();

describe('two charts', () => {
  test.each([
    [
      'name their accounts differently',
      { '1002 100201 活期存款': 500, '1031 103101 甲券商': 70, '1031 103102 乙券商': 30 },
      { '1002 1002.9 托管户': 500, '1031 1031.8 B': 30, '1031 1031.9 A': 70 },
    ],
    [
      'have one account for several',
      { '2221 222101 增值税': -100, '2221 222102 附加税': -12 },
      { '2221 2221.1 销项税': -100, '2221 2221.2 城建': -7, '2221 2221.3 教育': -3, '2221 2221.4 地方': -2 },
    ],
    [
      'repeat a name',
      { '2221 222171 城建税': -7, '2221 222181 城建税': -70 },
      { '2221 2221.1 城建税': -70, '2221 2221.2 城建税': -7 },
    ],
    ["shorten a bank's name", { '1002 100201 云杉发展银行': 500 }, { '1002 1002.1 云发银行': 500 }],
  ])('that %s agree', (_, ours, theirs) => expect(compare(sheet(ours), sheet(theirs)).findings).toEqual([]));

  test('say where only a sum was compared', () => {
    expect(compare(sheet({ '2221 1 税': -12 }), sheet({ '2221 2 甲': -7, '2221 3 乙': -5 })).summed).toEqual(['2221']);
  });

  test("agree where one has a bond's interest in its value", () => {
    const clean = sheet({ '1204 1204259901 利息': 30 }, { '259901.IB 1103': [10, 1000, 1010] });
    expect(compare(clean, sheet({}, { '259901.IB 1103': [10, 1000, 1040] })).findings).toEqual([]);
  });

  // biome-ignore format: one case to a row
  test.each([
    ['a term deposit against the current account', { '1002 100201 托管户': 50e6 }, { '1002 1002.1 活期': 10e6, '1002 1002.2 定期存款': 40e6 }, ['transfer 0.00']],
    ['balances that are swapped whole', { '1002 1 活期存款': 10e6, '1002 2 定期存款': 40e6 }, { '1002 3 银行活期': 40e6, '1002 4 银行定期': 10e6 }, ['transfer 0.00']],
    ['a deposit at another bank', { '1002 1 云杉银行定期': 40e6 }, { '1002 2 白鹭银行定期': 40e6 }, ['transfer 0.00']],
    ['accounts that are named differently', { '1031 1 甲': 9000, '1031 2 乙': 1000 }, { '1031 3 A': 8900, '1031 4 B': 1100 }, ['transfer 0.00']],
    ['accounts that cannot be paired', { '1031 1 甲': 9000, '1031 2 乙': 1000 }, { '1031 3 A': 5000, '1031 4 B': 5000 }, ['other 0.00']],
    ["a fee under another class", { '2206 1 管理费A': -90, '2206 2 管理费C': -10 }, { '2206 3 管理费A': -80, '2206 4 管理费C': -20 }, ['other 0.00']],
    ['one of several that stand for one', { '2221 1 附加税': -12 }, { '2221 2 城建': -7, '2221 3 教育': -3, '2221 4 地方': -2.5 }, ['tax 0.50']],
  ])('do not lose %s', (_, ours, theirs, roots) => expect(brief(sheet(ours), sheet(theirs))).toEqual(roots));
});

test('cash in a foreign currency goes with its exchange rate', () => {
  const at = (rate) => {
    const local = { local: { currency: 'USD', cost: '900.00', marketValue: '1000.00' } };
    return sheet(
      { '1002 1 美元户': [200 * rate, { currency: 'USD', local: '200.00' }], '1203 2 股利': 40 * rate },
      { ACME: [10, 6000, 1000 * rate, local] },
    );
  };
  const [root, ...others] = rootsIn(compare(at(7.25), at(7)));
  expect([others, root.key, money(root.effect), root.differences]).toEqual([
    [],
    'USD',
    '310.00',
    [{ field: 'rate', manager: '7.2500', custodian: '7.0000' }],
  ]);
});

test("a future's offset, clearing account, reserve and margin go with it", () => {
  const opened = sheet(
    {
      '3102 3102IF2506 IF2506': -1170000,
      '3003 3 期货清算款': -3000,
      '1021 1 期货备付金': 362210,
      '1031 2 期货保证金': 140760,
    },
    { 'IF2506 3102': [1, 1170000, 1173000, { price: '3910' }] },
  );
  const roots = rootsIn(compare(opened, sheet({ '1021 1 期货备付金': 500000 })));
  expect(roots).toMatchObject([{ cause: 'trade', effect: decimal('2970') }]);
  expect(roots[0].facts.either).toMatchObject([
    { side: 'manager', event: 'contracts-bought', price: '3900.00', fees: '30.00' },
    { side: 'custodian', event: 'contracts-sold' },
  ]);
});

test('a holding under another code, at the same cost, is one root', () => {
  expect(brief(sheet({}, { 'A.SH': [10, 1000, 1200] }), sheet({}, { 'B.SH': [80, 1000, 1150] }))).toEqual([
    'corporate-action 50.00',
  ]);
});

test('two roots in one account keep their ids from day to day', () => {
  const fees = (a, c) => sheet({ '2206 1 管理费A': -a, '2206 2 管理费C': -c });
  const [first] = compare(fees(91, 10), fees(90, 10)).findings;
  const next = compare(fees(91, 13), fees(90, 10), { open: [first], date: '2025-03-28' }).findings;
  expect(next.map(({ id, key, name, firstSeen }) => [id === first.id, key, name, firstSeen])).toEqual([
    [true, '2206', '管理费A', '2025-03-27'],
    [false, '2206', '管理费C', '2025-03-28'],
  ]);
});

test('classes that differ by far more than any cause are not put down to it', () => {
  const { explainNavs, navCauses } = compare(sheet({ '1002 1 活期': 990 }), sheet({ '1002 1 活期': 1000 }));
  const nav = (key, manager) => ({
    id: key,
    area: 'nav',
    key,
    causedBy: [],
    differences: [{ field: 'netAssets', manager, custodian: '500.00' }],
  });
  expect(explainNavs([nav('A', '494.00'), nav('C', '900.00')]).map(({ causedBy }) => causedBy)).toEqual([
    navCauses,
    [],
  ]);
});

describe('a tolerance', () => {
  const tolerances = { position: { absolute: '1' }, account: { absolute: '1' }, 'cash-balance': { absolute: '1' } };
  const open = (ours, theirs) => {
    const { findings } = compare(ours, theirs, { tolerances });
    const tolerated = toleratedIds(findings, []);
    return findings.filter(({ id }) => !tolerated.has(id)).map(({ area, key }) => `${area} ${key}`);
  };

  test('absorbs small differences, with what they cause', () => {
    const at = (tail) =>
      sheet({ '1002 1 活期': 100 + tail, '2207 2 托管费': -50 + tail / 2 }, { 'A.SH': [10, 90, 100 + tail] });
    expect(open(at(0.5), at(0))).toEqual([]);
  });

  test('absorbs no large sums that offset', () => {
    const at = (a, c) => sheet({ '2206 1 管理费A': -a, '2206 2 管理费C': -c });
    expect(open(at(900.5, 100), at(100, 900))).toEqual(['account 2206', 'account 2206']);
  });

  test('absorbs no quantity', () => {
    expect(open(sheet({}, { 'A.SH': [11, 5, 5.5] }), sheet({}, { 'A.SH': [10, 5, 5] }))).toEqual(['position A.SH']);
  });
});

test('two wholly different sheets of 5,000 rows are compared in bounded time, to the fen', () => {
  const codes = ['1002', '1031', '1204', '2206', '2221', '3003'];
  const large = (seed) => {
    const amount = (at) => ((at * 7919 + seed * 104729) % 999983) + 1;
    const rows = (count, row) => Object.fromEntries(Array.from({ length: count }, (_, at) => row(at)));
    return sheet(
      rows(1500, (at) => [`${codes[at % 6]} ${seed}${at} 户${at % 2 ? at : `${seed}${at}`}`, amount(at)]),
      rows(3500, (at) => [
        `${seed * 2000 + at}.${at % 3 ? 'SH' : 'HK'}`,
        [format(integer(amount(at + 1))), amount(at + 2), amount(at + 3)],
      ]),
    );
  };
  const sheets = [large(1), large(2)];
  const start = process.cpuUsage();
  const roots = rootsIn(compare(...sheets));
  const { user } = process.cpuUsage(start);
  const [ours, theirs] = sheets.map(({ leaves, holdings }) =>
    sum([...leaves, ...holdings.flatMap(({ parts }) => parts)], ({ balance }) => decimal(balance)),
  );
  expect(sum(roots, ({ effect }) => effect)).toBe(ours - theirs);
  // Under the test runner it is several times slower than in the product. A search that is not bounded takes minutes.
  expect(user / 1e6).toBeLessThan(10);
});
