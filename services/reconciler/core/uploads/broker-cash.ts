import type { StatedMovement } from '../../../../contracts/files/statements';
import { brokerNote } from '../../../../contracts/wording/broker-notes';
import { abs, type Decimal, decimal, format, money } from '../../../../shared/accounting/decimal/decimal';
import { Catalogue } from '../../../../shared/accounting/instruments/catalogue';
import { taxRateOf } from '../../../../shared/accounting/instruments/kinds/withholding';
import { refOf } from '../../engine/tables/stated-records';
import { type Repo, repoEndings, repoOpenedBy } from './broker-repos';
import type { Draft, Planning } from './planning';

type Row = Pick<StatedMovement, 'date' | 'ref' | 'row' | 'narrative'>;
type Purpose = NonNullable<StatedMovement['purpose']>;

const LONGEST_WORDS = 200;

export const rowsOf = (list: readonly { row: number }[]): string =>
  `${list
    .slice(0, 10)
    .map(({ row }) => row)
    .join(', ')}${list.length > 10 ? ' …' : ''}`;

/** Books the cash of a broker's statement in one account, each row as what it is. */
export class BrokerCash {
  private readonly unexplained: Row[] = [];
  private readonly notOwed: Row[] = [];
  private readonly reposOfDay = new Map<string, number>();

  constructor(
    private readonly plan: Planning,
    private readonly account: string,
    private readonly origin: string,
  ) {}

  /** `part` tells a row's events apart, where it has several of one type. */
  private draft(row: Row, event: Draft['event'], part = ''): void {
    const place = 'ref' in event ? `${refOf(row, this.origin)}${part}` : undefined;
    this.plan.drafts.push({ scope: `cash ${this.account}`, place, event });
  }

  /** With `watched`, the book flags the cash if it goes to suspense or was not owed. */
  move(row: Row, amount: Decimal, purpose: Purpose, { part = '', watched = false } = {}): void {
    if (amount === 0n) return;
    if (purpose === 'unclassified') this.unexplained.push(row);
    const words = (row.narrative ?? `row ${row.row}`).slice(0, LONGEST_WORDS);
    const statedAs = watched || purpose === 'unclassified' ? words : undefined;
    const fields = { date: row.date, ref: row.ref ?? '', account: this.account, amount: money(amount) };
    this.draft(
      row,
      purpose === 'settlement'
        ? { type: 'settlement.completed', ...fields, statedAs }
        : { type: 'cash.moved', ...fields, purpose, statedAs },
      part,
    );
  }

  bookAll(movements: readonly StatedMovement[]): void {
    const endings = repoEndings(movements);
    const ended = new Map<StatedMovement, Repo>();
    const opened = new Set<StatedMovement>();
    for (const row of movements) {
      const back = endings.get(row);
      const repo = repoOpenedBy(row, back, this.plan.rules.calendar);
      if (!repo) continue;
      this.open(row, repo);
      opened.add(row);
      if (back) ended.set(back, repo);
    }
    const paired = new Set(endings.values());
    for (const row of movements.filter((each) => !opened.has(each))) {
      const { nature, purpose = 'unclassified' } = row;
      const amount = decimal(row.amount);
      if (nature?.endsWith('-back') && (ended.has(row) || !paired.has(row))) this.end(row, ended.get(row));
      else if (nature === 'dividend-tax' || nature === 'interest-tax') this.tax(row);
      else if (purpose === 'dividend' || purpose === 'coupon') {
        if (!this.book?.dues.some(({ kind, settleDate }) => kind === purpose && settleDate)) this.notOwed.push(row);
        this.move(row, amount, purpose, { watched: true });
      } else this.move(row, amount, purpose);
    }
    if (this.unexplained.length > 0) this.plan.notes.push(brokerNote('unclassified', rowsOf(this.unexplained)));
    if (this.notOwed.length > 0) this.plan.notes.push(brokerNote('cash-not-owed', rowsOf(this.notOwed)));
  }

  private get book() {
    return this.plan.options.book && this.plan.states[this.plan.options.book];
  }

  /** Each repo is an instrument of its own, so the book accrues its interest and makes it due at maturity. */
  private open(row: StatedMovement, { principal, maturity, rate }: Repo): void {
    const { date, ref = '' } = row;
    const lends = row.nature === 'lending';
    const name =
      `${row.security ?? (lends ? 'reverse-repo' : 'repo')}-${date.replaceAll('-', '')}-${this.account}`.slice(0, 190);
    const nth = (this.reposOfDay.get(name) ?? 0) + 1;
    this.reposOfDay.set(name, nth);
    const security = `${name}-${nth}`;
    const cash = decimal(row.amount);
    this.draft(row, {
      type: 'instrument.defined',
      date,
      security,
      kind: lends ? 'reverse-repo' : 'repo',
      currency: this.plan.currencyOf(this.account),
      interestRate: format(rate),
      dayCount: 'ACT/365',
      interestFrom: date,
      maturity,
      taxRate: '0',
    });
    const fees = lends ? -cash - principal : principal - cash;
    this.draft(row, {
      type: 'trade.executed',
      date,
      ref,
      security,
      side: lends ? 'buy' : 'sell',
      quantity: format(principal),
      price: '1',
      fees: money(fees),
      settleDate: date,
    });
    this.move(row, cash, 'settlement');
  }

  /** Whatever the broker pays beyond the interest that the book accrued is a gain of the day. */
  private end(row: StatedMovement, repo: Repo | undefined): void {
    const cash = decimal(row.amount);
    this.move(row, cash, 'settlement', { part: ' back', watched: true });
    if (!repo) {
      const held = this.book?.positions.some(({ kind }) => kind === (cash > 0n ? 'reverse-repo' : 'repo'));
      if (!held) this.notOwed.push(row);
      return;
    }
    const short = (repo.principal + repo.interest - abs(cash)) * (cash > 0n ? 1n : -1n);
    if (short !== 0n) this.charge(row, short, { kind: 'write-off', name: 'repo interest', due: 'settlement' });
  }

  /** Tax that the terms withhold is out of the income already, so its payment only takes back what was overpaid. */
  private tax(row: StatedMovement): void {
    const cash = decimal(row.amount);
    const income = row.nature === 'dividend-tax' ? 'dividend' : 'interest';
    const catalogue = new Catalogue(this.book ?? { closes: [] }, this.plan.rules.terms.on(row.date));
    const withheld = decimal(taxRateOf(catalogue.subject(row.security ?? ''), income)) > 0n;
    if (withheld && (income === 'dividend' || row.security)) {
      this.move(row, cash, income === 'dividend' ? 'dividend' : 'coupon', { watched: true });
      return;
    }
    this.charge(row, -cash, { kind: 'tax', name: `tax on ${income === 'dividend' ? 'dividends' : 'interest'}` });
    this.move(row, cash, 'tax');
  }

  private charge(
    row: Row,
    amount: Decimal,
    what: { kind: 'tax' | 'write-off'; name: string; due?: 'settlement' },
  ): void {
    const currency = this.plan.currencyOf(this.account);
    this.draft(row, {
      type: 'expense.accrued',
      date: row.date,
      ref: row.ref ?? '',
      ...what,
      amount: money(amount),
      currency,
    });
  }
}
