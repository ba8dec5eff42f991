import { isBalanceSheet } from '../../../../../contracts/books/chart';
import type { FxQuote } from '../../../../../contracts/books/closed-day';
import { bothSides, otherSide, SIDES } from '../../../../../contracts/primitives';
import { ACCOUNT } from '../../../../../shared/accounting/chart/accounts';
import { type Decimal, decimal } from '../../../../../shared/accounting/decimal/decimal';
import { isHoldingAccount } from '../../../../../shared/accounting/instruments/modules';
import { currenciesUsed } from '../../../../../shared/accounting/ledger/closing/balance-flags';
import { journalOf } from '../../../../../shared/accounting/ledger/entries';
import { subAccountKey } from '../../../../../shared/accounting/ledger/ledger';
import { Rates } from '../../../../../shared/accounting/market/rates';
import { indexBy, sortedUnion } from '../../../../../shared/base/collections';
import type { DayContext } from '../context/day-context';
import type { Cause } from '../context/finding';
import { Influence, type InfluenceSource, type Move, type SourceIndex } from '../context/influence';

/**
 * Changes the custodian's exchange rates to the manager's, one differing quote at a time. Each step is a break, so that
 * a difference in value can be credited to the quote that made it.
 */
export class Currencies {
  readonly custodian: Rates;
  readonly manager: Rates;
  readonly steps: { cause: Cause; rates: Rates }[] = [];

  constructor(private readonly context: DayContext) {
    const { days } = context;
    const own = bothSides((side) => indexBy(days[side].state.rates ?? [], ({ currency }) => currency));
    // A book that has no rate for a currency holds nothing in it, so it takes the other book's.
    const quotes = bothSides((side) => new Map([...own[otherSide(side)], ...own[side]]));
    const shown = (quote?: FxQuote) => ({
      rate: quote?.perUsd ? null : (quote?.quote ?? null),
      perUsd: quote?.perUsd ? quote.quote : null,
    });
    const current = new Map(quotes.custodian);
    this.custodian = new Rates(current.values());

    for (const currency of sortedUnion(...SIDES.map((side) => currenciesUsed(days[side])))) {
      const { manager, custodian } = bothSides((side) => shown(quotes[side].get(currency)));
      const values = (['rate', 'perUsd'] as const).map((field) => ({
        field,
        manager: manager[field],
        custodian: custodian[field],
      }));
      const quote = quotes.manager.get(currency);
      if (!quote || values.every((value) => value.manager === value.custodian)) continue;
      const rates = new Rates(current.set(currency, quote).values());
      const influence = new Influence().move(this.incomeTranslatedAt(currency, rates));
      this.steps.push({ cause: { ...context.balanceFinding('fx-rate', currency, values, []), influence }, rates });
    }
    this.manager = this.steps.at(-1)?.rates ?? this.custodian;
  }

  get findings(): Cause[] {
    return this.steps.map(({ cause }) => cause);
  }

  /**
   * Turns each cause's foreign amounts into the fund's currency, so that together they make up each sub-account's
   * difference to the fen. Returns what none of them covers, by sub-account.
   */
  translate(sources: SourceIndex<InfluenceSource>): Map<string, Decimal> {
    const balances = bothSides((side) => {
      const { accounts } = this.context.days[side].state;
      return indexBy(
        accounts.filter(({ code, detail, currency }) => currency && !isHoldingAccount(code, detail)),
        subAccountKey,
      );
    });
    const uncovered = new Map<string, Decimal>();
    for (const key of sortedUnion(balances.manager.keys(), balances.custodian.keys(), sources.keys('foreign'))) {
      const [code = '', , currency] = key.split('\n');
      let local = decimal(balances.custodian.get(key)?.local ?? '0');
      let value = decimal(balances.custodian.get(key)?.balance ?? '0');
      const step = ({ influence }: InfluenceSource, rates: Rates) => {
        const next = rates.convert(local, currency);
        if (next !== value) influence.move([['account', code, next - value]]);
        value = next;
      };
      for (const { cause, rates } of this.steps) step(cause, rates);
      for (const source of sources.moving('foreign', key)) {
        local += source.influence.on('foreign').get(key) ?? 0n;
        step(source, this.manager);
      }
      uncovered.set(key, decimal(balances.manager.get(key)?.balance ?? '0') - value);
    }
    return uncovered;
  }

  /** The income and equity accounts of today's entries that were converted with the quote of this currency. */
  private incomeTranslatedAt(quoted: string, rates: Rates): Move[] {
    const lines = SIDES.flatMap((side) => journalOf(this.context.days[side])).flatMap((entry) => entry.lines);
    const translated = lines.filter(
      ({ code, currency }) => !isBalanceSheet(code) && currency && rates.legsOf(currency).includes(quoted),
    );
    return [ACCOUNT.exchangeGains, ...translated.map(({ code }) => code)].map((code) => ['touched', code, 0n]);
  }
}
