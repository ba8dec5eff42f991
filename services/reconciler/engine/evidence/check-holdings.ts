import type { TradeRecord } from '../../../../contracts/books/records';
import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import { type Decimal, decimal } from '../../../../shared/accounting/decimal/decimal';
import { addTo, groupBy, indexBy, must, sortedUnion } from '../../../../shared/base/collections';
import { unitsOfFace } from '../tables/face-amounts';
import { anchorOf, checkBalance } from './check-balance';
import { coverageOf } from './coverage';
import type { EvidenceFindings } from './evidence-findings';
import type { UploadedFact } from './facts';

/**
 * Compares the books' holdings with each source's statements, taken together. A statement of settled holdings does not
 * show the `unsettled` trades yet, so those are taken out of the books first.
 */
export function checkHoldings(
  findings: EvidenceFindings,
  facts: readonly UploadedFact<'holdings'>[],
  unsettled: BothSides<TradeRecord[]>,
): void {
  const { days } = findings.context;
  const defined = indexBy(
    SIDES.flatMap((side) => days[side].state.instruments ?? []),
    ({ security }) => security,
  );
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
      // A book that a valuation table stands for has no trades, so the other book's unsettled trades are used.
      const trades = unsettled[days[side].stated ? (SIDES.find((each) => !days[each].stated) ?? side) : side];
      for (const trade of settled ? trades : [])
        add(trade.security, decimal(trade.quantity) * (trade.side === 'buy' ? -1n : 1n));
      return held;
    });
    const stated = new Map<string, Decimal>();
    const uploads = new Map<string, number>();
    for (const { positions, upload } of lists) {
      for (const { security, isin = '', quantity, face } of positions) {
        const name = SIDES.some((side) => booked[side].has(isin)) ? isin : security;
        addTo(stated, name, face ? unitsOfFace(decimal(quantity), defined.get(name)) : decimal(quantity));
        uploads.set(name, upload);
      }
    }
    const whole = lists.findLast(({ partial }) => !partial);
    const raised = [...findings.againstBoth.values()].flatMap(({ anchor, break: { key } }) =>
      anchor === anchorOf(source, 'position', key) ? key : [],
    );
    for (const key of sortedUnion(
      stated.keys(),
      ...(whole ? [booked.manager.keys(), booked.custodian.keys(), raised] : []),
    )) {
      checkBalance(findings, {
        area: 'position',
        key,
        field: 'quantity',
        stated: stated.get(key) ?? 0n,
        booked: bothSides((side) => booked[side].get(key) ?? 0n),
        origin: { source, upload: must(uploads.get(key) ?? whole?.upload, 'an upload') },
      });
    }
  }
}
