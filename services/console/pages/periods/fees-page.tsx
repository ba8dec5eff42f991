import { Link, useParams } from 'react-router';
import type { BookFee, FeeCheck, FeeLine } from '../../../../contracts/duties/fees';
import { explainFeeProblem, FEE_NAMES, FEE_PARTS } from '../../../../contracts/wording/periods';
import { call } from '../../api/client';
import { feesPage, fundPage, SIDES } from '../../api/paths';
import { useGet } from '../../api/queries';
import { useUser } from '../../api/session';
import { Downloads } from '../../parts/downloads';
import { grouped, isZero, percent } from '../../text/figures';
import { t, term } from '../../text/language';
import { CountedDate } from '../../ui/counted-date';
import { Prompt, TextArea } from '../../ui/forms';
import { Folded, Heading, Panel } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';
import { type Column, LongTable } from '../../ui/table';
import { Figure, Moment } from '../../ui/values';
import { AgreementBadge, FeeBadge } from './badges';

/** The amount payable. Its parts are listed below it, unless it is just the period's accrual. */
function Payable({ book }: { book: BookFee }) {
  const parts = FEE_PARTS.filter(([key]) => !isZero(book[key]));
  return (
    <>
      <Figure value={book.payable} />
      {(parts.length > 1 || book.payable !== book.accrued) &&
        parts.map(([key, en, zh]) => (
          <div key={key} className="quiet">
            <small>
              {t(en, zh)} <Figure value={book[key]} />
            </small>
          </div>
        ))}
    </>
  );
}

function Details({ fund, line }: { fund: string; line: FeeLine }) {
  const { problems, accepted, digest } = line;
  const { operates } = useUser();
  const payments = SIDES.flatMap((side) => line[side].payments.map((payment) => ({ side, ...payment })));
  const accept = (reason: string) => call('POST', `/v1${feesPage(fund)}/acceptances`, { digest, reason });
  return (
    <>
      <ul className="lines">
        {problems.map((problem) => (
          <li key={`${problem.code} ${problem.book}`}>{t(...explainFeeProblem(problem, grouped(problem.amount)))}</li>
        ))}
        {accepted && (
          <li className="quiet">
            <Moment at={accepted.at} /> {accepted.by}: {accepted.reason}
          </li>
        )}
      </ul>
      {payments.length > 0 && (
        <Folded label={t('Payments', '支付明细')}>
          {payments.map(({ side, date, ref, amount }) => (
            <div key={`${side} ${date} ${ref} ${amount}`}>
              {term(side)} {date} {ref} <Figure value={amount} />
            </div>
          ))}
        </Folded>
      )}
      {operates && problems.length > 0 && !accepted && (
        <Prompt key={digest} label={t('Accept', '接受')} run={(entered) => accept(entered('reason'))}>
          <TextArea label={t('Reason', '理由')} name="reason" required maxLength={4000} />
          <p className="quiet">{t('The alert returns if these figures change.', '数据如有变动，将重新告警。')}</p>
        </Prompt>
      )}
    </>
  );
}

const columnsFor = (fund: string): Column<FeeLine>[] => [
  [t('Period', '期间'), ({ period }) => period, 'tight'],
  [
    t('Fee', '费用'),
    (line) => (
      <>
        {t(...FEE_NAMES[line.fee])} {line.class}
        <div className="quiet">{line.rates.map(percent).join(' → ')}</div>
      </>
    ),
    'tight',
  ],
  ...SIDES.map(
    (side): Column<FeeLine> => [
      t(`${term(side)}: payable`, `${term(side)}应付`),
      (line) => <Payable book={line[side]} />,
      'figure',
    ],
  ),
  [t('Amounts', '金额核对'), ({ agreement }) => <AgreementBadge agreement={agreement} />],
  [
    t('Pay by', '支付截止日'),
    ({ fee, payBy, instructBy, exchangeBy, automatic, ...doubts }) =>
      fee !== 'contingent' && (
        <>
          <CountedDate date={payBy} doubt={doubts.payByDoubt} />
          <div className="quiet">
            {exchangeBy < (instructBy ?? payBy) && (
              <div>
                <CountedDate
                  date={t(`Agree by ${exchangeBy}`, `${exchangeBy} 前核对`)}
                  doubt={doubts.exchangeByDoubt}
                />
              </div>
            )}
            {instructBy && (
              <CountedDate
                date={t(`Instruct by ${instructBy}`, `${instructBy} 前发送指令`)}
                doubt={doubts.instructByDoubt}
              />
            )}
            {automatic && t('No instruction', '自动划付')}
          </div>
        </>
      ),
    'tight',
  ],
  ...SIDES.map(
    (side): Column<FeeLine> => [
      t(`${term(side)}: paid`, `${term(side)}已付`),
      (line) => <Figure value={line[side].paid} />,
      'figure',
    ],
  ),
  [t('Status', '状态'), ({ status }) => <FeeBadge status={status} />],
  [t('Details', '说明'), (line) => <Details fund={fund} line={line} />, 'wide'],
];

export function FeesPage() {
  const { fund = '' } = useParams();
  const path = `/v1${feesPage(fund)}`;
  const query = useGet<FeeCheck>(path);
  return (
    <>
      <Heading title={t(`Fees of ${fund}`, `${fund} 费用支付`)} above={<Link to={fundPage(fund)}>{fund}</Link>}>
        <Downloads path={path} />
      </Heading>
      <Loaded query={query}>
        {({ watched, items }) => (
          <>
            {!watched && (
              <Notice>
                {t(
                  'The terms have no feePayments. Each fee is taken as due 5 working days after its month, and nothing alerts.',
                  '条款未设置 feePayments：各项费用按次月 5 个工作日内支付显示，且不发告警。',
                )}
              </Notice>
            )}
            <Panel>
              <LongTable
                rows={items}
                columns={columnsFor(fund)}
                keyOf={(line) => `${line.period} ${line.fee} ${line.class}`}
                rowProps={({ problems }) => (problems.length > 0 ? { className: 'differs' } : {})}
                empty={t('No fee has accrued yet.', '尚未计提费用。')}
              />
            </Panel>
          </>
        )}
      </Loaded>
    </>
  );
}
