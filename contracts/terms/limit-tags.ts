// These are kept apart from the schemas, because the console loads the presets and must not load TypeBox.

/** The instrument tags that the presets' limits rely on. Terms may use any others too. */
export const LIMIT_TAGS = {
  government: 'Issued by a government or a central bank',
  supranational: 'Issued by an international financial organisation',
  'stock-connect': 'A Hong Kong share held through Stock Connect',
  theme: "In the pool of shares that fit the fund's theme",
  illiquid: 'Cannot be sold or called in soon at a fair price',
  'sme-private': 'A private bond of a small or medium enterprise',
  mtn: 'A medium-term note',
  outright: 'A reverse repo in which title passes, as against a pledged one',
  'money-market': 'A money market fund or instrument, such as a certificate of deposit',
  'fixed-income': 'A fund that invests in bonds',
  preferred: 'A preferred share, which has no vote',
  otc: 'An option dealt over the counter',
  commodity: 'A commodity or precious metal, or a claim or derivative on one',
} as const;
export type LimitTag = keyof typeof LIMIT_TAGS;

/** The spellings of `market` that the presets take for China's interbank bond market. */
export const INTERBANK_MARKETS = ['CIBM', 'IB', 'interbank'];
