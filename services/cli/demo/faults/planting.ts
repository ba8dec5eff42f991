import type { BookEvent } from '../../../../contracts/events/events';
import { type BothSides, bothSides, SIDES, type Side } from '../../../../contracts/primitives';
import type { Area } from '../../../../contracts/reports/report';
import { decimal } from '../../../../shared/accounting/decimal/decimal';
import { CORRECTION_PREFIX } from '../../../../shared/accounting/feed/over-count';
import { append, must } from '../../../../shared/base/collections';
import { basisPoints, lotsFor } from '../model/amounts';
import type { BusinessDay, EventPair } from '../model/business-day';
import type { Random } from '../model/random';
import { recordOrder } from '../plain/trading';
import { type FaultKind, MISPLACED_POINT } from './fault-kinds';

/** A fault, and the one root cause that the reconciler should report for it on `date`. */
export interface Planted {
  kind: string;
  /** The book that is wrong. */
  side: Side;
  date: string;
  area: Area;
  key: string;
  managerRefs: string[];
  custodianRefs: string[];
}

interface Site {
  day: BusinessDay;
  pair: EventPair;
}

const refsOf = (events: readonly BookEvent[]): string[] =>
  events.flatMap((event) => ('ref' in event ? (event.ref ?? []) : []));

/** The key of a record that is about no security or currency. */
function keyIn(event: BookEvent): string | undefined {
  if ('pocket' in event) return event.pocket;
  if ('account' in event) return event.account;
  if ('class' in event) return event.class;
  return event.type === 'expense.accrued' ? event.name : undefined;
}

/** Plants faults in one fund's days, in place. They are kept apart, so that none merges with another or hides it. */
export class Faults {
  readonly planted: Planted[] = [];
  readonly corrections: BothSides<BookEvent[]> = bothSides(() => []);
  private readonly sites = new Map<string, Site[]>();
  private readonly mistraded = new Set<string>();
  /** The securities and currencies whose price, reference data or action is wrong. */
  private readonly misvalued = new Set<string>();
  private readonly corrupted = new Set<EventPair>();
  private readonly corruptedOrders = new Set<string>();

  constructor(
    private readonly days: readonly BusinessDay[],
    private readonly kinds: readonly FaultKind[],
    private readonly random: Random,
  ) {
    for (const day of days) {
      for (const pair of day.pairs) {
        const { manager, custodian } = pair;
        if (custodian.length > 1 || refsOf(manager)[0] !== refsOf(custodian)[0]) continue;
        append(this.sites, must(manager[0], 'an event').type, { day, pair });
      }
    }
  }

  /** Goes round the kinds until `count` are planted or no site is left. */
  plant(count: number, size: 'small' | 'any'): void {
    let kinds = this.kinds.filter(({ small }) => small || size === 'any');
    const goal = this.planted.length + count;
    const first = size === 'any' ? this.random.between(0, kinds.length - 1) : 0;
    for (let turn = first; this.planted.length < goal && kinds.length > 0; turn++) {
      const kind = must(kinds[turn % kinds.length], 'a kind of fault');
      if (!this.plantOne(kind)) kinds = kinds.filter((other) => other !== kind);
    }
  }

  /** Adds a purchase to the last day, which the custodian books at ten times its price: 0.18% of the fund too much. */
  plantLarge(): void {
    const day = must(this.days.at(-1), 'a day');
    const { security, price: close } = this.random.pick(day.before.closes);
    const price = decimal(close);
    const shares = 100 * lotsFor(basisPoints(decimal(day.before.netAssets), 2), price);
    const pair = recordOrder(day, { security, side: 'buy', fills: [{ shares, price }] }, true);
    this.corrupt(
      MISPLACED_POINT,
      { day, pair },
      'custodian',
      must(this.claim(MISPLACED_POINT, { day, pair }), 'a key'),
    );
  }

  private plantOne(kind: FaultKind): boolean {
    const sites = this.sitesFor(kind);
    for (let site = this.random.draw(sites); site; site = this.random.draw(sites)) {
      const key = this.corrupted.has(site.pair) ? undefined : this.claim(kind, site);
      if (key === undefined) continue;
      this.corrupt(kind, site, this.random.oneIn(4) ? 'manager' : 'custodian', key);
      return true;
    }
    return false;
  }

  /** The places where a fault can go. Kinds that fit every event of a type share one list; the others each get one. */
  private sitesFor({ kind, on, fits, keys }: FaultKind): Site[] {
    const all = this.sites.get(on) ?? [];
    if (!fits && !keys) return all;
    const own =
      this.sites.get(kind) ??
      all.filter(({ day, pair }) => {
        const [event] = pair.manager;
        return event && !this.corrupted.has(pair) && (fits ? fits(event, day) : keys?.(event, day).length);
      });
    this.sites.set(kind, own);
    return own;
  }

  /** The key of the break that a fault here would open, unless it would run into another fault. */
  private claim({ keys }: FaultKind, { day, pair }: Site): string | undefined {
    const event = must(pair.manager[0], 'an event');
    if (event.type === 'trade.executed') {
      const { security, side } = event;
      const place = `${day.date} ${security} ${side}`;
      if (this.misvalued.has(security) || this.corruptedOrders.has(place)) return undefined;
      this.corruptedOrders.add(place);
      this.mistraded.add(security);
      return security;
    }
    // A fault in an income payment would merge with one in the paying security, so that security gets no other fault.
    const isIncome = event.type === 'cash.moved' && (event.purpose === 'coupon' || event.purpose === 'dividend');
    if (isIncome && !this.reserve(this.payersOn(day.date))) return undefined;
    const own = keyIn(event);
    if (own !== undefined) return own;
    const key = 'security' in event ? event.security : this.random.pick(keys?.(event, day) ?? []);
    return this.reserve([key]) ? key : undefined;
  }

  private reserve(keys: readonly string[]): boolean {
    if (keys.some((key) => this.misvalued.has(key) || this.mistraded.has(key))) return false;
    for (const key of keys) this.misvalued.add(key);
    return true;
  }

  private payersOn(date: string): string[] {
    const entitlements = this.days.flatMap(({ closed }) => closed?.entitlements ?? []);
    return entitlements.flatMap(({ security, amounts }) =>
      amounts.some(({ payDate }) => payDate === date) ? security : [],
    );
  }

  private corrupt({ kind, area, corrupt }: FaultKind, { day, pair }: Site, side: Side, key: string): void {
    const truth = must(pair[side][0], 'an event');
    this.corrupted.add(pair);
    const [wrong, extra] = corrupt(truth, day, key);
    pair[side] = [wrong, extra].filter((event) => event !== undefined);
    let correction = { ...truth, id: CORRECTION_PREFIX + truth.id };
    if (extra) correction = day.event(side, { type: 'event.cancelled', target: extra.id });
    else if (wrong) correction = { ...truth, id: `${truth.id}-corrected`, replaces: truth.id };
    this.corrections[side].push(correction);
    const [managerRefs = [], custodianRefs = []] = SIDES.map((each) =>
      refsOf(pair[each].slice(extra ? 1 : 0).filter(({ date }) => date === day.date)),
    );
    // Where the sides name different accounts or classes, the break is under the manager's.
    const shown = keyIn(pair.manager[0] ?? truth) ?? key;
    this.planted.push({ kind, side, date: day.date, area, key: shown, managerRefs, custodianRefs });
  }
}
