import { type BothSides, bothSides, SIDES } from '../../../../../contracts/primitives';
import type { ExpectedAccrual, Trend } from '../../../../../contracts/reports/yesterday';
import { explainExpected } from '../../../../../contracts/wording/yesterday';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import { indexBy } from '../../../../../shared/base/collections';
import type { AccrualBase, DayBefore, KeptDifference } from '../../day/context/day-before';
import type { DayContext } from '../../day/context/day-context';
import type { Finding } from '../../day/context/finding';
import { type SheetFinding, withRemark } from '../sheet-breaks/sheet-finding';
import { accountKey, balanceOf, withHistory } from './accrual-base';
import { type Accrual, namesOneSide, type Period } from './accrual-period';
import { expectedFee } from './expected-fee';
import { expectedInterest } from './expected-interest';
import { sizeOf, trendOf } from './trend';

const keyOf = ({ area, key, anchor = key }: Pick<Finding, 'area' | 'key' | 'anchor'>): string => `${area}\n${anchor}`;

/** The same difference on the day before. A root with another cause is not the same, though it is in the same balance. */
function earlierOf(finding: Finding, earlier: Map<string, KeptDifference>): KeptDifference | undefined {
  const [key, { cause, causedBy }] = [keyOf(finding), finding];
  if (!cause || causedBy.length > 0) return earlier.get(key);
  // A root goes by its cause only while it shares its balance with another.
  const suffix = ` ${cause} 1`;
  return [key, key.endsWith(suffix) ? key.slice(0, -suffix.length) : key + suffix]
    .map((each) => earlier.get(each))
    .find((was) => was && (was.causes?.includes(cause) ?? true));
}

/** Says of each root whether it is new, and of an accrual which side's is expected. Gives what the next day needs. */
export function withYesterday(
  context: DayContext,
  findings: readonly SheetFinding[],
  today: BothSides<AccrualBase>,
  rules?: Rules,
): { findings: Finding[]; dayBefore: DayBefore } {
  const { date, carry } = context;
  const { bases: before, differences = 'unknown' } = carry.dayBefore ?? {};
  const covered = rules?.terms.covers(addDays(carry.date, 1)) ? rules : undefined;
  const period = before && { after: carry.date, through: date, before, today, rules: covered };
  const earlier = indexBy(Array.isArray(differences) ? differences : [], keyOf);
  const kept: KeptDifference[] = [];
  const byId = indexBy(findings, ({ id }) => id);
  const annotated = findings.map((finding): Finding => {
    const { area, key, anchor = key } = finding;
    const open = differences === 'in-balances' ? context.yesterday(area, key) : undefined;
    const [size, was] = [sizeOf(finding), earlierOf(finding, earlier)];
    const trend: Trend = open
      ? { status: 'carried', previousDate: carry.date, since: open.firstSeen, ...size }
      : trendOf(size, was, carry.date, date);
    const isRoot = finding.causedBy.length === 0;
    const expected = isRoot && period ? expectedOf(period, finding, trend, was?.expected) : undefined;
    const steadySince = trend.status === 'unchanged' ? trend.since : date;
    const roots = isRoot ? [finding] : finding.causedBy.map((id) => byId.get(id));
    const causes = [...new Set(roots.flatMap((root) => root?.cause ?? []))];
    kept.push({ area, key: anchor, ...size, since: was?.since ?? trend.since, steadySince, expected, causes });
    if (!isRoot) return finding;
    const told = { ...finding, ...(differences !== 'unknown' && { trend }) };
    return expected
      ? withRemark({ ...told, expected }, [explainExpected(expected, 'en'), explainExpected(expected, 'zh')])
      : told;
  });
  const bases = bothSides((side) => (before ? withHistory(today[side], before[side], carry.date, date) : today[side]));
  return { findings: annotated, dayBefore: { bases, differences: kept } };
}

function expectedOf(period: Period, root: SheetFinding, { status }: Trend, earlier?: ExpectedAccrual) {
  if (root.cause !== 'fee-accrual' && root.cause !== 'interest-accrual') return undefined;
  const accrual = accrualOf(period, root);
  const today = accrual && (root.cause === 'fee-accrual' ? expectedFee : expectedInterest)(period, accrual);
  const standing = earlier && earlier.side !== 'both' && status !== 'changed' ? earlier : undefined;
  // A side that is catching up accrues more than the day's own, and is right to.
  if (status === 'shrunk' && today?.side !== 'both') return standing;
  // If both accrued rightly today, the day on which they parted still tells who is right.
  return today && (namesOneSide(today) || today.side === 'neither') ? today : (standing ?? today);
}

/** A root's accounts on both days. If other causes share its account, the account's rise is not the accrual. */
function accrualOf({ before, today }: Period, { cause, balance, facts }: SheetFinding): Accrual | undefined {
  if (!balance || facts?.elsewhere) return undefined;
  const { code, leaves } = balance;
  const own = bothSides((side) => {
    const keys = new Set(leaves[side].map(accountKey));
    return today[side].accounts.filter((account) => keys.has(accountKey(account)));
  });
  if (SIDES.some((side) => balanceOf(own[side]) !== balanceOf(leaves[side]))) return undefined;
  const earlier = bothSides((side) => {
    const keys = new Set(own[side].map(accountKey));
    return before[side].accounts.filter((account) => keys.has(accountKey(account)));
  });
  // An account that is new may be an old one under another name, as when a table follows a day of events.
  const isRenamed = SIDES.some((side) => {
    const still = new Set(today[side].accounts.map(accountKey));
    const gone = before[side].accounts.some((account) => account.code === code && !still.has(accountKey(account)));
    return gone && (earlier[side].length < own[side].length || own[side].length === 0);
  });
  if (!isRenamed) return { code, before: earlier, today: own };
  const whole = (bases: Period['before']) =>
    bothSides((side) => bases[side].accounts.filter((account) => account.code === code));
  const isWhole = SIDES.every((side) => whole(today)[side].length === own[side].length);
  return isWhole && cause === 'fee-accrual' ? { code, before: whole(before), today: own } : undefined;
}
