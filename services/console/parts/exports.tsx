import { withQuery } from '../api/client';
import { type DayKey, dayApi, SIDES } from '../api/paths';
import { language, t, term } from '../text/language';
import { Panel } from '../ui/layout';

export function DayExports({ day, version }: { day: DayKey; version?: string }) {
  const report = (type: string) => withQuery(`${dayApi(day)}/report.${type}`, { version, language: language() });
  return (
    <Panel title={t(`Downloads for ${day.date}`, `${day.date} 下载`)}>
      <div className="toolbar">
        <a href={report('xlsx')} download>
          {t('Reconciliation (xlsx)', '对账报告（xlsx）')}
        </a>
        <a href={report('html')} target="_blank" rel="noreferrer">
          {t('Page to print and sign', '打印签字页')}
        </a>
        {SIDES.map((side) => (
          <a key={side} href={`${dayApi(day)}/books/${side}/valuation.xlsx`} download>
            {t(`The ${side}'s valuation table`, `${term(side)}估值表`)}
          </a>
        ))}
        <a href={`${dayApi(day)}/dossier`} download>
          {t('Evidence dossier (JSON)', '证据档案（JSON）')}
        </a>
      </div>
    </Panel>
  );
}

export const BreaksExport = ({ filters }: { filters: Record<string, string> }) => (
  <a href={withQuery('/v1/breaks.csv', { ...filters, language: language() })} download>
    {t('Download the breaks (CSV)', '下载差异清单（CSV）')}
  </a>
);
