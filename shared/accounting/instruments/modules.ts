import type { Position } from '../../../contracts/books/closed-day';
import type { Instrument, InstrumentKind } from '../../../contracts/events/instruments';
import { InputError } from '../../base/input-error';
import { type Decimal, decimal } from '../decimal/decimal';
import { assetBacked, bond, convertible } from './kinds/bonds';
import { fund, right, share } from './kinds/equities';
import { forward } from './kinds/forwards';
import { future } from './kinds/futures';
import { borrowing, deposit, repo, reverseRepo } from './kinds/loans';
import type { InstrumentModule } from './kinds/module';
import { option, warrant } from './kinds/options';

/** The one place that knows every kind. */
const MODULES: Record<InstrumentKind, InstrumentModule> = {
  share,
  'depositary-receipt': share,
  fund,
  warrant,
  right,
  bond,
  convertible,
  abs: assetBacked,
  deposit,
  'reverse-repo': reverseRepo,
  repo,
  borrowing,
  'index-future': future,
  'treasury-future': future,
  option,
  'fx-forward': forward,
};

export const moduleOf = (kind: InstrumentKind = 'share'): InstrumentModule => MODULES[kind];

export const HOLDING_PARTS = ['cost', 'valuation', 'interest'] as const;
export type HoldingPart = (typeof HOLDING_PARTS)[number];

export const subAccount = ({ prefix }: InstrumentModule, part: HoldingPart): string =>
  prefix ? `${prefix} ${part}` : part;

const HOLDING_ACCOUNTS = new Map(
  Object.values(MODULES).flatMap((module) =>
    HOLDING_PARTS.map((part) => [`${module.code} ${subAccount(module, part)}`, module] as const),
  ),
);

/** The kind of holding that a sub-account sums, if it sums any. */
export const moduleOfAccount = (code: string, detail: string): InstrumentModule | undefined =>
  HOLDING_ACCOUNTS.get(`${code} ${detail}`);

/** The sub-account for a holding that a valuation table keeps in another account than its kind's. */
export const movedSubAccount = (part: HoldingPart): string => `holdings ${part}`;
const MOVED = new Set(HOLDING_PARTS.map(movedSubAccount));
export const isMovedSubAccount = (detail: string): boolean => MOVED.has(detail);

export const isHoldingAccount = (code: string, detail: string): boolean =>
  HOLDING_ACCOUNTS.has(`${code} ${detail}`) || MOVED.has(detail);

/** What a position adds to net assets, in the fund's currency. A future adds nothing, as it is settled daily. */
export const carryingValue = ({ kind, marketValue, interest = '0' }: Position): Decimal =>
  moduleOf(kind).offset ? 0n : decimal(marketValue) + decimal(interest);

/** Throws unless the reference data is consistent, and is enough to value the instrument. */
export function checkInstrument(instrument: Instrument): void {
  const { kind, security, lockedUntil, pricedAs } = instrument;
  const module = moduleOf(kind);
  const refuse = (field: string, reason: string) => new InputError('event-invalid', `${field} ${reason}`, field);
  const missing = module.requires.find((field) => instrument[field] === undefined);
  if (missing) throw refuse(missing, `is missing; an instrument of kind ${kind} needs ${module.requires.join(', ')}`);
  const stray = module.refuses?.find((field) => instrument[field] !== undefined);
  if (stray) throw refuse(stray, `does not apply to a ${kind}`);
  const circular = (['pricedAs', 'underlying'] as const).find((field) => instrument[field] === security);
  if (circular) throw refuse(circular, 'names the security itself');
  if (pricedAs && module.pricedOff?.(instrument, {}) !== pricedAs)
    throw refuse('pricedAs', `does not apply to a ${kind}`);
  if (!module.interestCode && instrument.interestRate) throw refuse('interestRate', `does not apply to a ${kind}`);
  if (lockedUntil && module.direction !== 'long') throw refuse('lockedUntil', `does not apply to a ${kind}`);
  const fault = module.faultIn?.(instrument);
  if (fault) throw refuse(fault.field, fault.reason);
}
