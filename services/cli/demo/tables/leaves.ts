import { abs, type Decimal, decimal, mulDiv, multiply, ONE, sum } from '../../../../shared/accounting/decimal/decimal';
import { must } from '../../../../shared/base/collections';
import type { Balances, CashAccount, Fund, Future, Holding } from './model';

/** `plain` has run-together codes and rows for valuation gains. `dotted` has codes of its own and a merged header. */
export type Dialect = 'plain' | 'dotted';

type Level = [code: string, name: string];

/** An account with none below it. A liability is positive, as tables write it. */
export interface Leaf {
  path: Level[];
  cost: Decimal;
  value: Decimal;
  quantity?: Decimal;
  price?: Decimal;
  /** Yuan for one unit of its currency, if that is not the yuan. */
  rate?: Decimal;
  /** It repeats a gain that its holding's value includes, so only the gain account above it counts it. */
  gain?: true;
}

// biome-ignore format: one row to an account
const BALANCES: Record<keyof Balances, [plain: string, dotted: string, top: string, sub: string, name: string]> = {
  reverseRepo:            ['1202', '1202', '买入返售金融资产', '01', '质押式逆回购'],
  dividendReceivable:     ['1203', '1203', '应收股利', '01', '应收股票红利'],
  subscriptionReceivable: ['1207', '1207', '应收申购款', '01', '应收申购款'],
  otherReceivable:        ['1221', '1221', '其他应收款', '01', '其他应收款'],
  repo:                   ['2202', '2202', '卖出回购金融资产款', '01', '质押式正回购'],
  redemptionPayable:      ['2203', '2203', '应付赎回款', '01', '应付赎回款'],
  redemptionFee:          ['2204', '2204', '应付赎回费', '01', '应付赎回费'],
  managementFee:          ['2206', '2206', '应付管理人报酬', '01', '应付管理费'],
  custodyFee:             ['2207', '2207', '应付托管费', '01', '应付托管费'],
  adminFee:               ['2205', '2215', '应付运营服务费', '01', '应付运营服务费'],
  commission:             ['2209', '2209', '应付交易费用', '01', '应付券商佣金'],
  vat:                    ['2221', '2221', '应交税费', '01', '应交增值税'],
  surtax:                 ['2221', '2221', '应交税费', '02', '应交附加税'],
  profitPayable:          ['2232', '2232', '应付利润', '01', '应付收益'],
  otherPayable:           ['2241', '2241', '其他应付款', '01', '其他应付款'],
  auditFee:               ['2501', '2501', '预提费用', '01', '预提审计费'],
  settlement:             ['3003', '3003', '证券清算款', '01', '交易所证券清算款'],
};

// biome-ignore format: one row to a kind
const CASH: Record<CashAccount['kind'], [top: Level, group: Level]> = {
  current: [['1002', '银行存款'], ['01', '活期存款']],
  term:    [['1002', '银行存款'], ['02', '定期存款']],
  reserve: [['1021', '结算备付金'], ['01', '券商备付金']],
  margin:  [['1031', '存出保证金'], ['01', '交易保证金']],
};

const MARKETS: Record<string, [plain: string, dotted: string, name: string, suffix: string]> = {
  SH: ['01', '01', '上交所', 'SH'],
  SZ: ['31', '33', '深交所', 'SZ'],
  HK: ['81', '65', '港股通', 'HG'],
  IB: ['51', '52', '银行间', 'CY'],
  OF: ['41', '42', '场外', 'OTC'],
};

const serial = (at: number) => String(at + 1).padStart(2, '0');
const balance = (amount: Decimal, ...path: Level[]): Leaf => ({ path, cost: amount, value: amount });

/** Every leaf account of the fund that is not nil, in no order. */
export function leavesOf(fund: Fund, dialect: Dialect): Leaf[] {
  const dotted = dialect === 'dotted';
  return [
    ...fund.cash.flatMap((account, at) => cashLeaves(account, at, dotted)),
    ...fund.shares.flatMap((held) => holdingLeaves(fund, held, '1102', '股票', dotted)),
    ...fund.bonds.flatMap((held) => holdingLeaves(fund, held, '1103', '债券', dotted, held.interest)),
    ...fund.funds.flatMap((held) => holdingLeaves(fund, held, '1105', '基金', dotted)),
    ...futureLeaves(fund.futures, dotted),
    ...Object.entries(BALANCES).map(([key, [plain, own, top, sub, name]]) =>
      balance(decimal(fund.balances[key as keyof Balances] ?? '0'), [dotted ? own : plain, top], [sub, name]),
    ),
    ...fund.classes.map(({ id, salesServiceFeePayable = '0' }, at) =>
      balance(
        decimal(salesServiceFeePayable),
        [dotted ? '2214' : '2211', '应付销售服务费'],
        [serial(at), `应付销售服务费_${id}类`],
      ),
    ),
  ].filter(({ cost, value, quantity }) => cost || value || quantity);
}

function cashLeaves({ kind, name, balance: amount, interest = '0' }: CashAccount, at: number, dotted: boolean): Leaf[] {
  const [top, [code, group]] = CASH[kind];
  const own: Level = [serial(at), dotted ? `${group}_${name}` : name];
  // The plain dialect keeps interest in 1204, and the dotted one under what earns it.
  const accrued: Level[] = dotted
    ? [top, [`2${code[1]}`, `${group}_应计利息`], [serial(at), `${group}_${name}_应计利息`]]
    : [['1204', '应收利息'], [serial(Object.keys(CASH).indexOf(kind)), `应收${group}利息`], own];
  return [balance(decimal(amount), top, [code, group], own), balance(decimal(interest), ...accrued)];
}

function holdingLeaves(fund: Fund, held: Holding, code: string, kind: string, dotted: boolean, interest = '0'): Leaf[] {
  const [number, market = ''] = held.security.split('.');
  const [plain, own, place, suffix] = must(MARKETS[market], `the market of ${held.security}`);
  const top: Level = [code, `交易性${kind}投资`];
  const group: Level = [dotted ? own : plain, `${place}${kind}`];
  const leaf: Level = [dotted ? `${number} ${suffix}` : `${market === 'HK' ? 'H' : ''}${number}`, held.name];
  const [quantity, cost, price] = [decimal(held.quantity), decimal(held.cost), decimal(held.price)];
  const rate = market === 'HK' ? decimal(fund.hkdRate) : undefined;
  const value = multiply(multiply(quantity, price), rate ?? ONE);
  const accrued: Level[] = dotted
    ? [top, group, ['03', `${group[1]}_应计利息`], leaf]
    : [['1204', '应收利息'], ['10', '应收债券利息'], [plain, `应收${group[1]}利息`], leaf];
  const gain = balance(value - cost, top, group, ['99', `${group[1]}_估值增值`], leaf);
  return [
    { path: [top, group, ['01', `${group[1]}_成本`], leaf], quantity, cost, price, value, rate },
    ...(dotted || fund.moneyFund ? [] : [{ ...gain, gain: true as const }]),
    balance(decimal(interest), ...accrued),
  ];
}

function futureLeaves(futures: Future[], dotted: boolean): Leaf[] {
  const leaves = futures.flatMap(({ security, quantity, multiplier, openedAt, price }): Leaf[] => {
    const contracts = decimal(quantity);
    const worth = (at: string) => mulDiv(contracts, multiply(decimal(multiplier), decimal(at)), ONE);
    const [cost, value] = [worth(openedAt), worth(price)];
    const group: Level = contracts < 0n ? ['03', '中金所_卖方_股指期货'] : ['01', '中金所_买方_股指期货'];
    const under = (code: string, name: string): Level[] => [
      ['3102', '衍生工具'],
      group,
      [code, `${group[1]}_${name}`],
      [dotted ? `${security} CFX` : security, security],
    ];
    return [
      { path: under('01', '初始合约价值'), quantity: abs(contracts), cost, value, price: decimal(price) },
      balance(-cost, ...under('02', '冲抵初始合约价值')),
      ...(dotted ? [] : [{ ...balance(value - cost, ...under('99', '公允价值变动')), gain: true as const }]),
    ];
  });
  const settled = sum(leaves, ({ value, gain }) => (gain ? 0n : value));
  return [
    ...leaves,
    balance(settled, ['1021', '结算备付金'], ['51', '期货备付金']),
    balance(-settled, ['3003', '证券清算款'], ['05', '期货清算款']),
  ];
}
