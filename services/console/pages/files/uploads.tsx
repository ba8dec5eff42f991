import { useState } from 'react';
import { Link } from 'react-router';
import type { FundStatus } from '../../../../contracts/reports/fund-views';
import type { Upload } from '../../../../contracts/reports/uploads';
import { at, call, withQuery } from '../../api/client';
import { useGet, usePages } from '../../api/queries';
import { useUser } from '../../api/session';
import { Events } from '../../parts/events';
import { BreaksExport, DayExports } from '../../parts/exports';
import { MayRestate } from '../../parts/restating';
import { sourceLabel } from '../../text/labels';
import { labels, t, term } from '../../text/language';
import { FileDrop, fileIn, Progress } from '../../ui/file-drop';
import { useFilters } from '../../ui/filters';
import { ActionButton, Check, type Entered, Form, Input, Prompt, Select } from '../../ui/forms';
import { Folded, Panel } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';
import { PagedTable } from '../../ui/table';
import { Moment } from '../../ui/values';

const purposeLabel = labels<Upload['use']>({
  evidence: ["A third party's evidence", '第三方凭证'],
  day: ["A valuation table, as a book's day", '估值表，作为当日账簿'],
  records: ['Trades or cash, as events', '交易或资金记录'],
  'take-on': ['Take-on balances', '建账余额'],
});
const statusLabel = labels<Upload['status']>({
  previewed: ['Previewed', '待应用'],
  applied: ['Applied', '已应用'],
  replaced: ['Replaced', '已被替换'],
  withdrawn: ['Withdrawn', '已撤回'],
});

function Send({ fund, sent }: { fund: string; sent(upload: Upload): void }) {
  const { books } = useUser();
  const [use, setUse] = useState('evidence');
  const [share, setShare] = useState<number>();
  const run = async (entered: Entered, form: HTMLFormElement) => {
    const file = fileIn(form, 'file');
    const options = ['book', 'source', 'cashAccount', 'closes', 'date', 'mapping', 'accept', 'partial'].map((name) => [
      name,
      entered(name),
    ]);
    const path = withQuery(at`/v1/funds/${fund}/uploads`, {
      use,
      name: file.name.trim(),
      ...Object.fromEntries(options),
    });
    sent(await call<Upload>('POST', path, file, { onProgress: setShare }).finally(() => setShare(undefined)));
  };
  return (
    <Form submit={t('Upload and preview', '上传并预览')} run={run}>
      <FileDrop label={t('File', '文件')} name="file" />
      <div className="filters">
        <Select
          label={t('Use as', '用途')}
          options={purposeLabel.options()}
          value={use}
          onChange={({ target }) => setUse(target.value)}
        />
        {use === 'evidence' ? (
          <Select
            key="source"
            label={t('Source', '来源')}
            name="source"
            options={[['', t('From the file', '按文件判断')], ...sourceLabel.options()]}
          />
        ) : (
          <Select key="book" label={t('Book', '账簿')} name="book" options={books.map((side) => [side, term(side)])} />
        )}
        {use === 'records' && <Input label={t('Closes the day', '日终日期')} name="closes" type="date" />}
        <Input label={t('Cash account', '资金账户')} name="cashAccount" />
        <Input label={t('Date, if it has none', '日期（文件未载明时）')} name="date" type="date" />
        <Input label={t('Saved mapping', '列映射')} name="mapping" />
        <Input label={t('Problems to let pass', '放行的问题代码')} name="accept" />
        {use === 'evidence' && <Check label={t('It lists only a part', '仅列示部分')} name="partial" value="true" />}
      </div>
      <Progress share={share} />
    </Form>
  );
}

function Previewed({ fund, id, name, book, status, approval, preview }: Upload) {
  const { books } = useUser();
  const may = !approval && (book ? books.includes(book) : books.length > 0);
  const path = at`/v1/funds/${fund}/uploads/${id}`;
  const tools = (
    <>
      <a href={`${path}/original`} download>
        {t('The file', '原文件')}
      </a>
      {approval && <Link to={`/approvals/${approval}`}>{t('Waiting for a second person', '等待复核')}</Link>}
      {may && status !== 'applied' && preview.problems.length === 0 && (
        <ActionButton label={t('Apply', '应用')} run={() => call('POST', `${path}/apply`)} />
      )}
      {may && status === 'applied' && (
        <Prompt label={t('Withdraw', '撤回')} run={() => call('POST', `${path}/withdraw`)} />
      )}
    </>
  );
  return (
    <Panel title={`${name} · ${statusLabel(status)}`} tools={tools}>
      <div className="padded">
        <p lang="en">{preview.effect}</p>
        {book === 'manager' && status === 'previewed' && <MayRestate fund={fund} from={preview.from} />}
        {preview.problems.map(({ code, message, acceptable }) => (
          <Notice key={message} tone="bad">
            <b>{t('Problem', '问题')}</b> {message} {acceptable && <code>{code}</code>}
          </Notice>
        ))}
        {preview.notes.map(({ level, message, zh = message }) => (
          <p key={message}>
            <b>{level === 'warning' ? t('Warning', '警告') : t('Note', '说明')}</b> {t(message, zh)}
          </p>
        ))}
        <Folded
          label={t(
            `The first ${preview.sample.length} of ${preview.count}`,
            `共 ${preview.count} 项，前 ${preview.sample.length} 项`,
          )}
        >
          <Events events={preview.sample} />
        </Folded>
      </div>
    </Panel>
  );
}

export function FundFiles({ fund, day }: FundStatus) {
  const { values, set } = useFilters('upload');
  const pages = usePages<Upload>(at`/v1/funds/${fund}/uploads`);
  const chosen = useGet<Upload>(values.upload ? at`/v1/funds/${fund}/uploads/${values.upload}` : undefined);
  return (
    <>
      {useUser().operates && (
        <Panel>
          <div className="padded">
            <Send fund={fund} sent={({ id }) => set('upload', String(id))} />
          </div>
        </Panel>
      )}
      {values.upload && <Loaded query={chosen}>{(upload) => <Previewed {...upload} />}</Loaded>}
      <Panel title={t('Uploads', '已上传文件')} tools={<BreaksExport filters={{ fund }} />}>
        <PagedTable
          pages={pages}
          columns={[
            [
              t('File', '文件'),
              ({ id, name }) => <Link to={withQuery('/files/fund', { fund, upload: id })}>{name}</Link>,
            ],
            [t('Used as', '用途'), ({ use, book }) => `${purposeLabel(use)}${book ? ` · ${term(book)}` : ''}`],
            [t('State', '状态'), ({ status }) => statusLabel(status)],
            [t('Who', '操作人'), ({ uploadedBy }) => uploadedBy],
            [t('When', '时间'), ({ uploadedAt }) => <Moment at={uploadedAt} />],
          ]}
        />
      </Panel>
      {day?.report && <DayExports day={day} />}
    </>
  );
}
