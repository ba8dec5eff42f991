import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, Currency, closed, count, Name, oneOf, Rate, TimeOfDay, Unsigned } from '../primitives';
import {
  CashAccount,
  DistributionTerms,
  Fees,
  RegistrarTerms,
  ShareClass,
  ValuationTerms,
  Withholding,
} from './accounting';
import { InstructionTerms } from './instructions';
import { Limits, Supervision } from './limits';
import { FIRST_METHOD, Method } from './methods';
import { FeePaymentTerms, StatementTerms } from './periods';
import { RegisterTerms } from './register';

const { Optional } = Type;

export const Tolerance = closed(
  { absolute: Optional(Unsigned), relative: Optional(Rate) },
  "A difference in money is absorbed if it is within either bound. `relative` is a share of the manager's figure.",
);
export type Tolerance = Static<typeof Tolerance>;

export const Cadence = oneOf(['daily', 'weekly', 'monthly']);
export type Cadence = Static<typeof Cadence>;

const tolerance = Optional(Tolerance);
const cadence = Optional(Cadence);

export const Terms = closed({
  fund: Name,
  name: Optional(Name),
  otherNames: Optional(
    Type.Array(Name, { maxItems: 200, description: 'Other names, codes and accounts by which files name the fund.' }),
  ),
  manager: Optional(Name),
  currency: Currency,
  calendar: Name,
  navDecimals: count(0, 8),
  fees: Fees,
  classes: Type.Array(ShareClass, { minItems: 1, maxItems: 100 }),
  effectiveFrom: Optional(BusinessDate),
  method: Optional(Method),
  crossApproval: Optional(Type.Boolean()),
  cashAccounts: Optional(Type.Array(CashAccount)),
  valuation: Optional(ValuationTerms),
  withholding: Optional(Type.Array(Withholding, { maxItems: 200 })),
  registrar: Optional(RegistrarTerms),
  distributions: Optional(DistributionTerms),
  instructions: Optional(InstructionTerms),
  register: Optional(RegisterTerms),
  supervision: Optional(Supervision),
  limits: Optional(Limits),
  timeZone: Optional(Name),
  deadlines: Optional(
    closed({
      feed: Optional(TimeOfDay),
      publication: Optional(TimeOfDay),
      tradingDaysAfter: Optional(count(0, 10)),
      warningMinutes: Optional(count(0, 720)),
    }),
  ),
  feePayments: Optional(FeePaymentTerms),
  statements: Optional(StatementTerms),
  precedenceClause: Optional(Name),
  tailClause: Optional(Name),
  escalateAfterDays: Optional(count(1, 250)),
  confirmationLagDays: Optional(count(0, 10)),
  cadence: Optional(closed({ trades: cadence, cash: cadence, securities: cadence, certificates: cadence })),
  tolerances: Optional(
    closed({
      trade: tolerance,
      'cash-movement': tolerance,
      units: tolerance,
      position: tolerance,
      'cash-balance': tolerance,
      account: tolerance,
      nav: tolerance,
      lot: tolerance,
    }),
  ),
});
export type Terms = Static<typeof Terms>;

/** Terms name no method only if their fund was stored before there were several. */
export const methodOf = (terms: Terms): Method => terms.method ?? FIRST_METHOD;

export const DEFAULT_TIME_ZONE = 'Asia/Shanghai';

/** The terms with every default of the daily routine filled in. */
export const routineOf = (terms: Terms) => ({
  timeZone: terms.timeZone ?? DEFAULT_TIME_ZONE,
  feed: terms.deadlines?.feed ?? '19:00',
  publication: terms.deadlines?.publication ?? '21:00',
  tradingDaysAfter: terms.deadlines?.tradingDaysAfter ?? 0,
  warningMinutes: terms.deadlines?.warningMinutes ?? 30,
  precedenceClause: terms.precedenceClause ?? "The custody agreement's rule that the manager's book prevails",
  tailClause: terms.tailClause ?? "The custody agreement's rule that tail differences go the manager's way",
  escalateAfterDays: terms.escalateAfterDays ?? 3,
  confirmationLagDays: terms.confirmationLagDays ?? 1,
});
