import { useState } from 'react';
import { Link } from 'react-router';
import type { Token, User } from '../../../../contracts/api/access';
import { at, call, withQuery } from '../../api/client';
import { readAll, usePages } from '../../api/queries';
import { roleLabel } from '../../text/labels';
import { t } from '../../text/language';
import { useFilters } from '../../ui/filters';
import { Check, type Entered, Input, Prompt, Select, TextArea } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Notice } from '../../ui/states';
import { PagedTable } from '../../ui/table';
import { Moment } from '../../ui/values';

function UserForm({ user }: { user?: User }) {
  const run = async (entered: Entered) => {
    // The same route also changes a user, so check that adding one does not overwrite another.
    if (!user && (await readAll<User>('/v1/users')).some(({ name }) => name === entered('name')))
      throw new Error(t('That user exists already.', '该用户已存在。'));
    await call('PUT', at`/v1/users/${entered('name')}`, {
      role: entered('role'),
      funds: entered('all')
        ? 'all'
        : entered('funds')
            .split(/\s*\n\s*/)
            .filter(Boolean),
      subject: entered('subject') || undefined,
      disabled: entered('disabled') !== '',
    });
  };
  return (
    <Prompt
      primary={!user}
      label={user ? t('Change', '修改') : t('Add a user', '添加用户')}
      submit={t('Save', '保存')}
      run={run}
    >
      <Input label={t('Name', '名称')} name="name" defaultValue={user?.name} readOnly={!!user} required />
      <Select label={t('Role', '角色')} name="role" defaultValue={user?.role} options={roleLabel.options()} />
      <Check label={t('All funds', '全部基金')} name="all" defaultChecked={user?.funds === 'all'} />
      <TextArea
        label={t('Or these funds, one a line', '或以下基金（每行一个）')}
        name="funds"
        defaultValue={user?.funds === 'all' ? '' : user?.funds.join('\n')}
      />
      <Input label={t('OIDC subject (optional)', 'OIDC 主体（可选）')} name="subject" defaultValue={user?.subject} />
      <Check label={t('Disabled', '已停用')} name="disabled" defaultChecked={user?.disabled} />
    </Prompt>
  );
}

function Tokens({ name }: { name: string }) {
  const path = at`/v1/users/${name}/tokens`;
  const pages = usePages<Token>(path);
  const [secret, setSecret] = useState('');
  const issue = async (entered: Entered) => {
    const body = { label: entered('label') || undefined, expiresInDays: Number(entered('days')) };
    setSecret((await call<{ secret: string }>('POST', path, body)).secret);
  };
  const tools = (
    <Prompt label={t('Issue a token', '签发令牌')} run={issue}>
      <Input label={t('Label', '标签')} name="label" />
      <Input
        label={t('Days it lasts', '有效天数')}
        name="days"
        type="number"
        min={1}
        max={3660}
        defaultValue={90}
        required
      />
    </Prompt>
  );
  return (
    <Panel title={t(`Tokens of ${name}`, `${name} 的令牌`)} tools={tools}>
      {secret && (
        <Notice tone="good">
          {t('Copy it now. It is shown only once:', '请立即复制，仅显示一次：')} <code>{secret}</code>
        </Notice>
      )}
      <PagedTable
        pages={pages}
        keyOf={({ id }) => id}
        columns={[
          [t('Label', '标签'), ({ label, id }) => label ?? id.slice(0, 8)],
          [t('Issued', '签发时间'), ({ createdAt }) => <Moment at={createdAt} />],
          [t('Expires', '到期时间'), ({ expiresAt }) => <Moment at={expiresAt} />],
          [
            t('Revoked', '吊销'),
            ({ id, revokedAt }) =>
              revokedAt ? (
                <Moment at={revokedAt} />
              ) : (
                <Prompt label={t('Revoke', '吊销')} run={() => call('DELETE', at`/v1/tokens/${id}`)} />
              ),
          ],
        ]}
      />
    </Panel>
  );
}

export function Users() {
  const { user } = useFilters('user').values;
  const pages = usePages<User>('/v1/users');
  return (
    <div className="halves">
      <Panel title={t('Users', '用户')} tools={<UserForm />}>
        <PagedTable
          pages={pages}
          keyOf={({ name }) => name}
          columns={[
            [t('Name', '名称'), ({ name, disabled }) => `${name}${disabled ? t(' (disabled)', '（已停用）') : ''}`],
            [t('Role', '角色'), ({ role }) => roleLabel(role)],
            [t('Funds', '基金'), ({ funds }) => (funds === 'all' ? t('All', '全部') : funds.length)],
            [
              t('Action', '操作'),
              (each) => (
                <div className="actions">
                  <UserForm user={each} />
                  <Link to={withQuery('/admin/users', { user: each.name })}>{t('Tokens', '令牌')}</Link>
                </div>
              ),
            ],
          ]}
        />
      </Panel>
      {user && <Tokens key={user} name={user} />}
    </div>
  );
}
