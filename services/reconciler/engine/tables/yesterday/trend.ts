import type { Trend } from '../../../../../contracts/reports/yesterday';
import { abs, type Decimal, decimal, format } from '../../../../../shared/accounting/decimal/decimal';
import type { KeptDifference } from '../../day/context/day-before';
import type { Finding } from '../../day/context/finding';

type Size = Pick<Trend, 'measure' | 'now'>;

const shown = (measure: Trend['measure'], value: Decimal): string =>
  format(value, measure === 'quantity' || measure === 'figure' ? 0 : 2);

/** How large a difference is, by a measure that prices do not move. A missed trade stays the same while its effect drifts. */
export function sizeOf({ differences, effect, ownGap }: Finding): Size {
  const gapIn = (...fields: string[]): Decimal => {
    const found = differences.find(({ field }) => fields.length === 0 || fields.includes(field));
    return decimal(found?.manager ?? '0') - decimal(found?.custodian ?? '0');
  };
  const sizes: [Trend['measure'], Decimal][] = [
    ['figure', ownGap ?? 0n],
    ['quantity', gapIn('quantity')],
    ['units', gapIn('units')],
    ['cost', gapIn('cost')],
    ['amount', effect || gapIn('balance', 'marketValue', 'netAssets')],
  ];
  const [measure, value] = sizes.find(([, size]) => size !== 0n) ?? ['figure', gapIn()];
  return { measure, now: shown(measure, value) };
}

/** Sets a difference against what it was on the day before, when it was `kept`. */
export function trendOf(size: Size, kept: KeptDifference | undefined, previousDate: string, date: string): Trend {
  if (!kept) return { status: 'new', previousDate, since: date, ...size };
  const common = { previousDate, since: kept.since, ...size };
  if (kept.measure !== size.measure) return { status: 'changed', ...common };
  const [before, now] = [decimal(kept.now), decimal(size.now)];
  if (before === now) return { status: 'unchanged', ...common, since: kept.steadySince, before: kept.now };
  if (before < 0n !== now < 0n) return { status: 'changed', ...common, before: kept.now };
  const status = abs(now) > abs(before) ? 'grown' : 'shrunk';
  return { status, ...common, before: kept.now, change: shown(size.measure, abs(now - before)) };
}
