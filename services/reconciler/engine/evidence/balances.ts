import type { TradeRecord } from '../../../../contracts/books/records';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { Area } from '../../../../contracts/reports/report';
import { type Decimal, decimal, format, money, sum } from '../../../../shared/accounting/decimal/decimal';
import { addTo, groupBy, indexBy, must, sortedUnion } from '../../../../shared/base/collections';
import { tolerates } from '../matching/tolerance';
import { coverageOf } from './coverage';
import type { Filed } from './facts';
import type { Hearing, Witness } from './verdicts';

interface Claim {
  area: Area;
  key: string;
  field: 'balance' | 'quantity';
  stated: Decimal;
  /** Undefined where a book cannot show the figure. */
  booked: BothSides<Decimal | undefined>;
  witness: Witness;
  causedBy?: string[];
}

const anchorOf = (source: string, area: Area, key: string) => `balance\n${source}\n${area}\n${key}`;

function hear(hearing: Hearing, { area, key, field, stated, booked, witness, causedBy = [] }: Claim): void {
  const anchor = anchorOf(witness.source, area, key);
  hearing.charges.delete(anchor);
  const spell = field === 'balance' ? money : (value: Decimal) => format(value);
  const tolerance = field === 'balance' ? hearing.context.terms.tolerances?.['cash-balance'] : undefined;
  const shown = SIDES.flatMap((side) => (booked[side] === undefined ? [] : { side, value: booked[side] }));
  const right = shown.filter(({ value }) => tolerates(tolerance, value, stated));
  if (right.length === shown.length) return;
  const testimony = {
    ...witness,
    supports: right[0]?.side ?? 'neither',
    stated: [{ field, value: spell(stated) }],
  } as const;
  const dispute = hearing.breakOn(area, key);
  const evidence = { ...testimony, stated: [...testimony.stated] };
  if (dispute?.differences.some((difference) => difference.field === field)) hearing.testify(dispute, evidence);
  else {
    const values = bothSides((side) => (booked[side] === undefined ? null : spell(booked[side])));
    hearing.charge(anchor, { area, key, causedBy, differences: [{ field, ...values }], evidence: [evidence] });
  }
}

/** Holds each statement to the one before it, and the day's closing balance to both books. */
export function hearCash(hearing: Hearing, facts: readonly Filed<'cash'>[]): [string, string][] {
  const closings = new Map(hearing.before.closings);
  const { date, days } = hearing.context;
  for (const account of new Set(facts.flatMap((fact) => (fact.opening ? fact.account : [])))) {
    hearing.charges.delete(`opening\n${account}`);
  }
  for (const { account, opening, closing, upload, source, date: stated } of facts) {
    const last = closings.get(account);
    if (source !== 'count' && closing !== undefined) closings.set(account, closing);
    if (last !== undefined && opening !== undefined && opening !== last) {
      hearing.charge(`opening\n${account}`, {
        area: 'cash-balance',
        key: account,
        differences: [],
        evidence: [
          {
            upload,
            source,
            supports: 'neither',
            stated: [
              { field: 'opening', value: opening },
              { field: 'lastClosing', value: last },
            ],
          },
        ],
      });
    }
    if (stated !== date || closing === undefined) continue;
    const booked = bothSides((side) => {
      const held = days[side].state.cash.find((item) => item.account === account);
      return held || !days[side].stated ? decimal(held?.balance ?? '0') : undefined;
    });
    const claim = { area: 'cash-balance', key: account, field: 'balance', stated: decimal(closing), booked } as const;
    hear(hearing, { ...claim, witness: { upload, source }, causedBy: movementCauses(hearing, claim) });
  }
  return [...closings];
}

function movementCauses(
  { charges }: Hearing,
  { key, stated, booked }: Pick<Claim, 'key' | 'stated' | 'booked'>,
): string[] {
  const movements = [...charges.values()]
    .map((charge) => charge.break)
    .filter((item) => item.area === 'cash-movement' && item.key === key);
  const gap = sum(movements, ({ differences, evidence }) => {
    const own = differences.find(({ field }) => field === 'amount');
    const theirs = evidence?.[0]?.stated.find(({ field }) => field === 'amount');
    return decimal(own?.manager ?? own?.custodian ?? '0') - decimal(theirs?.value ?? '0');
  });
  return SIDES.every((side) => booked[side] === stated + gap) ? movements.map(({ id }) => id) : [];
}

/** The statements of one source together list the fund's holdings. `unsettled` are the trades that they lack as yet. */
export function hearHoldings(
  hearing: Hearing,
  facts: readonly Filed<'holdings'>[],
  unsettled: BothSides<TradeRecord[]>,
): void {
  const { days } = hearing.context;
  for (const [source, lists] of groupBy(facts, (fact) => fact.source)) {
    const settled = lists.some((fact) => fact.settled);
    const named = new Set(
      lists.flatMap(({ positions }) => positions.flatMap(({ security, isin }) => [security, isin])),
    );
    const booked = bothSides((side) => {
      const { positions, instruments = [] } = days[side].state;
      const definitions = indexBy(instruments, ({ security }) => security);
      const covers = coverageOf(instruments.filter(({ security }) => named.has(security)).map(({ kind }) => kind));
      const held = new Map<string, Decimal>();
      // A depository knows locked shares by their listed code.
      const add = (security: string, quantity: Decimal) => {
        const { kind, pricedAs = security } = definitions.get(security) ?? {};
        if (covers(kind)) addTo(held, named.has(security) ? security : pricedAs, quantity);
      };
      for (const { security, quantity } of positions) add(security, decimal(quantity));
      // A table shows no trades, so the other book's are the best word on what has not settled.
      const trades = unsettled[days[side].stated ? (SIDES.find((each) => !days[each].stated) ?? side) : side];
      for (const trade of settled ? trades : [])
        add(trade.security, decimal(trade.quantity) * (trade.side === 'buy' ? -1n : 1n));
      return held;
    });
    const stated = new Map<string, Decimal>();
    const uploads = new Map<string, number>();
    for (const { positions, upload } of lists) {
      for (const { security, isin = '', quantity } of positions) {
        const name = SIDES.some((side) => booked[side].has(isin)) ? isin : security;
        addTo(stated, name, decimal(quantity));
        uploads.set(name, upload);
      }
    }
    const whole = lists.findLast(({ partial }) => !partial);
    const charged = [...hearing.charges.values()].flatMap(({ anchor, break: { key } }) =>
      anchor === anchorOf(source, 'position', key) ? key : [],
    );
    for (const key of sortedUnion(
      stated.keys(),
      ...(whole ? [booked.manager.keys(), booked.custodian.keys(), charged] : []),
    )) {
      hear(hearing, {
        area: 'position',
        key,
        field: 'quantity',
        stated: stated.get(key) ?? 0n,
        booked: bothSides((side) => booked[side].get(key) ?? 0n),
        witness: { source, upload: must(uploads.get(key) ?? whole?.upload, 'an upload') },
      });
    }
  }
}
