/** What a made-up fund is like, where its terms do not say. */
export interface Profile {
  /** What most of it is invested in. */
  core: 'share' | 'bond';
  /** The currencies that it invests in, in turn. It hedges and borrows in the first. */
  currencies: readonly [string, ...string[]];
  market: string;
  /** The market of bonds, deposits and repos. */
  moneyMarket: string;
  country: string;
  stockConnect?: boolean;
  sidePocket?: boolean;
}

const MAINLAND: Profile = { core: 'share', currencies: ['CNY'], market: 'XSHG', moneyMarket: 'CIBM', country: 'CN' };

const PROFILES = new Map<string, Profile>([
  ['floating-fee', { ...MAINLAND, stockConnect: true, sidePocket: true }],
  [
    'overseas-bond',
    {
      core: 'bond',
      currencies: ['USD', 'HKD', 'USD', 'EUR', 'SGD', 'USD', 'CNY'],
      market: 'XHKG',
      moneyMarket: 'OTC',
      country: 'HK',
    },
  ],
]);

export const profileOf = (preset: string): Profile => PROFILES.get(preset) ?? MAINLAND;
