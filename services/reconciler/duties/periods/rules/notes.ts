import type { PeriodStatements, StatementBasis } from '../../../../../contracts/duties/periods';
import { type BothSides, SIDES } from '../../../../../contracts/primitives';
import { word } from '../../../../../contracts/words';
import { addDays } from '../../../../../shared/accounting/calendar/date';
import type { Period } from '../../../../../shared/accounting/calendar/period';
import { groupBy } from '../../../../../shared/base/collections';

const DAYS_NAMED = 5;

function* remarksOn({ start, end }: Period, basis: StatementBasis | undefined): Generator<[en: string, zh: string]> {
  if (!basis) {
    yield ['no valuation day of the period is closed.', '本期尚无已结账的估值日。'];
    return;
  }
  const { openedAt, struckAt, statedDays } = basis;
  if (basis.fromTakeOn) yield [`the period starts at take-on, on ${openedAt}.`, `本期自建账日 ${openedAt} 起算。`];
  else if (addDays(openedAt, 1) < start) {
    yield [
      `the period opens at the close of ${openedAt}, so it has the accruals of the days after that.`,
      `期初数为 ${openedAt} 日终数，其后各日的计提计入本期。`,
    ];
  }
  if (!basis.final) yield [`provisional, as far as ${struckAt}.`, `暂计至 ${struckAt}，尚未结账。`];
  else if (struckAt < end) {
    yield [
      `struck at ${struckAt}, as ${end} is no valuation day. The accruals of the days between are in the next period.`,
      `${end} 不是估值日，期末数为 ${struckAt} 日终数，其后各日的计提计入下期。`,
    ];
  }
  for (const { first, last } of basis.missingDays ?? []) {
    const [en, zh] = first === last ? [first, first] : [`${first} to ${last}`, `${first} 至 ${last}`];
    yield [
      `there is no valuation table for ${en}. What changed then counts on the next day that has one.`,
      `缺少 ${zh} 的估值表，其间的变动计入其后首个有估值表的估值日。`,
    ];
  }
  if (statedDays.length > 0) {
    const days = statedDays.slice(0, DAYS_NAMED).join(', ') + (statedDays.length > DAYS_NAMED ? ', …' : '');
    yield [
      `a valuation table stands for ${days}. The income statement leaves such days out, and their change is one line.`,
      `${days} 按估值表入账，利润表不含这些估值日，其净资产变动单列一行。`,
    ];
  }
  for (const { check, gap } of basis.untied)
    yield [`the check "${check}" against the book fails by ${gap}.`, `勾稽检查“${check}”与账簿相差 ${gap}。`];
}

/** What a reader must know of how the statements were struck. What holds for both books is said once. */
export function notesOn(period: Period, bases: BothSides<StatementBasis | undefined>): PeriodStatements['notes'] {
  const all = SIDES.flatMap((side) => [...remarksOn(period, bases[side])].map(([en, zh]) => ({ side, en, zh })));
  return [...groupBy(all, ({ en }) => en).values()].flatMap(([note, inOtherBook]) => {
    if (!note) return [];
    const [en, zh] = inOtherBook
      ? ['Both books', '双方账簿']
      : [`The ${note.side}'s book`, `${word(note.side, 'zh')}账簿`];
    return { en: `${en}: ${note.en}`, zh: `${zh}：${note.zh}` };
  });
}
