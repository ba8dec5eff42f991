import type { StatedMovement } from '../../../contracts/files/statements';

type Purpose = StatedMovement['purpose'];

// The first match wins, so that a management fee is not taken for a bank charge.
const PURPOSES: [RegExp, Purpose][] = [
  [/回购|购回|红利|股息|分红|兑息|债券|新股|配股|税|组合费|\b(repo|dividend|coupon|tax)\b/i, undefined],
  [/银[证期]转[账帐]|银行转证券|证券转银行/, 'transfer'],
  [/销售服务费|sales.service.fee/i, 'sales-service-fee'],
  [/管理人报酬|(?<!账户)管理费|(?<!account )management.fee/i, 'management-fee'],
  [/(?<!转)托管费|custod(y|ian).fee/i, 'custody-fee'],
  [/申购款|认购款|\bsubscriptions?\b/i, 'subscription'],
  [/赎回款|\bredemptions?\b/i, 'redemption'],
  [/清算款|交收款|证券清算|证券交收|^settlement$|(trade|securities|net) settlement/i, 'settlement'],
  [/结息|利息|\binterest\b/i, 'interest'],
  [/手续费|汇划费|账户(管理|维护|服务)费|银行(费用|收费)|\b(bank|service).(charge|fee)s?\b/i, 'bank-charge'],
];

const CODES = new Map<string, Purpose>([
  ['INT', 'interest'],
  ['INTR', 'interest'],
  ['CHG', 'bank-charge'],
  ['CHRG', 'bank-charge'],
  ['COM', 'bank-charge'],
  ['SEC', 'settlement'],
  ['TRAD', 'settlement'],
  ['SUBS', 'subscription'],
  ['REDM', 'redemption'],
]);

/** A movement's purpose, if its words or its SWIFT or ISO code are clear. A wrong guess would prevent a match. */
export function purposeOf(narrative: string | undefined, code?: string): Purpose {
  const rule = narrative ? PURPOSES.find(([pattern]) => pattern.test(narrative)) : undefined;
  return rule ? rule[1] : CODES.get(code ?? '');
}
