import type { LimitOf } from '../../terms/limits';
import { BONDS, COMPANY_SECURITIES, capped, GOVERNMENT_BONDS, kinds, limit, SHARES, tagged } from './common';

// Limits on how much of an issue is held, and those on warrants and asset-backed securities.

export const TENTH_ACROSS_FUNDS = {
  shape: 'issue',
  per: 'security',
  of: 'issue',
  across: 'funds',
  max: '0.10',
} as const;

type Exemption = Pick<LimitOf<'issue'>, 'exceptIndexFunds'>;
const FLOAT = { shape: 'issue', holdings: SHARES, per: 'issuer', of: 'float' } as const;

export const managerSecurity = limit(
  'manager-security',
  ["The manager's funds hold at most 10% of a company's security", '同一管理人各基金合计 ≤ 单只证券发行量 10%'],
  { ...TENTH_ACROSS_FUNDS, holdings: { ...COMPANY_SECURITIES, except: [GOVERNMENT_BONDS, kinds('right')] } },
);

export const openFundsFloat = (exemption: Exemption = {}) =>
  limit(
    'open-funds-float',
    ["The manager's open-ended funds hold at most 15% of a company's float", '同一管理人开放式基金合计 ≤ 流通股 15%'],
    { ...FLOAT, across: 'open-ended-funds', max: '0.15', ...exemption },
  );

export const portfoliosFloat = (exemption: Exemption = {}) =>
  limit(
    'portfolios-float',
    ["All the manager's portfolios hold at most 30% of a company's float", '同一管理人所有组合合计 ≤ 流通股 30%'],
    { ...FLOAT, across: 'portfolios', max: '0.30', ...exemption },
  );

export const managerNote = limit(
  'manager-mtn',
  ["The manager's funds hold at most 10% of a medium-term note issue", '同一管理人公募基金合计 ≤ 单期中票 10%'],
  { ...TENTH_ACROSS_FUNDS, holdings: { ...BONDS, ...tagged('mtn') } },
);

const WARRANTS = kinds('warrant');

export const warrants = limit(
  'warrants',
  ['Warrants at most 3% of net assets', '权证 ≤ 净资产 3%'],
  capped(WARRANTS, '0.03'),
);

export const managerWarrant = limit(
  'manager-warrant',
  ["The manager's funds hold at most 10% of a warrant", '同一管理人各基金合计 ≤ 单只权证 10%'],
  { ...TENTH_ACROSS_FUNDS, holdings: WARRANTS },
);

export const warrantBuys = limit(
  'warrant-buys',
  ["A day's warrant buys at most 0.5% of the previous net assets", '单日权证买入 ≤ 前一日净资产 0.5%'],
  { shape: 'dealing', trades: WARRANTS, count: 'buys', max: '0.005' },
);

const ABS = kinds('abs');

export const absOriginator = limit(
  'abs-originator',
  ["One originator's ABS at most 10% of net assets", '单一原始权益人 ABS ≤ 净资产 10%'],
  capped(ABS, '0.10', 'originator'),
);

export const absTotal = limit('abs', ['ABS at most 20% of net assets', 'ABS 合计 ≤ 净资产 20%'], capped(ABS, '0.20'));

export const absTranche = limit('abs-tranche', ['At most 10% of one ABS tranche', '单档 ABS 持有量 ≤ 其规模 10%'], {
  ...TENTH_ACROSS_FUNDS,
  holdings: ABS,
  across: 'fund',
});

export const managerOriginator = limit(
  'manager-originator',
  ["The manager's funds hold at most 10% of an originator's ABS", '同一管理人各基金合计 ≤ 单一原始权益人 ABS 规模 10%'],
  { ...TENTH_ACROSS_FUNDS, holdings: ABS, per: 'originator' },
);

export const absRating = limit(
  'abs-rating',
  ['ABS rated BBB or better, or sold within 3 months of the downgrade', 'ABS 评级 ≥ BBB，降级后 3 个月内清仓'],
  { shape: 'condition', holdings: ABS, must: { minRating: 'BBB' }, cure: { rule: 'months-from-rating', within: 3 } },
);
