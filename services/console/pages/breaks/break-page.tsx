import { Link, useParams } from 'react-router';
import type { TrackedBreak } from '../../../../contracts/casework/breaks';
import { breakSubject } from '../../../../contracts/wording/breaks';
import { explainTrend } from '../../../../contracts/wording/yesterday';
import { at } from '../../api/client';
import { accountPage, breakPage, correctTogetherPage, dayPage, instructionPage } from '../../api/paths';
import { useGet } from '../../api/queries';
import { CauseLabels } from '../../parts/cause';
import { explain } from '../../text/explain';
import { areaLabel, reasonLabel } from '../../text/labels';
import { language, t } from '../../text/language';
import { Facts, Heading, Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { Table } from '../../ui/table';
import { Signed } from '../../ui/values';
import { Age, BreakActions, BreakState } from './actions';
import { BreakHistory } from './break-history';
import { Corrections, TableCorrection } from './corrections';
import { useKeys } from './keys';
import { Matching } from './matching';
import { Sides } from './records';
import { ThirdParties } from './third-parties';

const CAUSES_SHOWN = 20;

function Cause({ id, fund }: { id: string; fund: string }) {
  const { data } = useGet<TrackedBreak>(at`/v1/breaks/${id}`, fund);
  return <Link to={breakPage(id)}>{data ? explain(data) : id}</Link>;
}

function BreakDetails({ item }: { item: TrackedBreak }) {
  const { fund, area, key, causedBy, records } = item;
  const day = { fund, date: item.lastSeen };
  const open = item.status === 'open' || item.status === 'accepted';
  // A closed break of a balance can still be corrected: the balance agrees again, but its earlier days are still wrong.
  const correctable = open || (item.status === 'closed' && !records);
  const dayLink = (
    <Link to={dayPage(day)}>
      {fund} {day.date}
    </Link>
  );
  useKeys();
  return (
    <>
      <Heading
        title={`${areaLabel(area)} ${breakSubject(item, language())}`}
        above={dayLink}
        beside={<BreakState {...item} key="state" />}
      >
        {open && !item.cause && (
          <Link to={correctTogetherPage(fund)}>{t('Correct several breaks', '合并更正多项差异')}</Link>
        )}
        <BreakActions breaks={[item]} />
      </Heading>
      <div className="halves">
        <div>
          <Panel>
            <p className="padded lead">
              <CauseLabels {...item} /> {explain(item)}
            </p>
            <Facts
              facts={[
                [t('Effect on NAV', '净值影响'), item.effect && <Signed key="effect" value={item.effect} />],
                [
                  t('Instruction', '指令'),
                  item.payment?.fault === 'unpaid' && (
                    <Link key="instruction" to={instructionPage(fund, item.payment.ref)}>
                      {item.payment.ref}
                    </Link>
                  ),
                ],
                [t('Against the day before', '与前日相比'), explainTrend(item, language())],
                [t('First seen', '首次出现'), item.firstSeen],
                [t('Age', '账龄'), <Age {...item} key="age" />],
                [t('Assignee', '处理人'), item.assignee],
                [t('Reason', '原因'), item.reasonCode && reasonLabel(item.reasonCode)],
                [t('Accepted until', '接受至'), item.acceptedUntil],
                [
                  t('Ledger', '明细账'),
                  area === 'account' && (
                    <Link key="ledger" to={accountPage(day, key)}>
                      {key}
                    </Link>
                  ),
                ],
              ]}
            />
          </Panel>
          {causedBy.length > 0 && (
            <Panel
              title={t(`It follows from other breaks (${causedBy.length})`, `由其他差异引起（${causedBy.length}）`)}
            >
              <Table
                rows={causedBy.slice(0, CAUSES_SHOWN)}
                columns={[[t('Correct these', '请更正以下差异'), (id) => <Cause id={id} fund={fund} />]]}
              />
            </Panel>
          )}
          <ThirdParties item={item} />
          {!item.cause && <BreakHistory item={item} />}
        </div>
        <Panel title={t('Both books', '双方记录')}>
          <Sides fund={fund} area={item.area} records={records} differences={item.differences} />
        </Panel>
      </div>
      {item.cause && open && <TableCorrection item={item} />}
      {correctable && causedBy.length === 0 && !item.payment && <Corrections item={item} />}
      {item.cause && <BreakHistory item={item} />}
      {open && records && <Matching item={item} />}
    </>
  );
}

export function BreakPage() {
  const item = useGet<TrackedBreak>(at`/v1/breaks/${useParams().id ?? ''}`);
  return <Loaded query={item}>{(data) => <BreakDetails item={data} />}</Loaded>;
}
