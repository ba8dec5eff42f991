import type { InstrumentKind } from '../../events/instruments';
import { INTERBANK_MARKETS, type LimitTag } from '../../terms/limit-tags';
import type { Filter, Limit, LimitOf, Part, Selection } from '../../terms/limits';
import type { Terms } from '../../terms/terms';
import type { Pair } from '../../words';

export type PresetLimits = Required<Pick<Terms, 'limits' | 'supervision'>>;

type Body<L> = L extends Limit ? Omit<L, 'id' | 'clause' | 'title' | 'titleZh'> : never;

/** A limit that is still to be given its clause, as agreements number the same limit differently. */
export const limit =
  (id: string, [title, titleZh]: Pair, body: Body<Limit>) =>
  (clause: string): Limit => ({ id, clause, title, titleZh, ...body });

export const manual = (id: string, title: Pair) => limit(id, title, { shape: 'manual' });

export const kinds = (...list: InstrumentKind[]): Filter => ({ kinds: list });
export const tagged = (...tags: LimitTag[]): Filter => ({ tags });

export const capped = (holdings: Selection, max: string, per?: LimitOf<'ratio'>['per']): Body<LimitOf<'ratio'>> => ({
  shape: 'ratio',
  sum: [{ holdings }],
  ...(per && { per }),
  of: 'net-assets',
  max,
});

export const NO_CURE = { cure: { rule: 'none' } } as const;

export const SHARES = kinds('share', 'depositary-receipt');
export const BONDS = kinds('bond', 'convertible');
export const GOVERNMENT_BONDS: Filter = { ...kinds('bond'), ...tagged('government') };
export const SHORT_GOVERNMENT_BONDS: Filter = { ...GOVERNMENT_BONDS, dueWithinMonths: 12 };
export const COMPANY_SECURITIES: Selection = {
  ...kinds('share', 'depositary-receipt', 'warrant', 'right', 'bond', 'convertible'),
  except: [GOVERNMENT_BONDS],
};
export const ILLIQUID: Selection = { ...tagged('illiquid'), or: [{ locked: true }] };
export const INTERBANK_REPOS: Filter = { ...kinds('repo', 'reverse-repo'), markets: INTERBANK_MARKETS };

/** What the agreements count as securities beside futures and borrowing. */
export const SECURITIES: Selection = {
  ...kinds('share', 'depositary-receipt', 'bond', 'convertible', 'warrant', 'abs'),
  or: [{ ...kinds('reverse-repo'), ...tagged('outright') }],
  except: [SHORT_GOVERNMENT_BONDS],
};

export const LESS_MARGIN: Part = {
  holdings: kinds('index-future', 'treasury-future', 'option'),
  measure: 'margin',
  less: true,
};

export const scope = (be: Selection) =>
  limit('scope', ['Only the instruments that the fund may hold', '持仓不超出投资范围'], {
    shape: 'condition',
    holdings: {},
    must: { be },
    ...NO_CURE,
  });

export const cashFloor = limit(
  'cash-floor',
  [
    'Bank cash and government bonds due within a year, after margin, at least 5% of net assets',
    '扣减保证金后的银行活期与一年内政府债券 ≥ 净资产 5%',
  ],
  {
    shape: 'ratio',
    sum: [{ cash: ['1002'] }, { holdings: SHORT_GOVERNMENT_BONDS }, LESS_MARGIN],
    of: 'net-assets',
    min: '0.05',
    ...NO_CURE,
  },
);

export const oneIssuer = limit(
  'one-issuer',
  ["One company's securities at most 10% of net assets", '单一公司证券 ≤ 净资产 10%'],
  capped(COMPANY_SECURITIES, '0.10', 'issuer'),
);

export const leverage = limit('leverage', ['Total assets at most 140% of net assets', '总资产 ≤ 净资产 140%'], {
  shape: 'ratio',
  sum: [{ figure: 'total-assets' }],
  of: 'net-assets',
  max: '1.40',
});

export const illiquidAssets = limit(
  'illiquid',
  ['Illiquid assets at most 15% of net assets', '流动性受限资产 ≤ 净资产 15%'],
  { ...capped(ILLIQUID, '0.15'), cure: { rule: 'add-no-more' } },
);

export const smeBond = limit(
  'one-sme-bond',
  ['One private SME bond at most 10% of net assets', '单只中小企业私募债 ≤ 净资产 10%'],
  capped({ ...BONDS, ...tagged('sme-private') }, '0.10', 'security'),
);

export const repoBalance = limit(
  'repo-balance',
  ['Money raised by interbank repo at most 40% of net assets', '银行间正回购余额 ≤ 净资产 40%'],
  capped({ ...INTERBANK_REPOS, ...kinds('repo') }, '0.40'),
);

export const repoTerm = limit('repo-term', ['An interbank repo runs for at most a year', '银行间回购期限 ≤ 1 年'], {
  shape: 'condition',
  holdings: INTERBANK_REPOS,
  must: { maxTermMonths: 12 },
});

export const listedCounterparty = limit(
  'counterparty',
  ['Interbank deals only with listed counterparties', '银行间交易对手须在名单内'],
  {
    shape: 'party',
    trades: { ...kinds('bond', 'convertible', 'abs', 'repo', 'reverse-repo'), markets: INTERBANK_MARKETS },
    list: 'counterparties',
  },
);

export const listedBank = limit('deposit-bank', ['Term deposits only with listed banks', '定期存款银行须在名单内'], {
  shape: 'party',
  trades: kinds('deposit'),
  list: 'deposit-banks',
});

export const relatedParty = limit(
  'related-party',
  ["Deals with a related party, or in its securities, need the custodian's consent", '关联方交易须经托管人事先同意'],
  { shape: 'party', trades: { except: [kinds('index-future', 'treasury-future')] }, list: 'related-parties' },
);
