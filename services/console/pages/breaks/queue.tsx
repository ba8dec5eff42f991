import { useState } from 'react';
import { Link } from 'react-router';
import type { TrackedBreak } from '../../../../contracts/casework/breaks';
import { breakPage, correctTogetherPage, dayPage } from '../../api/paths';
import { usePages } from '../../api/queries';
import { useUser } from '../../api/session';
import { CauseLabels } from '../../parts/cause';
import { BreaksExport } from '../../parts/exports';
import { explain } from '../../text/explain';
import { areaLabel, breakStatusLabel, reasonLabel } from '../../text/labels';
import { t } from '../../text/language';
import { SelectFilter, TextFilter, useFilters } from '../../ui/filters';
import { Heading, Panel } from '../../ui/layout';
import { PagedTable } from '../../ui/table';
import { Signed } from '../../ui/values';
import { Age, BreakActions, BreakState } from './actions';
import { useKeys } from './keys';

export function Queue() {
  const { operates } = useUser();
  const { values, bind } = useFilters('fund', 'status', 'root', 'area', 'key', 'assignee', 'from', 'to');
  const pages = usePages<TrackedBreak>('/v1/breaks', values);
  const [picked, setPicked] = useState<TrackedBreak[]>([]);
  const rows = pages.query.data?.items ?? [];
  // Only what is on screen is acted on, and a break that has changed since it was picked is picked no longer.
  const chosen = rows.filter((row) => picked.some(({ id, revision }) => id === row.id && revision === row.revision));
  const box = (label: string, items: TrackedBreak[]) => {
    const checked = items.every((item) => chosen.includes(item));
    const rest = chosen.filter((item) => !items.includes(item));
    return (
      <input
        type="checkbox"
        aria-label={label}
        checked={checked}
        onChange={() => setPicked(checked ? rest : [...rest, ...items])}
      />
    );
  };
  const [only, ...others] = new Set((chosen.length > 0 ? chosen : rows).map(({ fund }) => fund));
  useKeys();

  return (
    <>
      <Heading title={t('Breaks', '差异')}>
        {only && others.length === 0 && (
          <Link to={correctTogetherPage(only)}>{t('Correct several breaks', '合并更正多项差异')}</Link>
        )}
        <BreaksExport filters={values} />
      </Heading>
      <div className="filters">
        <TextFilter label={t('Fund code', '基金代码')} {...bind('fund')} />
        <SelectFilter
          label={t('State', '状态')}
          any={t('Open or accepted', '未结或已接受')}
          options={[...breakStatusLabel.options(), ['all', t('Any', '全部')]]}
          {...bind('status')}
        />
        <SelectFilter
          label={t('Cause', '因果')}
          options={[
            ['true', t('Root causes', '根本原因')],
            ['false', t('Consequences', '连带差异')],
          ]}
          {...bind('root')}
        />
        <SelectFilter label={t('Area', '类型')} options={areaLabel.options()} {...bind('area')} />
        <TextFilter label={t('Security or account', '证券或账户')} {...bind('key')} />
        <TextFilter label={t('Assignee', '处理人')} {...bind('assignee')} />
        <TextFilter label={t('First seen from', '首次出现自')} type="date" {...bind('from')} />
        <TextFilter label={t('First seen until', '首次出现至')} type="date" {...bind('to')} />
      </div>
      <Panel>
        <div className="toolbar">
          {chosen.length > 0 && <b>{t(`${chosen.length} selected`, `已选 ${chosen.length} 项`)}</b>}
          <BreakActions breaks={chosen} done={() => setPicked([])} />
          <span className="quiet">
            {t('Oldest first. Keys: j and k move, Enter opens', '按账龄排序。快捷键：j、k 移动，Enter 打开')}
            {operates &&
              t(', x selects, a assigns, c comments, r sets a reason', '，x 选择，a 指派，c 备注，r 标注原因')}
          </span>
        </div>
        <PagedTable
          pages={pages}
          keyOf={({ id }) => id}
          empty={t('No break matches.', '没有符合条件的差异。')}
          columns={[
            operates && [
              box(t('Select all', '全选'), rows),
              (item) => box(t(`Select ${item.id}`, `选择 ${item.id}`), [item]),
            ],
            [
              t('Fund', '基金'),
              ({ fund, lastSeen }) => <Link to={dayPage({ fund, date: lastSeen })}>{fund}</Link>,
              'tight',
            ],
            [t('First seen', '首次出现'), ({ firstSeen }) => firstSeen, 'tight'],
            [t('Age', '账龄'), (item) => <Age {...item} key="age" />, 'tight'],
            [
              t('What differs', '差异说明'),
              (item) => (
                <>
                  <CauseLabels {...item} /> <Link to={breakPage(item.id)}>{explain(item)}</Link>
                </>
              ),
              'wide',
            ],
            [t('Effect on NAV', '净值影响'), ({ effect }) => <Signed value={effect} />, 'figure'],
            [t('State', '状态'), (item) => <BreakState {...item} key="state" />],
            [t('Reason', '原因'), ({ reasonCode }) => reasonCode && reasonLabel(reasonCode), 'tight'],
            [t('Assignee', '处理人'), ({ assignee }) => assignee, 'tight'],
          ]}
        />
      </Panel>
    </>
  );
}
