import type { BookFlag, BookState, Close, ClosedDay, Position } from '../../../../contracts/books/closed-day';
import { noRecords } from '../../../../contracts/books/records';
import type { Balances, BookEvent } from '../../../../contracts/events/events';
import { methodOf } from '../../../../contracts/terms/terms';
import { groupBy, must, orderBy } from '../../../base/collections';
import { quoted } from '../../../base/input-error';
import { addDays } from '../../calendar/date';
import { ACCOUNT, cashCode, cashCurrency, FUTURES_OFFSET, foreign } from '../../chart/accounts';
import { type Decimal, decimal, money, multiply, respell, sum } from '../../decimal/decimal';
import { tableOf } from '../../events/check-table';
import { duesAtTakeOn, owedAtTakeOn, takeOnValue } from '../../events/take-on';
import { Unbookable } from '../../events/unbookable';
import type { Catalogue } from '../../instruments/catalogue';
import { carryingValue, moduleOf, subAccount } from '../../instruments/modules';
import { type Market, marketOn, type StatedPrices } from '../../market/market';
import type { Rates } from '../../market/rates';
import type { Rules } from '../../terms/rules';
import { cashBalances } from '../cash';
import { apportion, classValues, unrealisedIn } from '../classes';
import { checkBookable } from '../holding-checks';
import { credit, debit, type Entry, journalEntry, Ledger, type Posting, subAccountKey } from '../ledger';
import { holdingOf, positionOf, worthOf } from '../position';
import { describedAs, movedPostings, withCashOf } from '../table-accounts';
import { asStated } from './as-stated';
import { describedBy } from './described';
import { fromTable } from './from-table';
import { grossPostings } from './table-gross';
import { tableRates } from './table-rates';

/** An item whose stated value in the fund's currency is not what the book makes of it. */
interface Mismatch {
  name: string;
  stated: Decimal;
  booked: Decimal;
  /** Set if the mismatch stops even a valuation table, whose other mismatches are only flagged. */
  fatal?: boolean;
}

/** The book at take-on. `earlier` holds the reference data, rates and prices published up to then. */
export const openBook = (sent: Balances, earlier: readonly BookEvent[], flags: BookFlag[], rules: Rules): ClosedDay =>
  asStated(bookBalances(sent, earlier, flags, rules), rules.terms.on(sent.date));

/** Books a take-on's or a valuation table's balances. `published` is what has come since `previous`, if there is one. */
export function bookBalances(
  given: Balances,
  published: readonly BookEvent[],
  flags: BookFlag[],
  rules: Rules,
  previous?: BookState,
): ClosedDay {
  const { id, fund, date } = given;
  const table = tableOf(given);
  const sent = table ? describedBy(table, given, rules.terms.on(date).currency) : given;
  const terms = withCashOf(rules.terms.on(date), sent.cash);
  const before = previous ?? { closes: [] };
  const implied = table ? tableRates(table, sent, marketOn(date, before, published, rules)) : [];
  const earlier = [...published, ...implied];
  const event = sent.asTable ? fromTable(sent, marketOn(date, before, earlier, rules), rules, previous) : sent;
  const market = marketOn(date, before, earlier, rules, (known) => statedCloses(event, known));
  const { rates } = market;
  const mismatches: Mismatch[] = [];
  const item = (name: string, posting: Posting, stated: Decimal): Posting => {
    const booked = rates.convert(posting.amount, posting.currency);
    if (booked !== stated) mismatches.push({ name, stated, booked });
    return { ...posting, amount: stated, local: posting.amount };
  };

  const described = new Map(sent.positions.map(({ security, inTable }) => [security, inTable]));
  const positions = event.positions.map((stated) => {
    const inTable = described.get(stated.security);
    const position = openPosition({ ...stated, inTable }, market, date, mismatches);
    return inTable ? { ...position, inTable } : position;
  });
  const capitalOf = (name: string, units: string) =>
    multiply(decimal(units), decimal(terms.classes.find((entry) => entry.id === name)?.par ?? '1'));
  const postings = [
    ...event.cash.map(({ account, balance, value = balance }) =>
      item(
        account,
        debit(cashCode(account, terms), decimal(balance), account, cashCurrency(account, terms)),
        decimal(value),
      ),
    ),
    ...summed([...holdingPostings(positions, rates), ...movedPostings(positions)]),
    ...owedAtTakeOn(event).map(({ account, amount, value, detail, currency }) =>
      item(account, debit(account, amount, detail, foreign(currency, terms)), value),
    ),
    ...event.classes.flatMap((value) => [
      credit(ACCOUNT.capital, capitalOf(value.class, value.units), value.class),
      credit(ACCOUNT.undistributedProfit, decimal(value.netAssets) - capitalOf(value.class, value.units), value.class),
    ]),
  ];
  if (mismatches.some(({ fatal }) => fatal || (event.type === 'fund.opened' && !table)))
    throw unbalanced(event, mismatches);
  const entry: Entry = { kind: 'take-on', event: id, subject: fund, postings };
  const ledger = new Ledger();
  ledger.post(entry);
  const gross = grossPostings(event, { accounts: ledger.balances(), positions });
  ledger.post({ ...entry, postings: gross });
  postings.push(...gross);
  const accounts = ledger.balances();

  const stated = terms.classes.map(({ id: name }) => ({
    name,
    ...event.classes.find((value) => value.class === name),
  }));
  const gains = apportion(
    unrealisedIn(positions),
    stated.map(({ netAssets = '0' }) => decimal(netAssets)),
  );
  const shares = stated.map(({ name, netAssets = '0', units = '0', unrealised, distributed }, index) => ({
    id: name,
    netAssets: decimal(netAssets),
    units: decimal(units),
    unrealised: unrealised === undefined ? (gains[index] ?? 0n) : decimal(unrealised),
    distributed: decimal(distributed ?? previous?.classes.find((value) => value.class === name)?.distributed ?? '0'),
  }));
  return {
    fund,
    date,
    termsDigest: rules.terms.digestOn(date),
    method: methodOf(terms),
    ...(table && { table }),
    state: {
      date,
      netAssets: money(ledger.netAssets),
      classes: classValues(shares, terms, rates),
      cash: describedAs(cashBalances(accounts), sent.cash),
      positions: positions.sort(orderBy(({ security }) => security)),
      ...market.carried(positions),
      accounts,
      dues: duesAtTakeOn(event, addDays(date, 1), terms, table !== undefined),
    },
    records: noRecords(),
    closingEntries: [journalEntry(entry)],
    flags: [
      ...flags,
      ...mismatches.map(
        ({ name, booked }): BookFlag => ({ code: 'stated-value', subject: name, value: money(booked) }),
      ),
    ],
  };
}

/**
 * The prices that the balances state. Locked-up or dual-listed shares also give their price to the listed share, if it
 * has none.
 */
function statedCloses({ id, date, positions }: Balances, catalogue: Catalogue): StatedPrices {
  const closes = new Map<string, Close | undefined>();
  for (const { security, quantity, cost, price, quote, inTable } of positions) {
    const { instrument, module, terms } = catalogue.subject(security);
    const close: Close = { security, price: respell(price, 2), date, event: id, market: false };
    if (quote && inTable?.scaled) close.quote = respell(quote, 2);
    if (module.atPar) close.source = 'technique';
    const atCost =
      module.expects?.(instrument) === 'no-price' && multiply(decimal(quantity), decimal(price)) === decimal(cost);
    closes.set(security, atCost ? undefined : close);
    const listed = instrument.underlying ? undefined : module.pricedOff?.(instrument, terms);
    if (listed === undefined || closes.has(listed)) continue;
    closes.set(listed, atCost ? undefined : { ...close, security: listed });
  }
  return closes;
}

function openPosition(
  stated: Balances['positions'][number],
  market: Market,
  date: string,
  mismatches: Mismatch[],
): Position {
  const subject = market.catalogue.subject(stated.security);
  checkBookable(subject, market, undefined, stated.inTable !== undefined);
  const holding = holdingOf(stated);
  const position = positionOf(subject, holding, subject.module.value(subject, holding, date), market.rates);
  const gap = takeOnValue(stated) - carryingValue(position);
  if (gap === 0n) return position;
  const booked = carryingValue(position);
  mismatches.push({ name: stated.security, stated: takeOnValue(stated), booked, fatal: subject.module.offset });
  return { ...position, marketValue: money(decimal(position.marketValue) + gap) };
}

/** One posting for each sub-account. */
function summed(postings: readonly Posting[]): Posting[] {
  return [...groupBy(postings, subAccountKey).values()].map((own) => ({
    ...must(own[0], 'a posting'),
    amount: sum(own, ({ amount }) => amount),
    local: sum(own, ({ local = 0n }) => local),
  }));
}

function holdingPostings(positions: readonly Position[], rates: Rates): Posting[] {
  return positions.flatMap((position) => {
    const module = moduleOf(position.kind);
    const currency = position.local?.currency;
    const line = (detail: string, amount: Decimal, local: Decimal) => ({
      ...debit(module.code, amount, detail, currency),
      local,
    });
    const [{ cost }, { marketValue, interest }] = [holdingOf(position), worthOf(position)];
    return [
      line(subAccount(module, 'cost'), decimal(position.cost), cost),
      line(subAccount(module, 'valuation'), decimal(position.marketValue) - decimal(position.cost), marketValue - cost),
      line(subAccount(module, 'interest'), decimal(position.interest ?? '0'), interest),
      ...(module.offset ? [line(FUTURES_OFFSET, -rates.convert(marketValue, currency), -marketValue)] : []),
    ];
  });
}

function unbalanced({ id }: Balances, mismatches: readonly Mismatch[]): Unbookable {
  const shown = mismatches
    .slice(0, 5)
    .map(({ name, stated, booked }) => `${quoted(name)} at ${money(stated)}, where the book has ${money(booked)}`);
  const gap = money(sum(mismatches, ({ stated, booked }) => stated - booked));
  return new Unbookable(
    'take-on',
    `event ${quoted(id)} is ${gap} from what its reference data and rates give: it counts ${shown.join('; ')}` +
      `${mismatches.length > 5 ? ' and more' : ''}. Replace it, with "value" on each such item`,
  );
}
