import type { ClosedDay } from '../../../../../../contracts/books/closed-day';
import type { Concern } from '../../../../../../contracts/duties/limit-concerns';
import type { ProposedTrade, WhatIf } from '../../../../../../contracts/duties/limit-results';
import {
  decimal,
  MAX_DECIMALS,
  money,
  multiply,
  withinShare,
} from '../../../../../../shared/accounting/decimal/decimal';
import { Catalogue } from '../../../../../../shared/accounting/instruments/catalogue';
import type { Subject } from '../../../../../../shared/accounting/instruments/kinds/module';
import { workingDayAfter } from '../../../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../../../shared/accounting/terms/rules';
import { indexBy } from '../../../../../../shared/base/collections';
import { concern } from './concerns';
import type { Trial } from './trial-events';

/**
 * The daily price limit of the main boards. The wording of the concerns repeats this figure, so change both together.
 */
const NEAR = decimal('0.1');
/** A close that is more working days old than this says little of today's price. */
const FRESH_DAYS = 5;

const isNear = (figure: bigint, to: bigint): boolean => withinShare(figure - to, NEAR, to);

/** The book itself refuses a wrong price for these: principal is dealt at par, and a forward for nothing. */
const hasFixedPrice = ({ module }: Subject): boolean => module.faultInPrice !== undefined;

function amountConcerns({ security, quantity, price, amount }: ProposedTrade, { instrument }: Subject): Concern[] {
  const size = multiply(decimal(quantity), decimal(instrument.multiplier ?? '1'), MAX_DECIMALS);
  const worth = multiply(size, decimal(price));
  return amount && !isNear(decimal(amount), worth) ? [concern('amount-differs', security, amount, money(worth))] : [];
}

function priceConcerns(trade: ProposedTrade, subject: Subject, trial: Trial, { calendar }: Rules): Concern[] {
  const { security, price } = trade;
  const { close, module, instrument, event } = subject;
  if (hasFixedPrice(subject)) return [];
  if (decimal(price) === 0n) return [concern('zero-price', security)];
  const expected = module.expects?.(instrument);
  if (!close) {
    // A missing close is only noted where it is expected, as when the request itself defines the security.
    const isNew = expected === 'no-price' || trial.instruments.some((each) => each.security === security);
    const missing = concern(event ? 'no-price' : 'unknown-security', security);
    return [isNew ? { ...missing, weight: 'note' } : missing];
  }
  const concerns: Concern[] = [];
  // A locked line or a right is valued off another security, and is not dealt at that one's price.
  if (close.security === security && !isNear(decimal(price), decimal(close.price)))
    concerns.push(concern('far-price', security, price, close.price));
  if (close.date < trial.state.date && close.source !== 'agreed') {
    const isStale = expected !== 'old-price' && workingDayAfter(calendar, close.date, FRESH_DAYS) < trial.state.date;
    concerns.push(concern(isStale ? 'stale-price' : 'old-price', security, close.date));
  }
  return concerns;
}

/** The price at which each trade's security was counted, and what is doubtful about it. */
export function pricesIn(trial: Trial, withTrades: ClosedDay, without: ClosedDay, rules: Rules) {
  const { state, date, trades } = trial;
  const instruments = [...(state.instruments ?? []), ...(withTrades.state.instruments ?? [])];
  const catalogue = new Catalogue({ instruments, closes: state.closes }, rules.terms.on(date));
  const quantitiesIn = (day: ClosedDay) => indexBy(day.state.positions, ({ security }) => security);
  const [before, after] = [quantitiesIn(without), quantitiesIn(withTrades)];
  const lastDealt = indexBy(trades, ({ security }) => security);
  return {
    trades: trades.map(({ security, side, quantity, price }): WhatIf['trades'][number] => {
      const { close, instrument, module } = catalogue.subject(security);
      const own = module.dealtAtStrike ? instrument.strike : lastDealt.get(security)?.price;
      const [held, heldAfter] = [before.get(security)?.quantity ?? '0', after.get(security)?.quantity ?? '0'];
      return {
        security,
        side,
        quantity,
        price,
        valuedAt: close?.price ?? own ?? price,
        closeOf: close?.date,
        held,
        heldAfter,
      };
    }),
    concerns: trades.flatMap((trade, place) => {
      const subject = catalogue.subject(trade.security);
      const concerns = [...priceConcerns(trade, subject, trial, rules), ...amountConcerns(trade, subject)];
      return concerns.map((each) => ({ ...each, trade: place }));
    }),
  };
}
