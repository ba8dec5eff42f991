import { type Static, type TProperties, type TSchema, Type } from '@sinclair/typebox';
import { InstrumentKind } from '../events/instruments';
import { BusinessDate, Currency, closed, count, Name, oneOf, Unsigned, YesOrNo } from '../primitives';

export * from './limit-tags';

const { Optional } = Type;
const some = <T extends TSchema>(item: T) => Type.Array(item, { minItems: 1, maxItems: 300 });

/** From best to worst. */
export const RATINGS = [
  ...['AAA', 'AAA-', 'AA+', 'AA', 'AA-', 'A+', 'A', 'A-', 'BBB+', 'BBB', 'BBB-', 'BB+', 'BB', 'BB-'],
  ...['B+', 'B', 'B-', 'CCC+', 'CCC', 'CCC-', 'CC', 'C', 'D'],
];

export const LIST_NAMES = ['counterparties', 'deposit-banks', 'related-parties', 'memorandum-countries'] as const;
export const ListName = oneOf(LIST_NAMES);
export type ListName = Static<typeof ListName>;

const filter = {
  kinds: Optional(some(InstrumentKind)),
  tags: Optional(some(Name)),
  markets: Optional(some(Name)),
  countries: Optional(some(Name)),
  countryOn: Optional(ListName),
  currencies: Optional(some(Currency)),
  side: Optional(oneOf(['long', 'short'])),
  dueWithinMonths: Optional(count(1, 1200)),
  locked: Optional(YesOrNo),
};
export const Filter = closed(filter, 'Every field that is given must fit. A list fits if any of its entries does.');
export type Filter = Static<typeof Filter>;

export const Selection = closed(
  { ...filter, or: Optional(some(Filter)), except: Optional(some(Filter)) },
  'What fits the filter or one in `or`, and none in `except`.',
);
export type Selection = Static<typeof Selection>;

export const Measure = oneOf(['value', 'net', 'margin', 'premium', 'notional', 'collateral']);
export type Measure = Static<typeof Measure>;

export const FundFigure = oneOf(['net-assets', 'total-assets', 'non-cash-assets']);
export type FundFigure = Static<typeof FundFigure>;

export const Part = closed(
  {
    holdings: Optional(Selection),
    measure: Optional(Measure),
    cash: Optional(some(oneOf(['1002', '1021', '1031']))),
    figure: Optional(FundFigure),
    less: Optional(YesOrNo),
  },
  'One of `holdings`, `cash` and `figure`. With `less` it is taken away.',
);
export type Part = Static<typeof Part>;

export const Cure = closed(
  {
    rule: oneOf(['trading-days', 'working-days', 'months-from-rating', 'add-no-more', 'none']),
    within: Optional(count(1, 250)),
  },
  'How long a passive breach may last.',
);
export type Cure = Static<typeof Cure>;

const Wording = Type.String({ minLength: 1, maxLength: 1000, description: 'text of 1 to 1,000 characters' });
const named = { id: Name, clause: Optional(Name), title: Optional(Wording), titleZh: Optional(Wording) };
const timing = {
  cure: Optional(Cure),
  buildUp: Optional(YesOrNo),
  openOnly: Optional(YesOrNo),
  liftedAroundOpenMonths: Optional(count(0, 12)),
};
const shape = <S extends string, P extends TProperties>(name: S, fields: P, description: string) =>
  closed({ shape: Type.Literal(name), ...named, ...fields, ...timing }, description);

export const Limit = Type.Union(
  [
    shape(
      'ratio',
      {
        sum: some(Part),
        per: Optional(oneOf(['security', 'issuer', 'originator', 'country', 'market'])),
        of: Optional(FundFigure),
        against: Optional(some(Part)),
        min: Optional(Unsigned),
        max: Optional(Unsigned),
        whileHolding: Optional(Filter),
      },
      "A sum as a share of one of the fund's figures, or against another sum.",
    ),
    shape(
      'issue',
      {
        holdings: Selection,
        per: oneOf(['security', 'issuer', 'originator']),
        of: oneOf(['issue', 'float']),
        across: oneOf(['fund', 'open-ended-funds', 'funds', 'portfolios']),
        exceptIndexFunds: Optional(YesOrNo),
        max: Unsigned,
      },
      "The quantity held, by the fund or by all of its manager's, as a share of what was issued.",
    ),
    shape(
      'dealing',
      { trades: Selection, count: oneOf(['buys', 'sales', 'opening', 'all']), max: Unsigned },
      "A day's trades as a share of the previous day's net assets.",
    ),
    shape('turnover', { trades: Selection, max: Unsigned }, "Each broker's share of a calendar year's trades."),
    shape(
      'condition',
      {
        holdings: Selection,
        must: closed({
          be: Optional(Selection),
          minRating: Optional(oneOf(RATINGS)),
          maxTermMonths: Optional(count(1, 1200)),
          minCover: Optional(Unsigned),
        }),
      },
      'What must be true of each holding.',
    ),
    shape(
      'party',
      { trades: Selection, list: oneOf(['counterparties', 'deposit-banks', 'related-parties']) },
      "Each deal's party must be on a list, or, if it is a related party, have the custodian's consent.",
    ),
    closed({ shape: Type.Literal('manual'), ...named }, 'A check that needs judgement.'),
  ],
  { description: 'an object with a `shape` and an `id`' },
);
export type Limit = Static<typeof Limit>;
export type LimitOf<S extends Limit['shape']> = Extract<Limit, { shape: S }>;
export type Rule = Exclude<Limit, { shape: 'manual' }>;

export const Limits = Type.Array(Limit, { maxItems: 500 });

export const Supervision = closed(
  {
    inception: Optional(BusinessDate),
    buildUpMonths: Optional(count(0, 24)),
    cure: Optional(Cure),
    replyDays: Optional(count(0, 30)),
    extraWorkingDays: Optional(Type.Array(BusinessDate, { maxItems: 1000 })),
    vehicle: Optional(oneOf(['open-ended', 'periodic-open', 'closed-ended', 'private-portfolio'])),
    indexFund: Optional(YesOrNo),
    openPeriods: Optional(Type.Array(closed({ from: BusinessDate, until: BusinessDate }), { maxItems: 1000 })),
  },
  "What the fund's limits have in common.",
);
export type Supervision = Static<typeof Supervision>;

export const supervisionOf = ({ supervision }: { supervision?: Supervision }) => ({
  buildUpMonths: 6,
  cure: { rule: 'trading-days', within: 10 } as Cure,
  replyDays: 1,
  vehicle: 'open-ended' as NonNullable<Supervision['vehicle']>,
  ...supervision,
});
