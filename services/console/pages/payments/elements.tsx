import type { TrackedInstruction } from '../../../../contracts/duties/instructions';
import { explainFinding } from '../../../../contracts/wording/instructions';
import { grouped } from '../../text/figures';
import { language, t, term } from '../../text/language';
import { Notice } from '../../ui/states';

export const joined = (...parts: (string | undefined)[]) => parts.filter(Boolean).join(' · ');

export function elementsOf({ instruction }: TrackedInstruction): [name: string, value: string | undefined][] {
  const { purpose, reason, account, amount, currency, payee, payDate, payAt, arrivalDate, trade } = instruction;
  const deal = trade && `${term(trade.side)} ${trade.security} ${grouped(trade.quantity)} × ${grouped(trade.price)}`;
  return [
    [term('amount'), amount && joined(grouped(amount), currency)],
    [term('purpose'), purpose && joined(term(purpose), instruction.class)],
    [t('Reason', '款项事由'), reason],
    [t('From account', '付款账户'), account],
    [t('Payee', '收款人'), joined(payee?.name, payee?.account, payee?.bank, payee?.bankCode)],
    [t('Pay date', '支付日'), joined(payDate, payAt)],
    [t('Arrival date', '到账日'), arrivalDate],
    [t('Trade', '交易'), joined(deal, trade?.counterparty, trade?.dealtOn)],
    [t('Contract or voucher', '合同或凭证'), instruction.document],
    [t('Sender', '发送人'), instruction.sender],
  ];
}

export const Findings = ({ findings, status }: TrackedInstruction) =>
  findings.map((finding) => (
    <Notice key={finding.message} tone={status === 'refused' ? 'bad' : 'warn'}>
      {explainFinding(finding, language())}
    </Notice>
  ));
