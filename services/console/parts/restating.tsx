import type { Preview } from '../../../contracts/casework/proposals';
import type { DayStatus } from '../../../contracts/reports/fund-views';
import { at, withQuery } from '../api/client';
import { useAll } from '../api/queries';
import { levelLabel } from '../text/labels';
import { t } from '../text/language';
import { Failure, Notice } from '../ui/states';
import { LongTable } from '../ui/table';
import { Figure, LevelBadge } from '../ui/values';
import { correctedColumn } from './restated';

type Restates = NonNullable<Preview['restates']>;

export function RestatesNotice({ restates }: { restates: Restates }) {
  const levels = new Set<string>(restates.flatMap(({ grades }) => grades.map(({ level }) => level)));
  const worst = levelLabel.options().findLast(([level]) => levels.has(level))?.[1];
  return (
    <Notice tone="bad">
      <strong>
        {t(
          `This restates NAVs that are published. Days: ${restates.length}. Worst grade: ${worst}.`,
          `此变更将重述 ${restates.length} 个已发布估值日的净值，最高等级：${worst}。`,
        )}
      </strong>
    </Notice>
  );
}

export const Restates = ({ restates }: { restates: Restates }) => (
  <>
    <RestatesNotice restates={restates} />
    <LongTable
      size={10}
      rows={restates.toReversed().flatMap(({ date, grades }) => grades.map((grade) => ({ date, ...grade })))}
      columns={[
        [t('Published day', '已发布估值日'), ({ date }) => date, 'tight'],
        [t('Class', '类别'), (row) => row.class],
        [t('Published', '已发布净值'), ({ published }) => <Figure value={published} />, 'figure'],
        [t('Restated to', '重述为'), ({ corrected }) => <Figure value={corrected} />, 'figure'],
        correctedColumn(restates.flatMap(({ grades }) => grades)),
        [t('Grade of the error', '差错等级'), ({ level }) => <LevelBadge level={level} />],
      ]}
    />
  </>
);

/** Warns of the published days that a change may restate, for a change that has no preview. */
export function MayRestate({ fund, from }: { fund: string; from?: string }) {
  const { data = [], error } = useAll<DayStatus>(withQuery(at`/v1/funds/${fund}/days`, { from }));
  const dates = data.filter(({ publication }) => publication).map(({ date }) => date);
  if (dates.length === 0) return <Failure error={error} />;
  const [first, last] = [dates.at(-1), dates[0]];
  return (
    <Notice>
      {t(
        `This reaches days that are published: ${dates.length}, from ${first} to ${last}. Each whose figures change is restated.`,
        `此变更涉及 ${dates.length} 个已发布的估值日（${first} 至 ${last}）。凡数值因此改变的，其净值将被重述。`,
      )}
    </Notice>
  );
}
