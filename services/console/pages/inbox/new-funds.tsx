import { useNavigate } from 'react-router';
import type { UnknownFund } from '../../../../contracts/inbox/inbox';
import type { Terms } from '../../../../contracts/terms/terms';
import { call } from '../../api/client';
import { useUser } from '../../api/session';
import { ratioOf } from '../../text/figures';
import { t, term } from '../../text/language';
import { type Entered, Form } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Empty, Notice } from '../../ui/states';
import { type Column, Table } from '../../ui/table';
import { None } from '../../ui/values';

const list = (items: string[]) => items.join(t(', ', '、'));
const fieldOf = ({ files }: UnknownFund, name: string) => `${files[0]} ${name}`;

/** The form itself asks for the rates and names the currency, so it leaves out the notes on those. */
const isAskedHere = (field = '') => /^(fees\.|currency$)|salesServiceFee$/.test(field);

function edited(item: UnknownFund, draft: Terms, entered: Entered): Terms {
  const rate = (name: string) => {
    const percentage = entered(fieldOf(item, name));
    return percentage ? ratioOf(percentage) : undefined;
  };
  const fund = entered(fieldOf(item, 'fund')) || draft.fund;
  // Under another id, the tables must still find the fund by their own code.
  const otherNames = [...new Set([...(draft.otherNames ?? []), draft.fund])].filter((name) => name !== fund);
  const { fees, classes } = draft;
  return {
    ...draft,
    fund,
    navDecimals: Number(entered(fieldOf(item, 'decimals')) || draft.navDecimals),
    otherNames: otherNames.length > 0 ? otherNames : undefined,
    fees: { ...fees, management: rate('management') ?? fees.management, custody: rate('custody') ?? fees.custody },
    classes: classes.map((each) => ({ ...each, salesServiceFee: rate(`class ${each.id}`) ?? each.salesServiceFee })),
  };
}

const Rate = ({ item, name, label }: { item: UnknownFund; name: string; label: string }) => (
  <input
    className="rate"
    aria-label={`${item.fund} ${label}`}
    name={fieldOf(item, name)}
    pattern="\d{1,2}(\.\d+)?"
    inputMode="decimal"
    autoComplete="off"
    title={t('Percent a year, such as 1.2', '年费率百分数，如 1.2')}
  />
);

function Named({ fund, terms, names, similar, notes }: UnknownFund) {
  const others = names.filter((name) => name !== fund && name !== terms?.name);
  return (
    <>
      {terms?.name ?? fund}
      {others.length > 0 && <small>{t('Also called ', '又称：') + list(others)}</small>}
      {similar.length > 0 && (
        <Notice>
          {t(
            `Its name is close to that of ${list(similar)}. If it is the same fund, do not add it: place its file by hand.`,
            `与已有基金 ${list(similar)} 名称相近。如为同一只基金，请勿新增，改用手工入账。`,
          )}
        </Notice>
      )}
      {notes.map(
        ({ field, summary, summaryZh }) => !isAskedHere(field) && <small key={summary}>{t(summary, summaryZh)}</small>,
      )}
    </>
  );
}

const Accounts = ({ terms, bankName }: UnknownFund) => (
  <div className="accounts">
    {list(
      terms?.cashAccounts?.map(({ account }) =>
        account === 'bank' ? (bankName ?? t('Custody account', '托管账户')) : account,
      ) ?? [],
    ) || <None />}
  </div>
);

const Tables = ({ files, sides, from, through }: UnknownFund) => (
  <>
    {files.length} · {list(sides.map(term))}
    <small>{from === through ? from : `${from} – ${through}`}</small>
  </>
);

function columns(edits: boolean): (Column<UnknownFund> | false)[] {
  const fee = (name: string, head: string): Column<UnknownFund> | false =>
    edits && [head, (item) => item.terms && <Rate item={item} name={name} label={head} />];
  const serviceFee = t('Service fee %', '销售服务费 %');
  return [
    edits && [
      t('Add', '新增'),
      (item) =>
        item.terms && (
          <input
            type="checkbox"
            aria-label={`${t('Add', '新增')} ${item.fund}`}
            name={fieldOf(item, 'add')}
            defaultChecked={item.similar.length === 0}
          />
        ),
    ],
    [
      t('Fund code', '基金代码'),
      (item) =>
        edits && item.terms ? (
          <input
            className="code"
            aria-label={`${item.fund} ${t('Fund code', '基金代码')}`}
            name={fieldOf(item, 'fund')}
            defaultValue={item.fund}
            autoComplete="off"
          />
        ) : (
          item.fund
        ),
    ],
    [t('Name', '基金名称'), (item) => <Named {...item} />, 'wide'],
    [t('Tables', '估值表'), (item) => <Tables {...item} />, 'tight'],
    [t('Classes', '份额类别'), ({ terms }) => list(terms?.classes.map(({ id }) => id) ?? [])],
    [
      t('Decimals', '净值位数'),
      (item) =>
        edits && item.terms ? (
          <input
            className="rate"
            aria-label={`${item.fund} ${t('Decimals', '净值位数')}`}
            name={fieldOf(item, 'decimals')}
            defaultValue={item.terms.navDecimals}
            pattern="[0-8]"
            inputMode="numeric"
            autoComplete="off"
            title={t('From 0 to 8', '0 至 8 位')}
          />
        ) : (
          item.terms?.navDecimals
        ),
    ],
    [t('Cash accounts', '资金账户'), (item) => <Accounts {...item} />],
    fee('management', t('Management %', '管理费 %')),
    fee('custody', t('Custody %', '托管费 %')),
    edits && [
      serviceFee,
      (item) => (
        <div className="stack">
          {item.terms?.classes.map(({ id }) => (
            <span key={id}>
              <Rate item={item} name={`class ${id}`} label={`${id} ${serviceFee}`} /> {id}
            </span>
          ))}
        </div>
      ),
      'tight',
    ],
  ];
}

export function NewFunds({ funds }: { funds: UnknownFund[] }) {
  const navigate = useNavigate();
  const edits = useUser().administersAll;
  if (funds.length === 0)
    return <Empty>{t('No waiting table is of an unknown fund.', '待处理的估值表中没有未知基金。')}</Empty>;
  const table = (
    <Panel>
      <Table rows={funds} keyOf={(item) => fieldOf(item, '')} columns={columns(edits)} />
    </Panel>
  );
  if (!edits)
    return (
      <>
        <Notice>{t('An administrator adds these funds here.', '请系统管理员在本页新增这些基金。')}</Notice>
        {table}
      </>
    );
  const run = async (entered: Entered) => {
    const terms = funds.flatMap((item) =>
      item.terms && entered(fieldOf(item, 'add')) ? edited(item, item.terms, entered) : [],
    );
    if (terms.length === 0) throw new Error(t('Tick at least one fund.', '请至少勾选一只基金。'));
    await call('POST', '/v1/inbox/unknown-funds', { terms });
    await navigate('/inbox');
  };
  return (
    <div className="new-funds">
      <Form submit={t('Add the ticked funds', '新增勾选的基金')} run={run}>
        <p>
          {t(
            'These terms are drafted from the tables, in yuan and on the Shanghai calendar. Once the funds are added, their tables are placed by themselves. Tables show no fee rates: fill them in from each contract, in percent a year. Without a rate the tables are still compared, but Twinbook cannot say whose accrual is the expected one.',
            '以下条款根据估值表草拟，本位币为人民币，采用上交所交易日历。新增后，相应的估值表自动入账。估值表不载明费率，请按基金合同填写年费率；留空也能核对，但无法判断哪一方的计提正确。',
          )}
        </p>
        {table}
      </Form>
    </div>
  );
}
