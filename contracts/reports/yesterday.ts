import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, Figure, oneOf } from '../primitives';

const { Optional } = Type;
const noted = (description: string) => Optional(Type.String({ description }));

export const Trend = Type.Object(
  {
    status: oneOf(
      ['new', 'unchanged', 'grown', 'shrunk', 'changed', 'carried'],
      '`changed` has turned round or is of another kind. `carried` was open on the day before, at a size not known.',
    ),
    previousDate: Type.String({ description: 'The day that it is set against, which may be several days back.' }),
    since: Type.String({ description: 'The first day that it differed. If `unchanged`, the first at this size.' }),
    measure: oneOf(['quantity', 'units', 'cost', 'amount', 'figure'], 'What `before`, `now` and `change` count.'),
    before: noted("The manager's less the custodian's, on `previousDate`."),
    now: Figure,
    change: noted('By how much it has grown or shrunk. Never negative.'),
  },
  { description: 'How a root stands against the day before. Absent if that day is not known.' },
);
export type Trend = Static<typeof Trend>;

export const ExpectedAccrual = Type.Object(
  {
    side: oneOf(['manager', 'custodian', 'both', 'neither'], 'Who has accrued what was expected.'),
    basis: oneOf(['terms', 'pace'], '`pace` is what both sides accrued on the day before, which proves no rate.'),
    after: BusinessDate,
    through: Type.String({ description: 'The last day accrued. An earlier day if the difference is carried over.' }),
    days: Type.Integer({ description: 'Calendar days.' }),
    rate: noted('The annual rate, where one rate makes the whole accrual.'),
    expected: Type.Object({ manager: Figure, custodian: Figure }, { description: "Each on that side's own balances." }),
    accrued: Type.Object({ manager: Figure, custodian: Figure }),
    paid: noted('What both sides paid in between, which `accrued` allows for.'),
    estimated: Optional(Type.Boolean({ description: 'A day in between is missing, so `expected` is not exact.' })),
  },
  { description: "Which side's fee or interest accrual is the expected one. Absent unless the figures bear it out." },
);
export type ExpectedAccrual = Static<typeof ExpectedAccrual>;
