import type { ServedReport } from '../../../../contracts/reports/fund-views';
import type { RepeatsStanding } from '../../../../contracts/reports/repeats';
import type { DayReport } from '../../../../contracts/reports/report';
import { explainFlag } from '../../../../contracts/wording/flags';
import { repeatedKind, repeatFlagsIn } from '../../../../contracts/wording/report-doubts';
import { call } from '../../api/client';
import { dayApi, SIDES } from '../../api/paths';
import { useGet } from '../../api/queries';
import { useUser } from '../../api/session';
import { AskApproval } from '../../parts/ask-approval';
import { language, t, term } from '../../text/language';
import { TextFilter, useFilters } from '../../ui/filters';
import { Prompt, TextArea } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Notice } from '../../ui/states';
import { LongTable } from '../../ui/table';
import { Moment } from '../../ui/values';

/** As many events as one correction may have. What is left is flagged again, and can be asked for next. */
const MOST_CANCELLED = 10_000;

/** Where both books have copies, one request cancels them in both, so the NAV is restated once. */
function CancelCopies({ report }: { report: ServedReport }) {
  const { fund, date, repeats = [] } = report;
  const [own, other] = SIDES.flatMap((book) => {
    // Copies of an earlier day's records may be only a sample, and cancelling those would hide the rest.
    const copies = repeats.flatMap((item) => (item.book === book && !item.firstOn ? item.events : []));
    return copies.length > 0 ? { book, targets: copies.slice(0, MOST_CANCELLED) } : [];
  });
  if (!own) return null;
  const count = own.targets.length + (other?.targets.length ?? 0);
  const idOf = (index: number) => `fix-repeat-${date}-${report.version}-${index + 1}`;
  const cancelling = (targets?: string[]) =>
    targets?.map((target, index) => ({ id: idOf(index), type: 'event.cancelled', fund, date, target }));
  return (
    <AskApproval
      fund={fund}
      label={
        other
          ? t("Cancel both books' copies", '撤销双方的重复记录')
          : t(`Cancel the ${own.book}'s copies`, `撤销${term(own.book)}的重复记录`)
      }
      change={() => ({
        kind: 'correction',
        book: own.book,
        events: cancelling(own.targets),
        otherBookEvents: cancelling(other?.targets),
      })}
    >
      <p>
        {t(
          `Events to cancel: ${count}. One of each set of like records stays, so first make sure that no order was really filled in equal parts.`,
          `将撤销 ${count} 条事件。每组相同记录仅保留一笔，请先确认其中没有真实的等量分笔成交。`,
        )}
      </p>
    </AskApproval>
  );
}

function Remedies({ report, accepted }: { report: ServedReport } & RepeatsStanding) {
  if (!useUser().operates || report.stale) return null;
  if (accepted) return <CancelCopies report={report} />;
  const { version } = report;
  return (
    <>
      <CancelCopies report={report} />
      <Prompt
        label={t('They are not repeats', '确认并非重复')}
        run={(entered) => call('POST', `${dayApi(report)}/repeats/acceptances`, { version, reason: entered('reason') })}
      >
        <TextArea label={t('Reason', '理由')} name="reason" required maxLength={4000} />
        <p className="quiet">{t('The alert ends, and the flags stay.', '告警将解除，报告中的提示仍保留。')}</p>
      </Prompt>
    </>
  );
}

function Signs({ report }: { report: ServedReport }) {
  const { accepted } = useGet<RepeatsStanding>(`${dayApi(report)}/repeats`).data ?? {};
  const { values, bind } = useFilters('ref');
  const { repeats = [] } = report;
  return (
    <Panel
      title={t('Records may be repeated', '疑似重复入账')}
      tools={<Remedies report={report} accepted={accepted} />}
    >
      <div className="padded">
        <Notice tone={accepted ? 'warn' : 'bad'}>
          <ul className="lines">
            {repeatFlagsIn(report).map((flag) => (
              <li key={flag.message}>{explainFlag(flag.book, flag, language())}</li>
            ))}
          </ul>
        </Notice>
        {accepted && (
          <p>
            {t(`${accepted.by} found that they are not repeats: `, `${accepted.by} 已确认并非重复：`)}
            {accepted.reason} <Moment at={accepted.at} />
          </p>
        )}
      </div>
      {repeats.length > 0 && (
        <>
          <div className="toolbar">
            <TextFilter label={t('Reference', '业务编号')} {...bind('ref')} />
          </div>
          <LongTable
            size={10}
            rows={repeats.filter(({ ref }) => ref.includes(values.ref))}
            columns={[
              [t('Book', '账簿'), ({ book }) => term(book), 'tight'],
              [t('Record', '记录'), (item) => repeatedKind(item, language()), 'tight'],
              [t('Reference', '业务编号'), ({ ref }) => ref],
              [t('First booked on', '首次入账日'), ({ firstOn }) => firstOn ?? report.date, 'tight'],
              [t('Events of the copies', '重复的事件'), ({ events }) => events.join(', '), 'wide'],
            ]}
          />
        </>
      )}
    </Panel>
  );
}

/** Shows the signs of records booked twice. A report on two compared files has no books, and so has none. */
export const Repeats = ({ report }: { report: DayReport | ServedReport }) =>
  'version' in report && repeatFlagsIn(report).length > 0 && <Signs report={report} />;
