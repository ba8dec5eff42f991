import { useState } from 'react';
import { useNavigate } from 'react-router';
import { at, call } from '../../api/client';
import { instructionPage } from '../../api/paths';
import { t, term } from '../../text/language';
import { type Entered, Input, Prompt, Select } from '../../ui/forms';
import { needsTrade, purposeOptions, useActsFor } from './labels';

const FIELDS = 'id purpose reason account amount currency payDate payAt arrivalDate class document'.split(' ');
const PAYEE = ['name', 'account', 'bank', 'bankCode'];
const TRADE = ['security', 'side', 'quantity', 'price', 'counterparty', 'dealtOn'];

function Fields({ fund }: { fund: string | undefined }) {
  const [purpose, setPurpose] = useState('redemption');
  const optional = t(' (optional)', '（可选）');
  const sides = ['buy', 'sell'].map((side) => [side, term(side)] as const);
  return (
    <div className="field-grid">
      <Input label={t('Fund code', '基金代码')} name="fund" defaultValue={fund} required />
      <Input label={t('Instruction id', '指令编号')} name="id" required />
      <Select
        label={term('purpose')}
        name="purpose"
        options={purposeOptions()}
        onChange={({ target }) => setPurpose(target.value)}
      />
      <Input label={t('Reason', '款项事由')} name="reason" required />
      <Input label={t('From account', '付款账户')} name="account" required />
      <Input label={term('amount')} name="amount" inputMode="decimal" required />
      <Input label={t("Currency, if not the fund's", '币种（非基金本位币时）')} name="currency" />
      <Input label={term('class') + optional} name="class" />
      <Input label={t('Pay date', '支付日')} name="payDate" type="date" required />
      <Input label={t('Set time', '指定时点') + optional} name="payAt" type="time" />
      <Input label={t('Arrival date', '到账日')} name="arrivalDate" type="date" />
      <Input label={t('Contract or voucher', '合同或凭证')} name="document" />
      <Input label={t('Payee', '收款人')} name="payee.name" />
      <Input label={t("Payee's account", '收款账号')} name="payee.account" />
      <Input label={t("Payee's bank", '开户行')} name="payee.bank" />
      <Input label={t('Bank number', '大额支付号')} name="payee.bankCode" />
      {needsTrade(purpose) && (
        <>
          <Input label={term('security')} name="trade.security" required />
          <Select label={term('side')} name="trade.side" options={sides} />
          <Input label={term('quantity')} name="trade.quantity" inputMode="decimal" required />
          <Input label={t('Price', '价格')} name="trade.price" inputMode="decimal" required />
          <Input label={t('Counterparty', '交易对手')} name="trade.counterparty" />
          <Input label={t('Dealt on, if in effect', '成交日（已生效时）')} name="trade.dealtOn" type="date" />
        </>
      )}
    </div>
  );
}

export function Send({ fund }: { fund: string | undefined }) {
  const navigate = useNavigate();
  if (!useActsFor('manager')) return null;
  const run = async (entered: Entered) => {
    const part = (names: string[], prefix = '') =>
      Object.fromEntries(names.map((name) => [name, entered(prefix + name)]));
    const trade = needsTrade(entered('purpose')) ? part(TRADE, 'trade.') : undefined;
    await call('POST', at`/v1/funds/${entered('fund')}/instructions`, {
      ...part(FIELDS),
      payee: part(PAYEE, 'payee.'),
      trade,
    });
    await navigate(instructionPage(entered('fund'), entered('id')));
  };
  return (
    <Prompt primary label={t('Send an instruction', '发送指令')} submit={t('Send', '发送')} run={run}>
      <Fields fund={fund} />
    </Prompt>
  );
}
