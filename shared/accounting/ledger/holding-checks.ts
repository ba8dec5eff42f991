import type { BookFlag, Position } from '../../../contracts/books/closed-day';
import type { ActionRecord, TradeRecord } from '../../../contracts/books/records';
import { quoted } from '../../base/input-error';
import { Unbookable } from '../events/unbookable';
import { draftOf } from '../instruments/drafts';
import { actionsOn } from '../instruments/entitlements';
import type { Flow, Span, Subject } from '../instruments/kinds/module';
import { atPrice } from '../instruments/kinds/module';
import { moduleOf } from '../instruments/modules';
import type { Market } from '../market/market';

/** Whether reference data that comes later than a draft values the holding as the draft did, at quantity × price. */
export const takesOverDraft = ({ event, module, instrument, currency }: Subject, held: Position): boolean =>
  event !== undefined &&
  draftOf(held) !== undefined &&
  module.value === atPrice &&
  !module.offset &&
  !instrument.multiplier &&
  !currency;

/** Throws if a price or a trade has come for a draft whose value is not quantity × price in the fund's currency. */
export function checkDraftPrice(
  { instrument, close, terms }: Subject,
  position: Position,
  traded: boolean,
  span: Span,
) {
  const { scaled, currency } = draftOf(position) ?? {};
  const unsure = scaled || (currency && terms.valuation?.referenceData === 'required');
  if (!unsure || !(traded || (close && close.date > span.after))) return;
  throw new Unbookable(
    'reference-data',
    `${quoted(instrument.security)} is known only from a valuation table, and its currency or contract size is needed to use ` +
      `a new price or trade; send its instrument.defined, dated by its first use, or the day's table`,
  );
}

/** Throws if valuing the security would take a guess. `held` is its position at the last close. */
export function checkBookable(
  subject: Subject,
  { catalogue }: Market,
  held?: Position,
  drafted = !!held?.inTable,
): void {
  const { instrument, module, currency, event, terms } = subject;
  const refuse = (reason: string) => new Unbookable('reference-data', `${quoted(instrument.security)} ${reason}`);
  if (event === undefined && !drafted && terms.valuation?.referenceData === 'required') {
    throw refuse('has no reference data, which the terms require; send its instrument.defined, dated by its first use');
  }
  const before = moduleOf(held?.kind);
  const moves = before.code !== module.code || before.prefix !== module.prefix || held?.local?.currency !== currency;
  if (held && moves && !takesOverDraft(subject, held)) {
    const kind = held.kind ?? (held.inTable ? 'draft from a valuation table' : 'share');
    throw refuse(
      `is held as a ${kind} in ${held.local?.currency ?? terms.currency}, but event ${quoted(event)} ` +
        `makes it a ${instrument.kind} in ${instrument.currency}; date that event by its first use, or replace the earlier one`,
    );
  }
  const other = module.pricedOff?.(instrument, terms);
  const listed = other === undefined ? instrument : catalogue.subject(other).instrument;
  if (listed.currency !== instrument.currency) {
    throw refuse(`is in ${instrument.currency}, but is priced as ${quoted(other)}, which is in ${listed.currency}`);
  }
}

/** Without their subscription price and last day, rights would pass for shares that cost nothing. */
export function checkRights({ instrument, event }: Subject, flow: Flow): void {
  if (event !== undefined) return;
  const rights = `${quoted(instrument.security)}, the rights that event ${quoted(flow.event)} gives,`;
  throw new Unbookable(
    'reference-data',
    `${rights} has no reference data; send its instrument.defined, by the ex-date`,
  );
}

export function* tradeFlags({ instrument }: Subject, trades: readonly TradeRecord[]): Generator<BookFlag> {
  const { security: subject, lockedUntil, maturity } = instrument;
  if (lockedUntil && trades.some(({ side, date }) => side === 'sell' && date <= lockedUntil)) {
    yield { code: 'locked-sale', subject, value: lockedUntil };
  }
  if (maturity && trades.some(({ date }) => date > maturity)) yield { code: 'past-maturity', subject, value: maturity };
}

interface CheckedDay {
  span: Span;
  market: Market;
  actions: readonly ActionRecord[];
}

/** What is doubtful about a holding at the close. Throws where an old price would certainly be wrong. */
export function holdingFlags(
  subject: Subject,
  position: Position | undefined,
  flows: readonly Flow[],
  { span, market, actions }: CheckedDay,
): BookFlag[] {
  const { instrument, module, close } = subject;
  const { security, maturity = '' } = instrument;
  const needs = (what: string) => new Unbookable('price', `${quoted(security)} ${what}; send it in prices.published`);
  const matured = flows.some(({ kind }) => kind === 'maturity');
  if (
    matured &&
    module.needsFinalPrice?.(instrument) &&
    !(close && (close.date > span.after || close.date >= maturity))
  ) {
    throw needs(`ends on ${maturity}, and is settled at a final price that has not come`);
  }
  if (!position) return [];
  const expected = module.expects?.(instrument);
  // A price from before a cash dividend is only flagged as stale. Where old prices raise no flag, the book must stop.
  const alters = ({ kind }: ActionRecord) => kind !== 'cash-dividend' || expected === 'old-price';
  const diluted = flows
    .flatMap(({ kind }) => actionsOn(subject, actions).filter((action) => action.kind === kind))
    .find((action) => alters(action) && close && close.date < action.date);
  if (diluted) {
    const price = close?.source === 'agreed' ? 'a new agreed price' : 'a price';
    throw needs(`goes ex on ${diluted.date} (event ${quoted(diluted.event)}), and needs ${price} from then on`);
  }

  const flags: BookFlag[] = [];
  const flag = (code: BookFlag['code'], value: string) => flags.push({ code, subject: security, value });
  const short = position.quantity.startsWith('-');
  const { direction } = moduleOf(position.kind ?? position.inTable?.kind);
  if (short && direction === 'long') flag('oversale', position.quantity);
  if (!short && direction === 'short') flag('wrong-way', position.quantity);
  if (!close) {
    if (expected !== 'no-price') flag('missing-price', position.cost);
  } else if (close.source === 'agreed') flag('agreed-price', close.event);
  else if (close.date < market.pricedOn) {
    if (expected !== 'old-price') flag('stale-price', close.date);
  } else if (close.price === '0.00') flag('zero-price', close.event);
  return flags;
}
