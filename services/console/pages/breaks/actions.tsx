import type { User } from '../../../../contracts/api/access';
import type { BreakAction, TrackedBreak } from '../../../../contracts/casework/breaks';
import { at, call } from '../../api/client';
import { useAll } from '../../api/queries';
import { useUser } from '../../api/session';
import { breakStatusLabel, reasonLabel } from '../../text/labels';
import { t } from '../../text/language';
import { type Entered, Input, Prompt, Select, TextArea } from '../../ui/forms';
import { Failure } from '../../ui/states';
import { Badge } from '../../ui/values';

export const BreakState = ({ status }: TrackedBreak) => (
  <Badge tone={status === 'open' ? 'warn' : status === 'accepted' ? 'plain' : 'good'}>{breakStatusLabel(status)}</Badge>
);

export function Age({ ageDays, escalation }: TrackedBreak) {
  const days = t(`${ageDays} d`, `${ageDays} 天`);
  if (escalation === 0) return days;
  return <Badge tone={escalation > 1 ? 'bad' : 'warn'}>{days + t(', escalated', '，已升级')}</Badge>;
}

function Assignee({ fund }: { fund: string }) {
  const me = useUser().name;
  const { data = [], error } = useAll<User>(at`/v1/funds/${fund}/operators`);
  const names = [...new Set([me, ...data.map(({ name }) => name)])].map((name) => [name, name] as const);
  return (
    <>
      <Select label={t('Assignee', '处理人')} name="assignee" options={[...names, ['', t('No one', '无人')]]} />
      <Failure error={error} />
    </>
  );
}

/** What can be done to one break or many. Each request carries the revision that the user saw. */
export function BreakActions({ breaks, done }: { breaks: TrackedBreak[]; done?(): void }) {
  const [first] = breaks;
  if (!useUser().operates || !first) return null;
  const act = (action: (entered: Entered) => BreakAction) => async (entered: Entered) => {
    const seen = breaks.map(({ id, revision }) => ({ id, revision }));
    await call('POST', '/v1/breaks/actions', { breaks: seen, do: action(entered) });
    done?.();
  };
  const all = (wanted: string) => breaks.every(({ status }) => status === wanted);
  const text = <TextArea label={t('Text', '内容')} name="text" required maxLength={4000} />;
  return (
    <>
      <Prompt
        hotkey="a"
        label={t('Assign', '指派')}
        run={act((entered) => ({ action: 'assign', assignee: entered('assignee') || null }))}
      >
        <Assignee fund={first.fund} />
      </Prompt>
      <Prompt
        hotkey="c"
        label={t('Comment', '备注')}
        run={act((entered) => ({ action: 'comment', text: entered('text') }))}
      >
        {text}
      </Prompt>
      <Prompt
        hotkey="r"
        label={t('Set reason', '标注原因')}
        run={act((entered) => ({ action: 'reason', code: entered('code') as 'other' }))}
      >
        <Select label={t('Reason', '原因')} name="code" options={reasonLabel.options()} />
      </Prompt>
      {all('open') && (
        <Prompt
          label={t('Accept', '接受')}
          run={act((entered) => ({ action: 'accept', until: entered('until'), text: entered('text') }))}
        >
          <Input label={t('Until', '有效期至')} name="until" type="date" required />
          {text}
        </Prompt>
      )}
      {all('accepted') && <Prompt label={t('Reopen', '重新打开')} run={act(() => ({ action: 'reopen' }))} />}
    </>
  );
}
