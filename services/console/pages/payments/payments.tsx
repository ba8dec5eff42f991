import { Link, useParams } from 'react-router';
import type { TrackedInstruction } from '../../../../contracts/duties/instructions';
import type { FundStatus } from '../../../../contracts/reports/fund-views';
import { explainFinding } from '../../../../contracts/wording/instructions';
import { withQuery } from '../../api/client';
import { instructionPage } from '../../api/paths';
import { usePages } from '../../api/queries';
import { useUser } from '../../api/session';
import { language, t, term } from '../../text/language';
import { SelectFilter, TextFilter, useFilters } from '../../ui/filters';
import { Heading, Panel, Tabs } from '../../ui/layout';
import { Paged, PagedTable, Table } from '../../ui/table';
import { Figure } from '../../ui/values';
import { Forecast } from './forecast';
import { Status, statusLabel } from './labels';
import { Notices } from './notices';
import { Send } from './send';

function Instructions({ fund }: { fund: string }) {
  const { values, bind } = useFilters('status', 'payDate');
  const pages = usePages<TrackedInstruction>('/v1/instructions', { ...values, fund });
  return (
    <Panel>
      <div className="toolbar">
        <SelectFilter label={t('State', '状态')} options={statusLabel.options()} {...bind('status')} />
        <TextFilter type="date" label={t('Pay date', '支付日')} {...bind('payDate')} />
      </div>
      <PagedTable
        pages={pages}
        empty={t('There is no such instruction.', '暂无此类指令。')}
        columns={[
          [
            t('Instruction', '指令'),
            (item) => <Link to={instructionPage(item.fund, item.id)}>{item.id}</Link>,
            'tight',
          ],
          [t('Fund', '基金'), (item) => item.fund, 'tight'],
          [t('State', '状态'), ({ status }) => <Status status={status} />, 'tight'],
          [
            t('Pay date', '支付日'),
            ({ instruction }) => `${instruction.payDate ?? ''} ${instruction.payAt ?? ''}`,
            'tight',
          ],
          [term('purpose'), ({ instruction }) => term(instruction.purpose ?? ''), 'tight'],
          [
            term('amount'),
            ({ instruction }) => (
              <>
                {instruction.currency} <Figure value={instruction.amount} />
              </>
            ),
            'figure',
          ],
          [t('Sender', '发送人'), ({ instruction }) => instruction.sender, 'tight'],
          [
            t('Findings', '审核意见'),
            ({ findings }) => findings.map((each) => explainFinding(each, language())).join(' '),
            'wide',
          ],
        ]}
      />
    </Panel>
  );
}

export function Payments() {
  const { tab } = useParams();
  const { operates } = useUser();
  const { values, bind } = useFilters('fund');
  const funds = usePages<FundStatus>('/v1/funds', { search: values.fund });
  const listed = funds.query.data?.items ?? [];
  const chosen = (listed.length === 1 ? listed[0] : listed.find(({ fund }) => fund === values.fund))?.fund;
  const link = ({ fund, name }: FundStatus) => (
    <Link to={withQuery(`/payments/${tab}`, { fund })}>
      {fund} {name}
    </Link>
  );
  const choice = (
    <Panel>
      <Paged pages={funds}>
        {(rows) => <Table rows={rows} columns={[[t('Choose a fund', '请选择基金'), link]]} />}
      </Paged>
    </Panel>
  );
  const notices: [string, string] = ['/payments/notices', t('Authorisation notices', '授权通知')];
  const OfFund = tab === 'cash' ? Forecast : Notices;
  return (
    <>
      <Heading title={t('Payments', '划款')}>
        <TextFilter label={t('Find a fund', '查找基金')} {...bind('fund')} />
        <Send fund={chosen} />
      </Heading>
      <Tabs
        keepQuery
        tabs={[
          ['/payments', t('Instructions', '划款指令')],
          ['/payments/cash', t('Cash forecast', '头寸预测')],
          ...(operates ? [notices] : []),
        ]}
      />
      {!tab ? (
        <Instructions fund={values.fund && (chosen ?? values.fund)} />
      ) : chosen ? (
        <OfFund fund={chosen} key={chosen} />
      ) : (
        choice
      )}
    </>
  );
}
