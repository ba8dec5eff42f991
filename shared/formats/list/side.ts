import { isMappedAs } from './direction';
import type { List } from './list';

const BUY = /买入|买进|买券|^(证券|普通|融资|担保品)?买[开平]?$|^(b|bot|bought|buy|purchased?)\b/i;
const SELL = /卖出|卖券|沽出|^(证券|普通|融券|担保品)?卖[开平]?$|^(s|sld|sold|sell|sale|short)\b/i;
const NO_TRADE =
  /回购|购回|返售|拆[出入]|申购|认购|赎回|配号|中签|配售|配股|红利|红股|股息|分红|派息|兑[息付]|利息|结息|转[账帐入出存取股]|转(银行|证券)|划[入出]|托管|指定|撤单|废单|冻结|入账|费|税|\b(dividend|interest|transfer|deposit|withdrawal|repo|fee|tax|coupon|split|cancel\w*)\b/i;
/** Words of a remark that show a row to be no trade, at a broker that calls every row a buy or a sale. */
const OTHER_BUSINESS =
  /融[券资](回购|购回)|质押(式)?(回购|购回)|逆回购|(红利|股息|红股)(入[账帐]|发放|派发)|兑[息付]|利息归本|结息|新股(申购|入[账帐])|申购(配号|还款|中签)|中签|组合费|税补|[扣补]缴?税|银行转|转银行|转托管/;
const BARE_SIDE = /^(买入?|卖出?)$/;
export const REPO = /^(204\d{3}\.SH|1318\d\d\.SZ)$/;

export const namesNoTrade = (text: string): boolean => NO_TRADE.test(text);

export type StatedSide = 'buy' | 'sell' | 'other' | 'unknown' | 'nothing';

/**
 * The side that a row states. The business column overrules the side column, since lending by repo is shown as "sell".
 */
export function statedSideOf(list: List, row: number, security: string | undefined): StatedSide {
  const side = list.text(row, 'side') ?? list.text(row, 'direction');
  // 交易类别 is the market at some brokers and the business at others.
  const business = list.text(row, 'business')?.replace(/^(上海|深圳|北京|[沪深])[AB市股]*$/, '') || undefined;
  const narrative = list.text(row, 'narrative');
  // The narrative counts only if the row has no business, and either has no side or is headed 摘要, which some brokers
  // use for the business.
  const remark = narrative && !business && (!side || list.columns.labels[list.columns.narrative ?? -1] === '摘要');
  const texts = [side, business, remark ? narrative : undefined].flatMap((text) => text ?? []);
  for (const meaning of ['other', 'buy', 'sell'] as const) {
    if (texts.some((text) => isMappedAs(list, meaning, text))) return meaning;
  }
  const name = list.text(row, 'name');
  // A narrative may go on to name the security, as in 证券买入 红利ETF.
  const words = texts.map((text) => (name && name.length > 1 ? text.replace(name, '') : text).trim());
  const plainly = (text: string) =>
    /^(证券|股票|港股通)(买入|卖出)/.test(text) && !/撤|废|费|税/.test(text.slice(0, 8));
  const bare = texts.every((text) => BARE_SIDE.test(text));
  if (bare && narrative && !plainly(narrative) && OTHER_BUSINESS.test(narrative)) return 'other';
  if (REPO.test(security ?? '') || words.some((text) => NO_TRADE.test(text) && !plainly(text))) return 'other';
  const [buys, sells] = [words.some((text) => BUY.test(text)), words.some((text) => SELL.test(text))];
  if (buys !== sells) return buys ? 'buy' : 'sell';
  return side || business ? 'unknown' : 'nothing';
}
