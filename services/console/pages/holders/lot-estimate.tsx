import { useState } from 'react';
import { Link, useParams } from 'react-router';
import type { LotEstimate } from '../../../../contracts/events/lots';
import type { Terms } from '../../../../contracts/terms/terms';
import { at, call, withQuery } from '../../api/client';
import { fundPage } from '../../api/paths';
import { useGet } from '../../api/queries';
import { t, term } from '../../text/language';
import { Check, Form, Input, Select } from '../../ui/forms';
import { Facts, Folded, Heading, Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { Figure } from '../../ui/values';
import { channelLabel, LOT_FIGURES, lotFigureLabel, Working } from '../day/lots';

const earlierFigures = () => [
  ['entryNav', t('Unit NAV at entry', '买入日单位净值')],
  ['entryCumulativeNav', t('Cumulative NAV at entry', '买入日累计净值')],
  ['entryBenchmark', t("Benchmark's level at entry", '买入日基准点位')],
  ['accruedContingent', t('Contingent fee up to take-on', '截至建账日的或有管理费')],
  ['accruedExcess', t('Excess fee up to take-on', '截至建账日的超额管理费')],
  ['accruedServiceFee', t('Refundable service fee up to take-on', '截至建账日应返还的销售服务费')],
];

function Estimate({ estimate }: { estimate: LotEstimate }) {
  const { dealDate, confirmDate, ours } = estimate;
  const title = t(
    `At the NAV of ${dealDate}, confirmed on ${confirmDate}`,
    `按 ${dealDate} 净值赎回，${confirmDate} 确认`,
  );
  return (
    <Panel title={title}>
      <Facts facts={LOT_FIGURES.map((name) => [lotFigureLabel(name), <Figure key={name} value={ours[name]} />])} />
      <Working lot={estimate} />
    </Panel>
  );
}

export function LotEstimatePage() {
  const { fund = '' } = useParams();
  const terms = useGet<{ versions: Terms[] }>(at`/v1/funds/${fund}/terms`);
  const [estimate, setEstimate] = useState<LotEstimate>();
  const run = async (_: unknown, form: HTMLFormElement) => {
    setEstimate(undefined);
    const fields = [...new FormData(form)].map(([name, value]) => [name, String(value).trim()]);
    setEstimate(await call('GET', withQuery(at`/v1/funds/${fund}/lot-estimate`, Object.fromEntries(fields))));
  };
  return (
    <>
      <Heading title={t('Estimate an open lot', '测算未赎回份额')} above={<Link to={fundPage(fund)}>{fund}</Link>} />
      <div className="halves">
        <Panel>
          <div className="padded">
            <Loaded query={terms}>
              {({ versions }) => (
                <Form submit={t('Estimate', '测算')} run={run}>
                  <Select
                    label={t('Class', '类别')}
                    name="class"
                    options={versions.at(-1)?.classes.map(({ id }) => [id, id]) ?? []}
                  />
                  <Input label={term('units')} name="units" inputMode="decimal" required />
                  <Input label={t('Entry date', '确认日')} name="entryDate" type="date" required />
                  <Select label={t('Sales channel', '销售渠道')} name="channel" options={channelLabel.options()} />
                  <Check label={t('Bought in the offer period', '募集期认购')} name="offerPeriod" value="true" />
                  <Folded label={t('For a lot from before take-on', '建账前买入的份额')}>
                    {earlierFigures().map(([name, label = '']) => (
                      <Input key={name} label={label} name={name} inputMode="decimal" />
                    ))}
                  </Folded>
                </Form>
              )}
            </Loaded>
          </div>
        </Panel>
        {estimate && <Estimate estimate={estimate} />}
      </div>
    </>
  );
}
