import type { BookFlag } from '../../../../contracts/books/closed-day';
import type { UnitsRecord } from '../../../../contracts/books/records';
import { routineOf, type Terms } from '../../../../contracts/terms/terms';
import type { Calendar } from '../../calendar/calendar';
import { type Claim, isNetted } from '../dues';
import type { Entry } from '../ledger';
import { nettingPostings } from '../unit-entries';

/** Makes one net amount of the subscriptions and redemptions that have fallen due. */
export function netRegistrarCash(claims: readonly Claim[], date: string, closingEvent: string) {
  const entries = claims
    .filter((claim) => claim.kind === 'redemption' && isNetted(claim, date))
    .map(({ ref = '', amount, currency, settleDate }): Entry => {
      // Cash paid before the terms began to net has no date, and is still in the redemptions' account.
      const postings = nettingPostings(settleDate ? amount : -amount, currency);
      return { kind: 'netting', event: closingEvent, subject: ref, postings };
    });
  const netted = claims.map((claim) =>
    isNetted(claim, date) ? { ...claim, kind: 'registrar-net', ref: undefined } : claim,
  );
  return { claims: netted, entries };
}

/** Flags the confirmations that break the terms. They are still booked as the registrar sent them. */
export function* confirmationFlags(
  records: readonly UnitsRecord[],
  terms: Terms,
  calendar: Calendar,
): Generator<BookFlag> {
  for (const { ref: subject, date, kind, via, amount, dealDate, settleDate } of records) {
    if (via === 'reinvestment') {
      if (terms.distributions?.reinvestment === false)
        yield { code: 'reinvestment-not-allowed', subject, value: amount };
      continue;
    }
    const days = (via ? terms.registrar?.conversionDays : undefined) ?? terms.registrar?.[`${kind}Days`];
    if (days === undefined) continue;
    const dealt = dealDate ?? calendar.shift(date, -routineOf(terms).confirmationLagDays);
    const due = dealt && calendar.shift(dealt, days);
    if (due && due !== settleDate) yield { code: 'settle-date', subject, value: due };
  }
}
