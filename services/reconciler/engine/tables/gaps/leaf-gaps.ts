import { type BothSides, bothSides, SIDES } from '../../../../../contracts/primitives';
import { CASH_CODES } from '../../../../../shared/accounting/chart/accounts';
import { abs, decimal } from '../../../../../shared/accounting/decimal/decimal';
import { groupBy, must, orderBy, sortedUnion } from '../../../../../shared/base/collections';
import { type LeafGap, NIL, type Row } from './gap';
import { type Line, nameOf } from './lines';
import { amountOf, type Pairing, pairLines } from './pair-lines';

/** Whether it has several lines on each side that could not be paired. Their totals prove nothing. */
export const isUnpaired = (lines: Pairing): boolean =>
  SIDES.every((side) => new Set(lines[side].map(({ account, name }) => `${account} ${name}`)).size > 1);

/** The balances that differ, and the codes under which one side's line was compared with a sum of the other's. */
export function compareLeaves(lines: BothSides<Line[]>, sameChart: boolean) {
  const groups = bothSides((side) => groupBy(lines[side], ({ code }) => code));
  const summed: string[] = [];
  const paired: BothSides<Line>[] = [];
  const gaps = sortedUnion(groups.manager.keys(), groups.custodian.keys()).flatMap((code) => {
    const own = bothSides((side) => (groups[side].get(code) ?? []).filter(({ amount }) => amount));
    const pairings = pairLines(own, sameChart, code);
    for (const { manager, custodian } of pairings)
      if (manager[0] && custodian[0] && !manager[1] && !custodian[1])
        paired.push({ manager: manager[0], custodian: custodian[0] });
    const isSum = ({ manager, custodian }: Pairing) =>
      manager[0] && custodian[0] && manager.length !== custodian.length;
    if (pairings.some((pairing) => isSum(pairing) && !isUnpaired(pairing))) summed.push(code);
    return pairings
      .filter(differs)
      .map((pairing) => gapOf(code, pairing))
      .sort(
        orderBy(({ lines }) => sortedUnion(SIDES.flatMap((side) => lines[side].map(({ account }) => account))).join()),
      );
  });
  return { gaps, summed, paired };
}

/** The two balances in a foreign currency, if both sides state one. */
export function localOf({ manager, custodian }: Pairing): BothSides<string> | undefined {
  const [ours, theirs] = [manager, custodian].map(([line, second]) =>
    line?.currency && !second ? line.local : undefined,
  );
  return ours === undefined || theirs === undefined ? undefined : { manager: ours, custodian: theirs };
}

function differs(lines: Pairing): boolean {
  const local = localOf(lines);
  if (local && decimal(local.manager) !== decimal(local.custodian)) return true;
  return isUnpaired(lines) || amountOf(lines.manager) !== amountOf(lines.custodian);
}

const SAYS_ITS_KIND = /应[收付计交]|费|税|利息|清算|回购|返售|借款/;

function gapOf(code: string, lines: Pairing): LeafGap {
  const all = [...lines.manager, ...lines.custodian];
  const named = lines.manager.length > 0 ? lines.manager : lines.custodian;
  const single = SIDES.map((side) => lines[side]).find(({ length }) => length === 1)?.[0];
  const parts = isUnpaired(lines)
    ? SIDES.flatMap((side) => lines[side].map((line) => bothSides((each) => (each === side ? [line] : []))))
    : [lines];
  const [name, standard] = [nameOf({ code, name: single?.name ?? '' }), nameOf({ code, name: '' })];
  const { balance, left } = rowOf(code, lines);
  return {
    kind: 'leaf',
    key: sortedUnion(named.map(({ account }) => account)).join(' + '),
    name,
    label: CASH_CODES.includes(code) || SAYS_ITS_KIND.test(name) || name === standard ? name : `${standard}-${name}`,
    code,
    path: all.map(({ path }) => path).join('/'),
    lines,
    balance,
    security: all.length > 2 ? undefined : all.find(({ security }) => security)?.security,
    term: all.some(({ term }) => term) && all.every(({ term }) => term !== false),
    rows: parts.map((part) => rowOf(code, part)),
    whole: left,
    left,
    open: true,
  };
}

function rowOf(code: string, lines: Pairing): Row {
  const balance = bothSides((side) => amountOf(lines[side]));
  const largest = (own: Line[]) =>
    own.reduce((a, b) => (abs(b.amount) > abs(a.amount) ? b : a), must(own[0], 'a line'));
  const kept = bothSides((side) => (lines[side].length > 0 ? largest(lines[side]) : undefined));
  return { code, kept, balance, left: { ...NIL, value: balance.manager - balance.custodian } };
}
