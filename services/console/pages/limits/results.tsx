import type { ReactNode } from 'react';
import type { Finding, LimitResult } from '../../../../contracts/duties/limit-results';
import { explainMissing, percentOf, titleOf } from '../../../../contracts/wording/limits';
import { language, t } from '../../text/language';
import { Folded } from '../../ui/layout';
import { type Column, LongTable, Table } from '../../ui/table';
import { Figure, None } from '../../ui/values';
import { figureLabel, findingText, notBindingLabel, VerdictBadge } from './labels';
import { LastSignOff } from './sign-off';

export const Ratio = ({ value }: { value?: string }) =>
  value === undefined ? <None /> : <span className="digits">{percentOf(value)}</span>;

export const Headroom = ({ value }: { value?: string }) =>
  value?.startsWith('-') ? (
    <mark>
      <Figure value={value} />
    </mark>
  ) : (
    <Figure value={value} />
  );

export const Holdings = ({ holdings, moreHoldings, others, withheld }: Finding) => (
  <>
    <LongTable
      rows={holdings}
      size={20}
      columns={[
        [t('Holding', '持仓'), ({ name }) => figureLabel(name), 'tight'],
        holdings.some(({ ref }) => ref) && [t('Trade', '交易'), ({ ref }) => ref, 'tight'],
        [t('Quantity', '数量'), ({ quantity }) => <Figure value={quantity} />, 'figure'],
        [t('Counted', '计入金额'), ({ amount }) => <Figure value={amount} />, 'figure'],
      ]}
    />
    {moreHoldings && <p className="quiet">{t(`And ${moreHoldings} smaller.`, `另有 ${moreHoldings} 项较小持仓。`)}</p>}
    {withheld && (
      <p className="quiet">
        {t(
          'This limit also counts funds of the manager that you may not read, so its figures are withheld.',
          '该限制合并计算同一管理人的其他基金，您无权查看其中部分基金，故不显示数字。',
        )}
      </p>
    )}
    {others && (
      <p className="quiet">
        {t("Held by the manager's other funds: ", '同一管理人其他基金持有：')}
        <Figure value={others} />
      </p>
    )}
  </>
);

type Outcome = Pick<LimitResult, 'findings' | 'missing' | 'moreMissing'>;

function Lacks({ missing, moreMissing }: Outcome) {
  const lacks = missing.map((each) => explainMissing(each, language()));
  const rest = lacks.length - 1 + (moreMissing ?? 0);
  const first = `${t('Lacks ', '缺少：')}${lacks[0]}`;
  if (rest < 1) return rest === 0 && <div>{first}</div>;
  return <Folded label={first + t(`, and ${rest} more`, `，另有 ${rest} 项`)}>{lacks.slice(1).join('; ')}</Folded>;
}

const Findings = ({ findings }: Outcome) =>
  findings.map((finding) =>
    finding.fault?.code === 'by-hand' ? (
      <div key={finding.subject}>{findingText(finding)}</div>
    ) : (
      <Folded key={finding.subject} label={findingText(finding)}>
        <Holdings {...finding} />
      </Folded>
    ),
  );

function Detail(result: LimitResult) {
  const { clause, notBinding, manager, verdict, findings } = result;
  const outside = findings.filter(({ state }) => state === 'outside');
  const rest = findings.filter((each) => each.state !== 'outside' && (each.holdings.length > 0 || each.subject));
  return (
    <>
      {titleOf(result, language())} <span className="quiet">{clause}</span>
      {notBinding && (
        <div className="quiet">
          {notBindingLabel(notBinding.reason)}
          {notBinding.until && t(`, until ${notBinding.until}`, `，至 ${notBinding.until}`)}
        </div>
      )}
      <Findings {...result} findings={outside} />
      {result.shape === 'manual' && <LastSignOff {...result} />}
      {verdict !== 'not-binding' && <Lacks {...result} />}
      {rest.length > 0 && (
        <Folded label={<span className="quiet">{t('What is behind it', '构成明细')}</span>}>
          {rest.length === 1 && rest[0] ? <Holdings {...rest[0]} /> : <Findings {...result} findings={rest} />}
        </Folded>
      )}
      {manager && (
        <div className="differs">
          {t("On the manager's book: ", '按管理人账簿：')}
          <VerdictBadge verdict={manager.verdict} />
          <Findings {...manager} findings={manager.findings.slice(0, 3)} />
          <Lacks {...manager} />
        </div>
      )}
    </>
  );
}

function boundsOf({ min, max }: LimitResult): ReactNode {
  if (min && max) return `${percentOf(min)} – ${percentOf(max)}`;
  return max ? `≤ ${percentOf(max)}` : min ? `≥ ${percentOf(min)}` : <None />;
}

/** The finding nearest to the bound. A limit that lacks data shows none, as its headroom could mislead. */
const nearest = ({ verdict, findings }: LimitResult) => (verdict === 'not-evaluated' ? undefined : findings[0]);

export const ResultTable = <T extends LimitResult>(props: { results: T[]; lead: Column<T>; before?: Column<T> }) => (
  <Table
    rows={props.results}
    keyOf={({ limit }) => limit}
    columns={[
      props.lead,
      [t('Limit', '限制'), (result) => <Detail {...result} />, 'wide'],
      [t('Bound', '限额'), boundsOf, 'figure'],
      props.before ?? false,
      [t('Figure', '实际比例'), (result) => <Ratio value={nearest(result)?.ratio} />, 'figure'],
      [
        t('Headroom', '余量'),
        (result) =>
          nearest(result)?.withheld ? (
            <span className="quiet">{t('Withheld', '不予显示')}</span>
          ) : (
            <Headroom value={nearest(result)?.headroom} />
          ),
        'figure',
      ],
    ]}
  />
);
