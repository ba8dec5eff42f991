import { Link, useParams } from 'react-router';
import type { AgreedPrice } from '../../../../contracts/reports/agreed-prices';
import { pricesPage, SIDES } from '../../api/paths';
import { useGet } from '../../api/queries';
import { useUser } from '../../api/session';
import { AskApproval } from '../../parts/ask-approval';
import { changeLabel } from '../../text/labels';
import { t, term } from '../../text/language';
import { Input, TextArea } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Loaded } from '../../ui/states';
import { LongTable } from '../../ui/table';
import { Figure } from '../../ui/values';
import { ValuationHeading } from './links';

const FIELDS = ['security', 'price', 'from', 'until', 'evidence'];

export function AgreedPrices() {
  const { fund = '' } = useParams();
  const { role } = useUser();
  const side = SIDES.find((each) => role === `${each}-operator`);
  const prices = useGet<{ items: AgreedPrice[] }>(`/v1${pricesPage(fund)}`);
  const otherSide = <p>{t("The second person must be the other side's operator.", '复核人须为对方操作员。')}</p>;
  const ending = ({ id, ended, from, until }: AgreedPrice) => {
    if (ended)
      return t(`From ${ended.from}, by ${ended.by.join(' and ')}`, `自 ${ended.from} 起（${ended.by.join('、')}）`);
    return (
      side && (
        <AskApproval
          fund={fund}
          label={changeLabel('end-agreed-price')}
          change={(entered) => ({ kind: 'end-agreed-price', side, agreement: id, from: entered('from') })}
        >
          <Input
            label={t('First day without it', '停用起始日')}
            name="from"
            type="date"
            min={from}
            max={until}
            required
          />
          {otherSide}
        </AskApproval>
      )
    );
  };
  return (
    <>
      <ValuationHeading fund={fund}>
        {side && (
          <AskApproval
            primary
            fund={fund}
            label={changeLabel('agree-price')}
            change={(entered) => ({
              kind: 'agree-price',
              side,
              ...Object.fromEntries(FIELDS.map((name) => [name, entered(name)])),
            })}
          >
            <Input label={term('security')} name="security" required />
            <Input label={t('Price, in its own currency', '价格（原币）')} name="price" inputMode="decimal" required />
            <Input label={term('from')} name="from" type="date" required />
            <Input label={term('until')} name="until" type="date" required />
            <TextArea label={term('evidence')} name="evidence" required maxLength={4000} />
            {otherSide}
          </AskApproval>
        )}
      </ValuationHeading>
      <Panel>
        <Loaded query={prices}>
          {({ items }) => (
            <LongTable
              rows={items}
              keyOf={({ id }) => id}
              empty={t('No price has been agreed.', '尚无协商价格。')}
              columns={[
                [term('security'), ({ security }) => security, 'tight'],
                [t('Price', '价格'), ({ price }) => <Figure value={price} />, 'figure'],
                [term('from'), ({ from }) => from, 'tight'],
                [term('until'), ({ until }) => until, 'tight'],
                [term('evidence'), ({ evidence }) => evidence, 'wide'],
                [
                  t('Agreed by', '经办与复核'),
                  ({ id, by }) => <Link to={`/approvals/${id}`}>{by.join(', ')}</Link>,
                  'tight',
                ],
                [t('Ended early', '提前终止'), ending, 'tight'],
              ]}
            />
          )}
        </Loaded>
      </Panel>
    </>
  );
}
