import { useState } from 'react';
import type { InboxFile } from '../../../../contracts/inbox/inbox';
import { isOfUnknownSide } from '../../../../contracts/inbox/unknown-side';
import type { FundStatus } from '../../../../contracts/reports/fund-views';
import { call } from '../../api/client';
import { useAll } from '../../api/queries';
import { useUser } from '../../api/session';
import { labels, t, term } from '../../text/language';
import { Check, type Entered, Input, Prompt, Select, TextArea } from '../../ui/forms';
import { Folded } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';
import { optionLabel, problemsOf, whyItWaits } from './labels';

const TYPED = ['side', 'fund', 'date', 'use', 'cashAccount', 'sheet', 'dateOrder', 'decimalMark', 'mapping', 'reason'];

export const readingLabel = labels({
  ymd: ['Year, month, day', '年、月、日'],
  dmy: ['Day, month, year', '日、月、年'],
  mdy: ['Month, day, year', '月、日、年'],
  point: ['1,234.56', '1,234.56'],
  comma: ['1.234,56', '1.234,56'],
});

const fromTheFile = () => ['', t('As the file says', '按文件内容识别')] as const;
const readAs = (...ways: string[]) => [fromTheFile(), ...ways.map((way) => [way, readingLabel(way)] as const)];

function FundField({ file, funds }: { file: InboxFile; funds: FundStatus[] }) {
  const { cause, kind, fundCode, fundName, account } = file;
  const [chosen, setChosen] = useState(file.fund ?? '');
  const likely = cause && 'similar' in cause ? cause.similar : cause && 'funds' in cause ? cause.funds : [];
  const ordered = funds.toSorted((a, b) => Number(likely.includes(b.fund)) - Number(likely.includes(a.fund)));
  const isNeeded = kind !== undefined && !file.fund;
  const names = [fundCode, fundName, account].filter(Boolean).join(' ');
  return (
    <>
      <Select
        label={t('Fund', '基金')}
        name="fund"
        required={isNeeded}
        value={chosen}
        onChange={({ target }) => setChosen(target.value)}
        options={[
          isNeeded ? ['', t('Choose a fund', '请选择基金')] : fromTheFile(),
          ...ordered.map(({ fund, name }) => [fund, `${fund} ${name ?? ''}`] as const),
        ]}
      />
      {names && !file.fund && (
        <Check
          label={t(`Remember "${names}" as this fund's, for later files`, `记住“${names}”属于该基金，以后自动入账`)}
          name="remember"
        />
      )}
    </>
  );
}

function Fields(file: InboxFile) {
  const { name, side, status, kind, date, cause, placing } = file;
  const { administers, books } = useUser();
  const funds = useAll<FundStatus>('/v1/funds');
  const problems = cause?.code === 'problems' ? cause.problems : [];
  return (
    <>
      <p className="written">
        <b>{name}</b> {!isOfUnknownSide(cause) && `· ${term(side)}`} {date && `· ${date}`}
      </p>
      {status === 'superseded' ? (
        <Notice>{t('It will replace the later version.', '入账后将替换较新的版本。')}</Notice>
      ) : (
        cause && <Notice>{whyItWaits(file)}</Notice>
      )}
      {isOfUnknownSide(cause) && (
        <Select
          label={t('Whose file it is', '所属方')}
          name="side"
          required
          options={[['', t('Choose a side', '请选择')], ...books.map((book) => [book, term(book)] as const)]}
        />
      )}
      <Loaded query={funds}>{(all) => <FundField file={file} funds={all} />}</Loaded>
      {(!date || placing?.date) && (
        <Input
          label={t('Date, if the file has none', '日期（文件未载明时填写）')}
          name="date"
          type="date"
          defaultValue={placing?.date}
        />
      )}
      {kind === 'cash' && <Input label={t("The books' cash account", '账簿中的资金账户')} name="cashAccount" />}
      {[...new Set(problems.flatMap(({ code, acceptable }) => (acceptable ? code : [])))].map((code) => (
        <Check
          key={code}
          label={t('Accept this: ', '接受此问题：') + problemsOf(file, code)}
          name="accept"
          value={code}
        />
      ))}
      {problems.some(({ acceptable }) => !acceptable) && (
        <Notice tone="bad">
          {t(
            'It has a problem that cannot be accepted. Unless the fields above mend it, ask for a corrected file.',
            '该文件有不能直接接受的问题。如无法通过上面的选项解决，请对方更正后重新发送。',
          )}
        </Notice>
      )}
      {cause?.code === 'before-take-on' && (
        <Check
          label={t('Start the book again from this table', '以此表重新建账')}
          name="use"
          value="take-on"
          required
        />
      )}
      {cause?.code === 'unreadable' && (
        <Folded label={t('How to read it', '读取方式')}>
          <div className="form">
            <Input label={optionLabel('--sheet')} name="sheet" />
            <Select label={optionLabel('--date-order')} name="dateOrder" options={readAs('ymd', 'dmy', 'mdy')} />
            <Select label={optionLabel('--decimal-mark')} name="decimalMark" options={readAs('point', 'comma')} />
            <Input label={optionLabel('--mapping')} name="mapping" />
          </div>
        </Folded>
      )}
      <TextArea label={t('Reason (optional)', '理由（可选）')} name="reason" maxLength={4000} rows={2} />
      {administers && kind && !file.fund && (
        <small>
          {t(
            'Remembering a name for a fund that is in use changes its terms, so a second person must approve that.',
            '为已建账的基金记住名称属于条款变更，须经第二人复核后生效。',
          )}
        </small>
      )}
      {!administers && (
        <small>{t('A table is booked once a second person approves.', '估值表须经第二人复核后入账。')}</small>
      )}
    </>
  );
}

export function Place(file: InboxFile) {
  const run = (entered: Entered, form: HTMLFormElement) => {
    const ticked = new FormData(form).getAll('accept');
    // A placing replaces what was accepted before, and those problems are no longer shown.
    const accept = [file.placing?.accept, ...ticked].filter(Boolean).join(',');
    return call('POST', `/v1/inbox/files/${file.id}/place`, {
      ...Object.fromEntries(TYPED.map((name) => [name, entered(name) || undefined])),
      accept: accept || undefined,
      remember: entered('remember') ? true : undefined,
    });
  };
  return (
    <Prompt label={t('Place by hand', '手工入账')} run={run}>
      <Fields {...file} />
    </Prompt>
  );
}
