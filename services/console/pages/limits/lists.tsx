import { Link } from 'react-router';
import type { FundLists } from '../../../../contracts/duties/limit-cases';
import { at } from '../../api/client';
import { useGet } from '../../api/queries';
import { AskApproval } from '../../parts/ask-approval';
import { t } from '../../text/language';
import { Input, TextArea } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { type Column, Table } from '../../ui/table';
import { listLabel } from './labels';

const approvalColumn = (): Column<{ approval: number }> => [
  t('Approval', '复核'),
  ({ approval }) => <Link to={`/approvals/${approval}`}>#{approval}</Link>,
  'tight',
];

const linesOf = (text: string): string[] =>
  text
    .split(/[\n\t]/)
    .map((line) => line.trim())
    .filter(Boolean);

function List({ fund, list, versions }: { fund: string; list: string; versions: FundLists['versions'] }) {
  const replace = (
    <AskApproval
      fund={fund}
      label={t('New version', '更新名单')}
      change={(entered) => ({ kind: 'list', list, effectiveFrom: entered('from'), names: linesOf(entered('names')) })}
    >
      <Input label={t('Effective from', '生效日')} name="from" type="date" required />
      <TextArea
        label={t('The whole list, a name a line', '完整名单，每行一个')}
        name="names"
        rows={10}
        defaultValue={versions.at(-1)?.names.join('\n')}
      />
    </AskApproval>
  );
  return (
    <Panel title={listLabel(list)} tools={replace}>
      <Table
        rows={versions.toReversed()}
        empty={t('No list yet. A limit that needs it is not evaluated.', '尚无名单，依赖该名单的限制无法评估。')}
        columns={[
          [t('Effective from', '生效日'), ({ effectiveFrom }) => effectiveFrom, 'tight'],
          [t('Names', '名称'), ({ names }) => names.join(' · ') || t('No one', '空名单'), 'wide'],
          approvalColumn(),
        ]}
      />
    </Panel>
  );
}

function Consents({ fund, consents }: { fund: string } & FundLists) {
  const ask = (
    <AskApproval
      fund={fund}
      label={t('Ask for consent', '申请同意')}
      change={(entered) => ({
        kind: 'consent',
        party: entered('party'),
        security: entered('security') || undefined,
        from: entered('from'),
        until: entered('until'),
      })}
    >
      <Input label={t('Related party', '关联方')} name="party" required />
      <Input label={t('Security (optional)', '证券（可选）')} name="security" />
      <Input label={t('From', '起始日')} name="from" type="date" required />
      <Input label={t('Until', '截止日')} name="until" type="date" required />
    </AskApproval>
  );
  return (
    <Panel title={t("The custodian's consents to related-party deals", '托管人已同意的关联交易')} tools={ask}>
      <Table
        rows={consents.toReversed()}
        columns={[
          [t('Related party', '关联方'), ({ party }) => party, 'wide'],
          [t('Security', '证券'), ({ security }) => security ?? t('Any', '不限'), 'tight'],
          [t('From', '起始日'), ({ from }) => from, 'tight'],
          [t('Until', '截止日'), ({ until }) => until, 'tight'],
          approvalColumn(),
        ]}
      />
    </Panel>
  );
}

export function FundListsTab({ fund }: { fund: string }) {
  const lists = useGet<FundLists>(at`/v1/funds/${fund}/lists`);
  return (
    <Loaded query={lists}>
      {(data) => (
        <>
          {listLabel.options().map(([list]) => (
            <List key={list} fund={fund} list={list} versions={data.versions.filter((each) => each.list === list)} />
          ))}
          <Consents fund={fund} {...data} />
        </>
      )}
    </Loaded>
  );
}
