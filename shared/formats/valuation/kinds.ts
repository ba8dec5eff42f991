import type { InstrumentKind } from '../../../contracts/events/instruments';
import type { ValuedPosition } from '../../../contracts/files/statements';
import type { LimitTag } from '../../../contracts/terms/limit-tags';
import { namesOf } from './chart-code';
import type { Account } from './tree';

type Rules = [pattern: RegExp, kind: InstrumentKind][];

const SHARES: Rules = [
  [/存托凭证|CDR/, 'depositary-receipt'],
  [/配股权|供股权/, 'right'],
];
const BONDS: Rules = [
  [/可转|可交换|可交债|转债/, 'convertible'],
  [/资产支持|AB[SN]/, 'abs'],
];
const DERIVATIVES: Rules = [
  [/期权/, 'option'],
  [/(国债|利率)期货/, 'treasury-future'],
  [/股指期货|指数期货/, 'index-future'],
  [/配股权|供股权/, 'right'],
  [/权证/, 'warrant'],
  [/外汇远期|远期外汇|远期结售汇/, 'fx-forward'],
];
const ANY: Rules = [
  ...DERIVATIVES,
  [/基金|理财|信托|资管|资产管理|私募(?!债)|ETF|LOF|REIT/, 'fund'],
  ...BONDS,
  [/债|存单|票据/, 'bond'],
  ...SHARES,
  [/股票|优先股/, 'share'],
];

/** For each standard account, what its sub-accounts may say, and its kind where they say nothing. */
const ACCOUNTS: [code: RegExp, rules: Rules, usual?: InstrumentKind][] = [
  [/^1102/, SHARES, 'share'],
  [/^(1103|1112|1115)/, BONDS, 'bond'],
  [/^(1104|1113)/, [], 'abs'],
  [/^1105/, [], 'fund'],
  [/^1002/, [], 'deposit'],
  [/^1202/, [], 'reverse-repo'],
  [/^2202/, [], 'repo'],
  [/^2001/, [], 'borrowing'],
  [/^3/, DERIVATIVES],
  [/^/, ANY],
];

/** The contracts of the China Financial Futures Exchange, for a table that calls them all 期货. */
const CONTRACTS: Rules = [
  [/^I[FHCM]\d{4}$/, 'index-future'],
  [/^T[SFL]?\d{4}$/, 'treasury-future'],
  [/^[IHM]O\d{4}-?[CP]/, 'option'],
];

const TAGS: [kinds: InstrumentKind[], pattern: RegExp, tag: LimitTag][] = [
  [['bond'], /国债|国家债券|政府债|地方债|央行票据|央票/, 'government'],
  [['bond'], /存单/, 'money-market'],
  [['bond'], /中期票据|中票/, 'mtn'],
  [['bond'], /中小企业私募/, 'sme-private'],
  [['fund'], /货币/, 'money-market'],
  [['fund'], /债券型/, 'fixed-income'],
  [['share'], /[沪深]港通|港股通/, 'stock-connect'],
  [['share'], /优先股/, 'preferred'],
  [['option'], /场外/, 'otc'],
  [['reverse-repo'], /买断式/, 'outright'],
];

const first = (rules: Rules, text: string) => rules.find(([pattern]) => pattern.test(text))?.[1];

/** What a holding is, by the accounts above it. Its own name is not used: 国债ETF is no bond. */
export function kindOf(leaf: Account, code: string, written: string): Pick<ValuedPosition, 'kind' | 'tags'> {
  const [, rules = [], usual] = ACCOUNTS.find(([pattern]) => pattern.test(code)) ?? [];
  // A top account's name may list all that it can hold, as in 股票及存托凭证投资.
  const above = namesOf(leaf).slice(1, usual ? -1 : undefined);
  const contract = code.startsWith('3') ? first(CONTRACTS, written.replace(/[. ][A-Z]{2,5}$/, '')) : undefined;
  const kind = above.map((name) => first(rules, name)).find(Boolean) ?? contract ?? usual;
  if (!kind) return {};
  const tags = TAGS.filter(([kinds, pattern]) => kinds.includes(kind) && above.some((name) => pattern.test(name)));
  return tags.length > 0 ? { kind, tags: tags.map(([, , tag]) => tag) } : { kind };
}

// A current account may bear the name of a fund such as 某定期开放债券基金.
const TERM = /定期(?!开放|支付)|定存|(通知|协议|结构性)存款|大额存单/;
const CURRENT = /活期|协定存款/;

/** Whether a bank account is a term deposit. The highest account that says one or the other decides. */
export function isTermDeposit(leaf: Account): boolean {
  return TERM.test(namesOf(leaf).findLast((name) => TERM.test(name) !== CURRENT.test(name)) ?? '');
}
