import { Link } from 'react-router';
import type { Break, DayReport } from '../../../../contracts/reports/report';
import { breakSubject } from '../../../../contracts/wording/breaks';
import { explainTrend } from '../../../../contracts/wording/yesterday';
import { breakPage } from '../../api/paths';
import { CauseLabels } from '../../parts/cause';
import { Entries, hasEntries } from '../../parts/entries';
import { explain } from '../../text/explain';
import { bySize } from '../../text/figures';
import { language, t } from '../../text/language';
import { Folded, Panel } from '../../ui/layout';
import { LongTable } from '../../ui/table';
import { Signed } from '../../ui/values';

/** With more roots than this, each one's entries are folded, so that the causes can be read down the page. */
const MOST_UNFOLDED = 3;

function consequencesOf(id: string, breaks: Break[]): Break[] {
  const reached = new Set([id]);
  for (const cause of reached) for (const item of breaks) if (item.causedBy.includes(cause)) reached.add(item.id);
  return breaks.filter((item) => item.id !== id && reached.has(item.id));
}

/** The breaks that no open break causes, the largest first, each with what follows from it and what mends it. */
export function RootCauses({ report: { breaks, bridge, classes }, linked }: { report: DayReport; linked: boolean }) {
  const effects = new Map(bridge.lines.map((line) => [line.break, line.amount]));
  const ids = new Set(breaks.map(({ id }) => id));
  // A break is listed under its cause. If all its causes have closed, it is listed at the top level.
  const tops = breaks
    .filter(({ causedBy }) => !causedBy.some((id) => ids.has(id)))
    .sort((a, b) => bySize(effects.get(a.id) ?? '0', effects.get(b.id) ?? '0'));
  const detailOf = (item: Break) => (linked ? <Link to={breakPage(item.id)}>{explain(item)}</Link> : explain(item));
  const withConsequences = (item: Break) => {
    const all = consequencesOf(item.id, breaks);
    const entries = hasEntries(item.entries) && <Entries entries={item.entries} />;
    return (
      <>
        {item.cause && (
          <div>
            <CauseLabels {...item} />{' '}
            <span className="quiet">
              {[breakSubject(item, language()), explainTrend(item, language())].filter(Boolean).join(' · ')}
            </span>
          </div>
        )}
        {detailOf(item)}
        {item.causedBy.length > 0 && <small>{t('Left by breaks that have closed.', '由已了结的差异遗留。')}</small>}
        {entries && tops.length > MOST_UNFOLDED ? (
          <Folded label={t('Correcting entries', '调整分录')}>{entries}</Folded>
        ) : (
          entries
        )}
        {all.length > 0 && (
          <Folded label={t(`Consequences: ${all.length}`, `连带差异：${all.length} 项`)}>
            <ul>
              {all.map((each) => (
                <li key={each.id}>{detailOf(each)}</li>
              ))}
            </ul>
          </Folded>
        )}
      </>
    );
  };
  return (
    <Panel title={t('Root causes', '根本原因')}>
      <LongTable
        rows={tops}
        keyOf={({ id }) => id}
        empty={t('No break is open.', '没有未结差异。')}
        columns={[
          [t('What differs', '差异说明'), withConsequences, 'wide'],
          [
            classes.length > 0 ? t('Effect on NAV', '净值影响') : t('Effect', '影响'),
            ({ id }) => <Signed value={effects.get(id)} />,
            'figure',
          ],
        ]}
      />
    </Panel>
  );
}
