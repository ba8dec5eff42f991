import { useState } from 'react';
import { Link, useNavigate } from 'react-router';
import { PRESETS, termsOf } from '../../../../contracts/presets';
import { TEMPLATES } from '../../../../contracts/presets/templates';
import type { FundStatus } from '../../../../contracts/reports/fund-views';
import { at, call, withQuery } from '../../api/client';
import { fundPage, SIDES } from '../../api/paths';
import { readAll, usePages } from '../../api/queries';
import { useUser } from '../../api/session';
import { percent, ratioOf } from '../../text/figures';
import { language, t, term } from '../../text/language';
import { TextFilter, useFilters } from '../../ui/filters';
import { type Entered, Input, Prompt, Select } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { type Column, PagedTable } from '../../ui/table';

const CHOICES = [...TEMPLATES, ...PRESETS.map((preset) => ({ ...preset, terms: termsOf(preset) }))];

const Rate = ({ label, name, rate }: { label: string; name: string; rate: string }) => (
  <Input
    label={t(`${label}, % a year`, `${label}年费率（%）`)}
    name={name}
    defaultValue={percent(rate).slice(0, -1)}
    required
    pattern="\d{1,2}(\.\d+)?"
    inputMode="decimal"
  />
);

function AddFund() {
  const navigate = useNavigate();
  const [preset, setPreset] = useState(CHOICES[0]);
  if (!preset) return null;
  const { terms } = preset;
  const run = async (entered: Entered) => {
    const fund = entered('fund');
    // The same route also changes a fund's terms, so check that adding a fund does not overwrite another.
    const alike = await readAll<FundStatus>(withQuery('/v1/funds', { search: fund }));
    if (alike.some((each) => each.fund === fund)) throw new Error(t('That fund exists already.', '该基金已存在。'));
    const rate = (name: string) => ratioOf(entered(name));
    await call('PUT', at`/v1/funds/${fund}/terms`, {
      ...terms,
      fund,
      name: entered('name') || undefined,
      calendar: entered('calendar'),
      fees: { ...terms.fees, management: rate('management'), custody: rate('custody') },
      classes: terms.classes.map((item) =>
        item.salesServiceFee ? { ...item, salesServiceFee: rate(`class ${item.id}`) } : item,
      ),
    });
    await navigate(fundPage(fund));
  };
  return (
    <Prompt primary label={t('Add a fund', '添加基金')} run={run}>
      <Select
        label={t('Preset', '模板')}
        value={preset.id}
        onChange={({ target }) => setPreset(CHOICES[target.selectedIndex])}
        options={CHOICES.map(({ id, title }) => [id, title[language()]])}
      />
      <Input label={t('Fund code', '基金代码')} name="fund" required />
      <Input label={t('Name', '名称')} name="name" />
      <div className="form" key={preset.id}>
        <Input label={t('Calendar', '交易日历')} name="calendar" defaultValue={terms.calendar} required />
        {(['management', 'custody'] as const).map((fee) => (
          <Rate key={fee} label={term(`${fee}-fee`)} name={fee} rate={terms.fees[fee]} />
        ))}
        {terms.classes.map(
          ({ id, salesServiceFee }) =>
            salesServiceFee && (
              <Rate
                key={id}
                label={`${id} · ${term('sales-service-fee')}`}
                name={`class ${id}`}
                rate={salesServiceFee}
              />
            ),
        )}
      </div>
    </Prompt>
  );
}

export function Funds() {
  const { values, bind } = useFilters('search');
  const pages = usePages<FundStatus>('/v1/funds', values);
  return (
    <Panel title={t('Funds', '基金')} tools={useUser().administers && <AddFund />}>
      <div className="toolbar">
        <TextFilter label={t('Find a fund', '查找基金')} {...bind('search')} />
      </div>
      <PagedTable
        pages={pages}
        columns={[
          [t('Fund', '基金'), ({ fund }) => <Link to={fundPage(fund)}>{fund}</Link>],
          [t('Name', '名称'), ({ name }) => name],
          ...SIDES.map(
            (side): Column<FundStatus> => [
              t(`The ${side} has closed`, `${term(side)}已日终至`),
              ({ books }) => books[side].closedThrough ?? '—',
            ],
          ),
        ]}
      />
    </Panel>
  );
}
