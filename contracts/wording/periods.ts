import type { FeeLine, FeeProblem } from '../duties/fees';
import type { PeriodAct, PeriodAgreement, PeriodStatus } from '../duties/periods';
import { type Pair, word } from '../words';

type Names<K extends string> = Record<K, Pair>;

export const FEE_NAMES: Names<FeeLine['fee']> = {
  management: ['Management fee', '管理费'],
  contingent: ['Contingent management fee', '或有管理费'],
  custody: ['Custody fee', '托管费'],
  'sales-service': ['Sales service fee', '销售服务费'],
};

/** What a period's fee is made of. */
export const FEE_PARTS = [
  ['broughtForward', 'Owed at take-on', '建账时应付'],
  ['accrued', 'Accrued', '计提'],
  ['onRedemptions', 'On redemptions', '赎回结算'],
  ['stated', 'By valuation tables', '按估值表入账'],
] as const;

export const FEE_STATUS_NAMES: Names<FeeLine['status']> = {
  accruing: ['Accruing', '计提中'],
  due: ['To be paid', '待支付'],
  paid: ['Paid', '已支付'],
  'paid-late': ['Paid late', '逾期后已支付'],
  held: ['Held until redemption', '留待赎回时结算'],
  differs: ['Amounts differ', '金额不一致'],
  'wrong-payment': ['Wrong payment', '支付有误'],
  overdue: ['Overdue', '逾期未付'],
  accepted: ['Problem accepted', '问题已接受'],
  'not-checked': ['Not checked', '未核对'],
};

export const AGREEMENT_NAMES: Names<PeriodAgreement> = {
  agreed: ['Agreed', '核对一致'],
  tolerated: ['Within tolerance', '容差内'],
  'balances-only': ['Only balances agreed', '仅余额一致'],
  differs: ['Differs', '不一致'],
  'not-checked': ['Not checked', '未核对'],
};

export const PERIOD_STATUS_NAMES: Names<PeriodStatus> = {
  open: ['Not yet closed', '尚未结账'],
  'to-submit': ['To be submitted', '待管理人提交'],
  submitted: ['Awaiting review', '待托管人复核'],
  dissented: ['Custodian dissents', '托管人有异议'],
  signed: ['Signed off', '托管人已确认'],
  'manager-prevailed': ['Manager prevailed', '以管理人为准'],
  'out-of-date': ['Out of date: restated since', '已失效：其后有重述'],
};

export const ACT_NAMES: Names<PeriodAct['kind']> = {
  submitted: ['Statements submitted', '提交报表'],
  signed: ['Statements signed off', '复核确认报表'],
  dissented: ['Dissent from the statements', '对报表提出异议'],
  prevailed: ["The manager's statements prevailed", '以管理人报表为准'],
};

/** `amount` is the problem's amount, already formatted for the reader. */
export function explainFeeProblem({ code, book = 'manager' }: FeeProblem, amount: string): Pair {
  const [en, zh] = [`The ${book}'s book`, `${word(book, 'zh')}账簿`];
  const wordings: Names<FeeProblem['code']> = {
    overdue: [`${en} still owes ${amount} after the last day to pay.`, `${zh}过支付期限仍有 ${amount} 未付。`],
    overpaid: [`${en} has paid ${amount} too much.`, `${zh}多付 ${amount}。`],
    'paid-early': [`${en} paid ${amount} before the period ended.`, `${zh}在期末前支付了 ${amount}。`],
    underpaid: [`${en} has paid ${amount} too little.`, `${zh}少付 ${amount}。`],
    'amounts-differ': [
      `The manager's amount less the custodian's is ${amount}.`,
      `管理人金额减托管人金额为 ${amount}。`,
    ],
    'payments-differ': [
      `The manager's payments less the custodian's are ${amount}.`,
      `管理人已付金额减托管人已付金额为 ${amount}。`,
    ],
  };
  return wordings[code];
}
