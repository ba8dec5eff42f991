import type { CashForecast, CashReceipt, HeldAdvice, ReceiptFields } from '../../../../contracts/duties/cash-forecast';
import { at, call } from '../../api/client';
import { grouped } from '../../text/figures';
import { t, term } from '../../text/language';
import { Input, Prompt, Select } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Notice } from '../../ui/states';
import { Table } from '../../ui/table';
import { Figure, Moment } from '../../ui/values';
import { joined } from './elements';
import { useActsFor } from './labels';

const RECEIVED_FOR = ['subscription', 'registrar-net', 'settlement', 'dividend', 'coupon', 'transfer', 'unclassified'];

const apiOf = (fund: string, id: string) => at`/v1/funds/${fund}/receipts/${id}`;
const cashText = ({ amount, account, purpose, date }: ReceiptFields) =>
  joined(grouped(amount), account, term(purpose), date);

/** The form that advises a receipt. Given `receipt`, it corrects that one. */
export function Advise({ fund, accounts, receipt }: CashForecast & { receipt?: CashReceipt }) {
  if (!useActsFor('custodian')) return null;
  const purposes = [...new Set([...RECEIVED_FOR, receipt?.purpose ?? 'subscription'])];
  return (
    <Prompt
      label={receipt ? t('Correct', '更正') : t('Advise a receipt', '登记日间到账')}
      run={(entered) =>
        call('PUT', apiOf(fund, entered('id')), {
          account: entered('account'),
          amount: entered('amount').replaceAll(',', ''),
          purpose: entered('purpose'),
          date: entered('date') || undefined,
          from: entered('from') || undefined,
          correction: receipt ? true : undefined,
        })
      }
    >
      <p>
        {receipt
          ? t('This takes its place. An amount of 0 takes it back.', '以此替换原登记，金额填 0 即撤回。')
          : t('It counts until the book closes its day.', '计入头寸直至到账日日终。')}
      </p>
      <Input label={term('ref')} name="id" defaultValue={receipt?.id} readOnly={!!receipt} required />
      <Select
        label={term('account')}
        name="account"
        defaultValue={receipt?.account}
        options={accounts.map(({ account }) => [account, account])}
      />
      <Input label={term('amount')} name="amount" defaultValue={receipt?.amount} inputMode="decimal" required />
      <Select
        label={term('purpose')}
        name="purpose"
        defaultValue={receipt?.purpose}
        options={purposes.map((purpose) => [purpose, term(purpose)])}
      />
      <Input
        label={t('The day it came, if not today', '到账日（非今日时填写）')}
        name="date"
        defaultValue={receipt?.date}
        type="date"
      />
      <Input
        label={t('For a transfer, the account that it left', '划出账户（仅内部划转）')}
        name="from"
        defaultValue={receipt?.from}
      />
    </Prompt>
  );
}

function Held({ fund, receipt, advice }: { fund: string; receipt: CashReceipt; advice: HeldAdvice }) {
  const { id } = receipt;
  const { bookedOn } = advice;
  const decide = (as: string, ref?: string) =>
    call('POST', `${apiOf(fund, id)}/decide`, { advice: advice.advice, as, ref });
  const [own, first] = [cashText(advice), cashText(receipt)];
  return (
    <Notice>
      <strong>
        {t(
          `A receipt under the used reference ${id} is not counted: ${own}.`,
          `编号 ${id} 已被使用，以下到账暂未计入：${own}。`,
        )}
      </strong>
      <span>
        {bookedOn
          ? t(`The book of ${bookedOn} has it already.`, `${bookedOn} 的账簿中已有该笔款项。`)
          : t(`The first stands: ${first}.`, `仍以原登记为准：${first}。`)}
      </span>
      {useActsFor('custodian') && (
        <div className="actions">
          {!bookedOn && (
            <Prompt label={t('It corrects the first', '更正原登记')} run={() => decide('correction')}>
              <p>{t(`${own} counts in place of ${first}.`, `以 ${own} 替换 ${first}。`)}</p>
            </Prompt>
          )}
          <Prompt label={t('It is other cash', '是另一笔到账')} run={(entered) => decide('separate', entered('ref'))}>
            <Input label={t('A reference of its own', '新编号')} name="ref" required />
          </Prompt>
          <Prompt label={t('It is a mistake', '属误登记')} run={() => decide('mistake')}>
            <p>{t(`${own} stays on record, and never counts.`, `${own} 留存备查，不计入头寸。`)}</p>
          </Prompt>
        </div>
      )}
    </Notice>
  );
}

export const HeldReceipts = ({ fund, heldReceipts }: CashForecast) =>
  heldReceipts.flatMap((receipt) =>
    receipt.held?.map((advice) => (
      <Held key={`${receipt.id} ${advice.advice}`} fund={fund} receipt={receipt} advice={advice} />
    )),
  );

function Advised({ by, at: moment, resembles, past = [] }: CashReceipt) {
  const before = past.filter(({ outcome }) => outcome === 'replaced').map(cashText);
  return (
    <>
      {by} <Moment at={moment} />
      {before.length > 0 && <div className="quiet">{t('Corrected from ', '更正前：') + before.join('; ')}</div>}
      {resembles && (
        <div>
          <mark>{t(`The same cash as ${resembles}? Both count.`, `与 ${resembles} 内容相同，均已计入，请核实。`)}</mark>
        </div>
      )}
    </>
  );
}

export const Receipts = (forecast: CashForecast) =>
  forecast.receipts.length > 0 && (
    <Panel title={t('Receipts advised', '已登记的日间到账')}>
      <Table
        rows={forecast.receipts}
        keyOf={({ id }) => id}
        columns={[
          [term('ref'), ({ id }) => id, 'tight'],
          [term('account'), ({ account }) => account, 'tight'],
          [term('purpose'), ({ purpose }) => term(purpose), 'tight'],
          [t('Advised by', '登记人'), (receipt) => <Advised {...receipt} />, 'wide'],
          [term('amount'), ({ amount }) => <Figure value={amount} />, 'figure'],
          [t('Action', '操作'), (receipt) => <Advise {...forecast} receipt={receipt} />, 'tight'],
        ]}
      />
    </Panel>
  );
