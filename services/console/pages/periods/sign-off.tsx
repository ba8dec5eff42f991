import { useState } from 'react';
import { Link } from 'react-router';
import type { ServedPeriod } from '../../../../contracts/duties/periods';
import { ACT_NAMES } from '../../../../contracts/wording/periods';
import { call, withQuery } from '../../api/client';
import { periodPage } from '../../api/paths';
import { useUser } from '../../api/session';
import { t } from '../../text/language';
import { CountedDate } from '../../ui/counted-date';
import { Prompt, TextArea } from '../../ui/forms';
import { Facts, Panel } from '../../ui/layout';
import { Table } from '../../ui/table';
import { Badge, Moment } from '../../ui/values';
import { NextDeadline } from './badges';

/** Holds the digests as they were when the dialog opened, so that a live update behind it cannot be signed unseen. */
function PinnedDigests({ served }: { served: ServedPeriod }) {
  const [{ manager, custodian }] = useState(served);
  return (
    <>
      <input type="hidden" name="manager" value={manager?.digest ?? ''} />
      <input type="hidden" name="custodian" value={custodian?.digest ?? ''} />
    </>
  );
}

function Actions({ served }: { served: ServedPeriod }) {
  const { role } = useUser();
  const { fund, period, agreement, status, manager, custodian, acts } = served;
  const submitted = acts.findLast(({ kind }) => kind === 'submitted')?.current;
  const action = (verb: 'submit' | 'sign' | 'dissent', label: string, needsNote: boolean) => (
    <Prompt
      label={label}
      primary={verb !== 'dissent'}
      run={(entered) =>
        call('POST', `/v1${periodPage(fund, period)}/${verb}`, {
          manager: entered('manager'),
          custodian: verb === 'submit' ? undefined : entered('custodian'),
          note: entered('note') || undefined,
        })
      }
    >
      <PinnedDigests served={served} />
      <TextArea label={t('Note', '说明')} name="note" required={needsNote} maxLength={4000} />
      <p className="quiet">{t('This holds only for the figures now shown.', '仅对当前显示的数据有效。')}</p>
    </Prompt>
  );
  if (role === 'manager-operator')
    return manager?.final && !submitted && action('submit', t('Submit to the custodian', '提交托管人复核'), false);
  if (role !== 'custodian-operator' || !submitted || !custodian?.final) return null;
  const signable = status !== 'signed' && agreement !== 'differs' && agreement !== 'not-checked';
  return (
    <>
      {signable && action('sign', t('Sign off', '复核确认'), agreement === 'balances-only')}
      {action('dissent', t('Dissent', '提出异议'), true)}
    </>
  );
}

export function SignOffPanel({ served, readOnly }: { served: ServedPeriod; readOnly: boolean }) {
  const { fund, period, dueBy, acts } = served;
  const counted = (name: 'submitBy' | 'reviewBy' | 'dueBy') => (
    <CountedDate date={served[name]} doubt={served[`${name}Doubt`]} />
  );
  return (
    <Panel title={t('Sign-off', '提交与复核')} tools={!readOnly && <Actions served={served} />}>
      {dueBy && (
        <Facts
          facts={[
            [t('The manager submits by', '管理人提交时限'), counted('submitBy')],
            [t('The custodian reviews by', '托管人复核时限'), counted('reviewBy')],
            [t('Due', '报表时限'), counted('dueBy')],
            [t('Next deadline', '下一时限'), served.nextDeadline && <NextDeadline {...served} />],
          ]}
        />
      )}
      <Table
        rows={acts}
        empty={t("The manager's operator has not submitted them.", '管理人操作员尚未提交。')}
        columns={[
          [t('When', '时间'), ({ at }) => <Moment at={at} />, 'tight'],
          [t('What', '事项'), ({ kind }) => t(...ACT_NAMES[kind]), 'tight'],
          [t('Who', '操作人'), ({ by }) => by, 'tight'],
          [t('Note', '说明'), ({ note }) => note, 'wide'],
          [
            t('Figures', '所涉数据'),
            ({ current, figures }) => (
              <>
                {!current && <Badge tone="bad">{t('Out of date', '已失效')}</Badge>}{' '}
                <Link to={withQuery(periodPage(fund, period), { figures })}>{t('As they were', '查看当时数据')}</Link>
              </>
            ),
            'tight',
          ],
        ]}
      />
    </Panel>
  );
}
