import type { PublishedFigure } from '../../../../../contracts/files/published-figures';
import type { StatedFigure } from '../../../../../contracts/files/statements';
import { type BothSides, bothSides, SIDES } from '../../../../../contracts/primitives';
import type { NotChecked } from '../../../../../contracts/reports/report';
import { explainUncheckedFigures, shownFigure } from '../../../../../contracts/wording/stated-figures';
import { type Decimal, decimal, ONE, round } from '../../../../../shared/accounting/decimal/decimal';
import { append, groupBy } from '../../../../../shared/base/collections';

/** A figure that both sides state, at values that do not agree. */
export interface FigurePair extends BothSides<string> {
  figure: PublishedFigure;
  class?: string | undefined;
}

/** Each accounting system has its own period for these, or its own list of what counts. */
const SYSTEM_DEFINED: readonly PublishedFigure[] = [
  'openingNav',
  'periodGrowth',
  'realisedIncome',
  'availableCash',
  'cashRatio',
];

const placesOf = (text: string): number => text.split('.')[1]?.length ?? 0;
const coarser = ({ manager, custodian }: BothSides<string>): number => Math.min(placesOf(manager), placesOf(custodian));

/** What one in the last decimal of the coarser value is worth. */
export const stepOf = (values: BothSides<string>): Decimal => ONE / 10n ** BigInt(coarser(values));

/** Values with different decimals agree if the finer rounds to the coarser. */
export const agree = (values: BothSides<string>): boolean =>
  round(decimal(values.manager), coarser(values)) === round(decimal(values.custodian), coarser(values));

/** Pairs the figures by meaning and class, and those that are not understood by label. */
export function pairFigures(stated: BothSides<readonly StatedFigure[]>, sameSystem: boolean) {
  const keyOf = ({ figure, class: id = '', label }: StatedFigure) =>
    figure === 'other' ? `${figure}\n${label.replace(/[\s:：]/g, '')}` : `${figure}\n${id}`;
  const groups = bothSides((side) => groupBy(stated[side], keyOf));
  const differing: FigurePair[] = [];
  const skipped = new Map<NonNullable<NotChecked['figures']>['why'], string[]>();
  for (const key of new Set(SIDES.flatMap((side) => [...groups[side].keys()]))) {
    const rows = bothSides((side) => groups[side].get(key) ?? []);
    for (let at = 0; at < Math.max(rows.manager.length, rows.custodian.length); at++) {
      const [ours, theirs] = [rows.manager[at], rows.custodian[at]];
      if (!ours || !theirs) {
        append(skipped, ours ? 'only-manager' : 'only-custodian', (ours ?? theirs)?.label ?? '');
        continue;
      }
      const { figure, label } = ours;
      const values = { manager: ours.value, custodian: theirs.value };
      // A number cell drops its trailing zeros, so the decimals of a figure that is not understood say nothing.
      if (figure === 'other' ? decimal(ours.value) === decimal(theirs.value) : agree(values)) continue;
      const both = `${label} (${shownFigure(figure, ours.value)} / ${shownFigure(figure, theirs.value)})`;
      if (figure === 'other') append(skipped, 'not-understood', both);
      else if (!sameSystem && SYSTEM_DEFINED.includes(figure)) append(skipped, 'defined-differently', both);
      else differing.push({ figure, class: ours.class, ...values });
    }
  }
  const notChecked = [...skipped].map(([why, labels]): NotChecked => {
    const figures = { why, labels: [...new Set(labels)] };
    return { area: 'nav', reason: explainUncheckedFigures(figures, 'en'), figures };
  });
  return { differing, notChecked };
}
