import { type BothSides, bothSides, SIDES } from '../../../../contracts/primitives';
import type { Area, EvidenceVerdict } from '../../../../contracts/reports/report';
import { type Decimal, format, money } from '../../../../shared/accounting/decimal/decimal';
import type { EvidenceOrigin } from '../day/context/evidence-carry';
import { tolerates } from '../matching/tolerance';
import type { EvidenceFindings } from './evidence-findings';

/** A third party's figure for a cash balance or a holding, beside each book's. */
export interface StatedBalance {
  area: Area;
  key: string;
  field: 'balance' | 'quantity';
  stated: Decimal;
  /** Undefined where a book cannot show the figure. */
  booked: BothSides<Decimal | undefined>;
  origin: EvidenceOrigin;
  causedBy?: string[];
}

export const anchorOf = (source: string, area: Area, key: string) => `balance\n${source}\n${area}\n${key}`;

/**
 * If a book differs from the stated figure, adds a verdict to the break between the books, or raises a break against
 * both where there is none.
 */
export function checkBalance(
  findings: EvidenceFindings,
  { area, key, field, stated, booked, origin, causedBy = [] }: StatedBalance,
): void {
  const anchor = anchorOf(origin.source, area, key);
  findings.againstBoth.delete(anchor);
  const spell = field === 'balance' ? money : (value: Decimal) => format(value);
  const tolerance = field === 'balance' ? findings.context.terms.tolerances?.['cash-balance'] : undefined;
  const shown = SIDES.flatMap((side) => (booked[side] === undefined ? [] : { side, value: booked[side] }));
  const right = shown.filter(({ value }) => tolerates(tolerance, value, stated));
  if (right.length === shown.length) return;
  const verdict: EvidenceVerdict = {
    ...origin,
    supports: right[0]?.side ?? 'neither',
    stated: [{ field, value: spell(stated) }],
  };
  const bookBreak = findings.breakOn(area, key);
  if (bookBreak?.differences.some((difference) => difference.field === field)) findings.addVerdict(bookBreak, verdict);
  else {
    const values = bothSides((side) => (booked[side] === undefined ? null : spell(booked[side])));
    findings.raise(anchor, { area, key, causedBy, differences: [{ field, ...values }], evidence: [verdict] });
  }
}
