import type { Preview } from '../../../contracts/casework/proposals';
import type { Side } from '../../../contracts/primitives';
import { waitingLabel } from '../text/labels';
import { t } from '../text/language';
import { Notice } from '../ui/states';
import { LongTable } from '../ui/table';
import { Figure, LevelBadge, Signed } from '../ui/values';
import { Restates } from './restating';

export function NavEffect({ preview, book }: { preview: Preview; book: Side }) {
  const rows = preview.days.toReversed().flatMap((day) =>
    day.classes.map((after, index) => ({
      day,
      after,
      first: index === 0,
      before: day.before.find((each) => each.class === after.class),
    })),
  );
  const { waits } = preview;
  return (
    <>
      {waits && (
        <Notice tone="bad">
          <strong>
            {t('The book would stop and wait', '账簿将停止并等待')}: {waits.date} {waitingLabel(waits.code)}
          </strong>
          <span lang="en">{waits.reason}</span>
        </Notice>
      )}
      {preview.restates && <Restates restates={preview.restates} />}
      {preview.days.at(-1)?.remains && <Notice>{t('The break would still be open.', '更正后此差异仍未了结。')}</Notice>}
      <LongTable
        size={10}
        rows={rows}
        columns={[
          [t('Day', '估值日'), ({ day, first }) => first && day.date, 'tight'],
          [t('Class', '类别'), ({ after }) => after.class],
          [t('Unit NAV now', '现单位净值'), ({ before }) => <Figure value={before?.[book].unitNav} />, 'figure'],
          [t('Would be', '更正后'), ({ after }) => <Figure value={after[book].unitNav} />, 'figure'],
          [t('Grade after', '更正后等级'), ({ after }) => <LevelBadge level={after.level} />],
          [t('Difference left', '剩余差额'), ({ day, first }) => first && <Signed value={day.difference} />, 'figure'],
          [t('Breaks left', '剩余差异'), ({ day, first }) => first && day.openBreaks, 'figure'],
        ]}
      />
    </>
  );
}
