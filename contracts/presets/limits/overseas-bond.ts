import type { Selection } from '../../terms/limits';
import * as common from './common';
import { BONDS, capped, ILLIQUID, kinds, limit, manual, NO_CURE, type PresetLimits, tagged } from './common';
import * as issues from './issues';
import * as judgement from './judgement';

const item = (number: number, sub = '') => `§3(2) item ${number}${sub}`;
const ALL_SECURITIES = kinds('share', 'depositary-receipt', 'warrant', 'right', 'bond', 'convertible', 'abs');
const OUTSIDE_MEMORANDA: Selection = {
  ...ALL_SECURITIES,
  or: [kinds('fund')],
  except: [{ countryOn: 'memorandum-countries' }],
};
const FUTURES = kinds('index-future', 'treasury-future');
const DERIVATIVES = kinds('index-future', 'treasury-future', 'option', 'warrant', 'fx-forward');
const REPOS = kinds('repo');

const portfolio = [
  limit(
    'bonds',
    [
      'Bonds at least 80% of total assets, but within 2 months of an open period',
      '债券 ≥ 总资产 80%（开放期及前后两个月除外）',
    ],
    {
      shape: 'ratio',
      sum: [{ holdings: { ...BONDS, except: [tagged('money-market')] } }],
      of: 'total-assets',
      min: '0.80',
      liftedAroundOpenMonths: 2,
    },
  )(item(1)),
  limit(
    'cash-floor',
    [
      'While open, bank cash and government bonds due within a year at least 5% of net assets',
      '开放期银行活期与一年内政府债券 ≥ 净资产 5%',
    ],
    {
      shape: 'ratio',
      sum: [{ cash: ['1002'] }, { holdings: common.SHORT_GOVERNMENT_BONDS }],
      of: 'net-assets',
      min: '0.05',
      openOnly: true,
      ...NO_CURE,
    },
  )(item(2)),
  limit(
    'one-bank',
    [
      'Deposits at one bank, custody accounts apart, at most 20% of net assets',
      '单一银行存款 ≤ 净资产 20%（托管账户除外）',
    ],
    capped(kinds('deposit'), '0.20', 'issuer'),
  )(item(3)),
  manual('bank-standing', [
    "Each deposit bank is a Chinese bank's overseas branch, or has a recognised rating",
    '存款银行为中资行境外分行或具备认可评级',
  ])(item(3)),
  limit(
    'one-issuer',
    [
      'One issuer, governments and international bodies apart, at most 10% of net assets',
      '单一机构证券 ≤ 净资产 10%（政府、国际组织除外）',
    ],
    capped({ ...ALL_SECURITIES, except: [{ ...BONDS, ...tagged('government', 'supranational') }] }, '0.10', 'issuer'),
  )(item(4)),
  limit(
    'other-markets',
    ['Markets with no regulatory memorandum at most 10% of net assets', '未签备忘录市场合计 ≤ 净资产 10%'],
    capped(OUTSIDE_MEMORANDA, '0.10'),
  )(item(5)),
  limit(
    'one-other-market',
    ['Each such country at most 3% of net assets', '单一未签备忘录市场 ≤ 净资产 3%'],
    capped(OUTSIDE_MEMORANDA, '0.03', 'country'),
  )(item(5)),
  limit(
    'manager-votes',
    ["The manager's funds hold under 10% of an issuer's voting shares", '同一管理人各基金合计 < 有投票权股本 10%'],
    // Unlike the others, this clause is already breached at exactly its bound.
    {
      ...issues.TENTH_ACROSS_FUNDS,
      holdings: { ...common.SHARES, except: [tagged('preferred')] },
      per: 'issuer',
      max: '0.0999999999',
    },
  )(item(6)),
  manual('control', [
    'No buying for control, with receipts at their underlying shares and warrants as if exercised',
    '不以控制为目的买入；存托凭证按基础股份、权证按行权计',
  ])(item(6)),
  limit(
    'non-liquid',
    ['Restricted and other non-liquid assets at most 10% of net assets', '非流动性资产 ≤ 净资产 10%'],
    capped(ILLIQUID, '0.10'),
  )(item(7)),
  limit(
    'funds',
    ['Other funds, money market funds apart, at most 10% of net assets', '境外基金 ≤ 净资产 10%（货币基金除外）'],
    capped({ ...kinds('fund'), except: [tagged('money-market')] }, '0.10'),
  )(item(8)),
  limit(
    'manager-fund',
    ["The manager's funds hold at most 20% of another fund's units", '同一管理人各基金合计 ≤ 单只境外基金份额 20%'],
    { ...issues.TENTH_ACROSS_FUNDS, holdings: kinds('fund'), max: '0.20' },
  )(item(9)),
  limit(
    'borrowing',
    ['Temporary borrowing at most 10% of net assets', '临时借款 ≤ 净资产 10%'],
    capped(kinds('borrowing'), '0.10'),
  )(item(10)),
  issues.openFundsFloat()(item(11)),
  issues.portfoliosFloat()(item(11)),
  limit('illiquid', ['While open, illiquid assets at most 15% of net assets', '开放期流动性受限资产 ≤ 净资产 15%'], {
    ...capped(ILLIQUID, '0.15'),
    openOnly: true,
    cure: { rule: 'add-no-more' },
  })(item(12)),
  judgement.repoCollateral(item(13)),
];

const derivatives = [
  manual('hedging-only', ['Derivatives only hedge or manage the portfolio', '衍生品只用于避险或有效管理'])(item(14)),
  limit(
    'derivative-exposure',
    ["Derivatives' gross notional at most 100% of net assets", '衍生品名义敞口 ≤ 净资产 100%'],
    {
      shape: 'ratio',
      sum: [{ holdings: DERIVATIVES, measure: 'notional' }],
      of: 'net-assets',
      max: '1.00',
    },
  )(item(14, '(1)')),
  limit(
    'derivative-outlay',
    [
      'Futures margin, premiums and up-front costs at most 10% of net assets',
      '期货保证金、期权费及初始费用 ≤ 净资产 10%',
    ],
    {
      shape: 'ratio',
      sum: [
        { holdings: FUTURES, measure: 'margin' },
        { holdings: kinds('option', 'warrant', 'fx-forward'), measure: 'premium' },
      ],
      of: 'net-assets',
      max: '0.10',
    },
  )(item(14, '(2)')),
  manual('otc-rating', [
    'Each OTC counterparty but a Chinese bank has a recognised rating',
    '场外交易对手（中资行除外）具备认可评级',
  ])(item(14, '(3)1')),
  limit(
    'otc-counterparty',
    ['Exposure to one OTC counterparty at most 20% of net assets', '单一场外对手敞口 ≤ 净资产 20%'],
    {
      shape: 'ratio',
      sum: [{ holdings: { ...kinds('fx-forward'), or: [{ ...kinds('option'), ...tagged('otc') }] }, measure: 'net' }],
      per: 'issuer',
      of: 'net-assets',
      max: '0.20',
    },
  )(item(14, '(3)2')),
  limit('commodities', ['Nothing tied to commodities or precious metals', '不持有商品或贵金属相关品种'], {
    shape: 'condition',
    holdings: {},
    must: { be: { except: [tagged('commodity')] } },
    ...NO_CURE,
  })(item(14, '(4)')),
];

const repos = [
  manual('repo-rating', [
    'Each repo counterparty but a Chinese bank has a recognised rating',
    '正回购对手（中资行除外）具备认可评级',
  ])(item(15, '(1)')),
  limit('repo-cover', ['Cash from a repo at least 102% of the securities sold', '正回购所得现金 ≥ 售出证券 102%'], {
    shape: 'condition',
    holdings: REPOS,
    must: { minCover: '1.02' },
  })(item(15, '(2)')),
  manual('repo-income', [
    'The buyer passes on the income of securities sold in a repo',
    '正回购期间的证券收益由买方转付',
  ])(item(15, '(3)')),
  limit(
    'reverse-repo-cover',
    ['Securities from a reverse repo at least 102% of the cash paid', '逆回购所得证券 ≥ 付出现金 102%'],
    {
      shape: 'condition',
      holdings: kinds('reverse-repo'),
      must: { minCover: '1.02' },
    },
  )(item(15, '(4)')),
  manual('repo-losses', ['The manager answers for losses on repos', '回购损失由管理人负责'])(item(15, '(5)')),
  limit(
    'repo-securities',
    [
      'Securities out on repo at most 50% of total assets, less the cash raised',
      '正回购售出证券 ≤ 总资产（扣除所得现金）50%',
    ],
    {
      shape: 'ratio',
      sum: [{ holdings: REPOS, measure: 'collateral' }],
      against: [{ figure: 'total-assets' }, { holdings: REPOS, less: true }],
      max: '0.50',
    },
  )(item(16)),
];

/** The fund contract fixes the open periods, so the limits that turn on them wait for `supervision.openPeriods`. */
export const OVERSEAS_BOND_LIMITS: PresetLimits = {
  supervision: { buildUpMonths: 6, cure: { rule: 'working-days', within: 30 }, vehicle: 'periodic-open' },
  limits: [
    common.scope({
      ...kinds('bond', 'convertible', 'abs', 'deposit', 'repo', 'reverse-repo', 'borrowing'),
      or: [
        DERIVATIVES,
        { ...kinds('fund'), ...tagged('fixed-income', 'money-market') },
        { ...kinds('share'), ...tagged('preferred') },
      ],
    })('§3(1)'),
    ...portfolio,
    ...derivatives,
    ...repos,
    judgement.otherLimits(item(17)),
    judgement.prohibitedActs('§3(3), §16(9)'),
    limit('short-sales', ['No security is sold short', '不卖空未持有的证券'], {
      shape: 'condition',
      holdings: { ...ALL_SECURITIES, or: [kinds('fund')] },
      must: { be: { side: 'long' } },
      ...NO_CURE,
    })('§3(3), §16(9)'),
    common.relatedParty('§3(3), §16(9)'),
    common.listedCounterparty('§3(4)'),
    judgement.lockedSecurities('§3(5)'),
    judgement.notePolicy('§3(6)1(1)'),
    issues.managerNote('§3(6)1(2)'),
  ],
};
