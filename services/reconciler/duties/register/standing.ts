import type { ClassUnits, RegisterDay, RegisterStatus, Snapshot } from '../../../../contracts/duties/register';
import { SIDES } from '../../../../contracts/primitives';
import { REGISTER_DEFAULTS } from '../../../../contracts/terms/register';
import { decimal, format, ONE, reachesShare } from '../../../../shared/accounting/decimal/decimal';
import { type Rules, termsAt } from '../../../../shared/accounting/terms/rules';
import { sha256 } from '../../../../shared/base/digest';
import { instant } from '../../../../shared/base/zone';
import type { RowOf } from '../../core/schema/tables';
import { dutiesOf, lateFrom } from './duties';
import type { RegisterSummary } from './packed-register';

export type DayRow = RowOf<'register_days'>;
export type SnapshotRow = RowOf<'registers'>;

const MILLION = 1_000_000n;

export const subjectOfRegister = (date: string): string => `register/${date}`;

export const pageOfRegister = (fund: string, date: string): string =>
  `funds/${encodeURIComponent(fund)}/registers/${date}`;

export const differs = (item: ClassUnits): boolean =>
  SIDES.some((side) => item[side] !== undefined && decimal(item[side]) !== decimal(item.register));

/** As they are stored. A waiver rests on this text, so the order of its keys is fixed. */
export const unitsText = (units: readonly ClassUnits[]): string =>
  JSON.stringify(units, ['class', 'register', 'manager', 'custodian']);

/** All that a waiver is given on. It lapses when any of this changes. */
export const basisOf = ({ noted, called, version, units }: DayRow): string =>
  sha256([noted, called, version, units].join());

/** Where a day's register stands, without its snapshot. */
export function standingOf(row: DayRow, rules: Rules, nowMs: number): RegisterDay {
  const { fund, date } = row;
  const required = dutiesOf(date, { noted: JSON.parse(row.noted), called: JSON.parse(row.called) }, rules);
  const units: ClassUnits[] = JSON.parse(row.units);
  let status: RegisterStatus;
  if (row.version === null) {
    const [first] = required;
    status = !first ? 'not-required' : nowMs >= lateFrom(first.dueDate, rules) ? 'overdue' : 'due';
  } else if (units.some(differs)) status = 'differs';
  else {
    // While it is watched, a book has changed since the check, or has yet to reach the day.
    const whole = !row.watch && units.every((item) => SIDES.every((side) => item[side] !== undefined));
    status = whole ? 'agreed' : 'not-checked';
  }
  return { fund, date, status: row.waived === basisOf(row) ? 'waived' : status, required, units };
}

/** Gives a holding's share of the fund. The share is cut off, so that one just under the threshold never reads as on it. */
export function weigher(total: string, rules: Rules, date: string) {
  const threshold = decimal(termsAt(rules, date).register?.largeHolder ?? REGISTER_DEFAULTS.largeHolder);
  return (units: string) => ({
    share: format(((decimal(units) * MILLION) / decimal(total)) * (ONE / MILLION), 6),
    large: reachesShare(decimal(units), threshold, decimal(total)),
  });
}

export function shownSnapshot(row: SnapshotRow, rules: Rules): Snapshot {
  const { largest, parts: _, ...summary }: RegisterSummary = JSON.parse(row.summary);
  const weigh = weigher(summary.units, rules, row.date);
  const largeHolders = largest.flatMap((units, index) => {
    const { share, large } = weigh(units);
    return large ? { rank: index + 1, units, share } : [];
  });
  return { version: row.version, sentBy: row.sent_by, sentAt: instant(row.sent_at), ...summary, largeHolders };
}
