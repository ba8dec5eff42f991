import { Link, useParams } from 'react-router';
import type { ServedPeriod } from '../../../../contracts/duties/periods';
import { withQuery } from '../../api/client';
import { dayPage, fundPage, periodPage, periodsPage, SIDES } from '../../api/paths';
import { useGet } from '../../api/queries';
import { Downloads } from '../../parts/downloads';
import { language, t, term } from '../../text/language';
import { SelectFilter, useFilters } from '../../ui/filters';
import { Check } from '../../ui/forms';
import { Heading, Panel } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';
import { AgreementBadge, SignOffBadge } from './badges';
import { SignOffPanel } from './sign-off';
import { StatementTable } from './statement-table';

function Basis({ served, filters }: { served: ServedPeriod; filters: Record<string, string | undefined> }) {
  const { fund, period, start, end, currency, notes, manager } = served;
  const path = `/v1${periodPage(fund, period)}`;
  return (
    <Panel title={t(`${start} to ${end}, in ${currency}`, `${start} 至 ${end}，币种 ${currency}`)}>
      {notes.length > 0 && (
        <div className="padded">
          {notes.map((note) => (
            <div key={note.en}>{note[language()]}</div>
          ))}
        </div>
      )}
      <div className="toolbar">
        <Downloads path={`${path}/statements`} filters={filters} printable />
        <a href={`${path}/dossier`} download>
          {t('Evidence dossier (JSON)', '证据档案（JSON）')}
        </a>
        {manager && (
          <Link to={dayPage({ fund, date: manager.struckAt })}>
            {t(`The reconciliation of ${manager.struckAt}`, `${manager.struckAt} 对账结果`)}
          </Link>
        )}
      </div>
    </Panel>
  );
}

export function PeriodPage() {
  const { fund = '', period = '' } = useParams();
  const { values, set, bind } = useFilters('book', 'figures', 'zeros');
  const { figures } = values;
  const book = SIDES.find((side) => side === values.book);
  const query = useGet<ServedPeriod>(withQuery(`/v1${periodPage(fund, period)}`, { figures }));
  const trail = (
    <>
      <Link to={fundPage(fund)}>{fund}</Link> / <Link to={periodsPage(fund)}>{t('Statements', '财务报表')}</Link>
    </>
  );
  return (
    <Loaded query={query}>
      {(served) => (
        <>
          <Heading
            title={`${fund} ${period}`}
            above={trail}
            beside={
              <>
                <AgreementBadge agreement={served.agreement} />
                <SignOffBadge status={served.status} />
              </>
            }
          >
            <Check
              label={t('Lines of zeros', '显示零值行')}
              checked={values.zeros !== ''}
              onChange={({ target }) => set('zeros', target.checked ? 'true' : '')}
            />
            <SelectFilter
              label={t('Book', '账簿')}
              any={t('Both', '双方')}
              options={SIDES.map((side) => [side, term(side)])}
              {...bind('book')}
            />
          </Heading>
          {figures && (
            <Notice>
              {t('These are the figures as they were at the time.', '以下为当时的数据。')}
              <Link to={periodPage(fund, period)}>{t('See them as they are now', '查看当前数据')}</Link>
            </Notice>
          )}
          <SignOffPanel served={served} readOnly={figures !== ''} />
          <Basis served={served} filters={{ book, figures }} />
          {served.statements.map((statement) => (
            <StatementTable key={statement.id} statement={statement} book={book} withZeros={values.zeros !== ''} />
          ))}
        </>
      )}
    </Loaded>
  );
}
