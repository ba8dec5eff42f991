const SUFFIXES: [RegExp, string][] = [
  [/^(SH|SS|SHA|SSE|XSHG|CG|C1)$/, 'SH'],
  [/^(SZ|SZA|SZSE|XSHE|CS|C2)$/, 'SZ'],
  [/^(BJ|BSE|BJSE)$/, 'BJ'],
  [/^(HK|HG|HS|HZ|HKEX|SEHK|XHKG)$/, 'HK'],
  [/^(IB|YH|CY|CIB)$/, 'IB'],
  [/^(OF|OTC|CW)$/, 'OF'],
];

// The first match wins, so that 沪港通 is Hong Kong and not Shanghai.
const MARKET_WORDS: [RegExp, string][] = [
  [/港股|[沪深]港|香港|港交所|联交所|[沪深]HK|H股|hong ?kong/i, 'HK'],
  [/银行间/, 'IB'],
  [/北交所|北京|京A|新三板|股转|beijing/i, 'BJ'],
  [/上交所|上海|沪(?!深)|上证|科创板|shanghai/i, 'SH'],
  [/深交所|深圳|(?<!沪)深[市AB]|^深$|深证|创业板|shenzhen/i, 'SZ'],
  [/场外/, 'OF'],
];

const CODE_RANGES: [RegExp, string][] = [
  [/^(6|5|7|900|01|02|11[01358]|12[0246]|13[2567]|204)/, 'SH'],
  [/^(00|07|08|1[568]|20[01]|3|10|11[2479]|12[13578]|13[13]|14[89])/, 'SZ'],
  [/^(43|8[1378]|92)/, 'BJ'],
];

const first = (rules: [RegExp, string][], text: string) => rules.find(([pattern]) => pattern.test(text))?.[1];

/** The market that a text names, such as an account's name or a cell of a market column. */
export const marketIn = (text: string): string | undefined =>
  text ? (first(SUFFIXES, text.toUpperCase()) ?? first(MARKET_WORDS, text)) : undefined;

export const isIsin = (text: string): boolean => /^[A-Z]{2}[A-Z0-9]{9}\d$/.test(text);

/** One spelling for a security: `600519.SH`, `02208.HK`. A code that no rule knows stays as it is. */
export function securityOf(written: string, market?: string): string {
  const text = written.toUpperCase();
  const after = /^H?(\d{1,9})[. ]+([A-Z][A-Z0-9]{1,3})(?: EQUITY)?$/.exec(text);
  const before = /^([A-Z]{2,4})[.: ]?(\d{4,6})$/.exec(text);
  const beforeMarket = /^((SH|SZ|BJ|SSE|SZSE)\D?\d{6}|HK(EX)?\D?\d+)$/.test(text) ? before?.[1] : undefined;
  const stated = first(SUFFIXES, after?.[2] ?? beforeMarket ?? '');
  const code = (stated || after?.[2] === 'CH' ? (after?.[1] ?? before?.[2]) : undefined) ?? text;
  const where = stated ?? market;
  if (/^H\d{5}$/.test(code) && (where === 'HK' || (where !== 'IB' && code[1] === '0'))) return `${code.slice(1)}.HK`;
  if (where === 'IB' && /^[A-Z0-9]+$/.test(code) && !isIsin(code)) return `${code}.IB`;
  // A private fund's code is its own on every system, and only some mark it as unlisted.
  if (/^(?=\d*[A-Z])[A-Z\d]+[. ](OTC|OF|CW)$/.test(code)) return code.replace(/[. ]\w+$/, '');
  if (!/^\d{1,6}$/.test(code)) return code.replace(/^(\S+) (\w{2,4})$/, '$1.$2');
  // A spreadsheet drops all leading zeros or none. So a short code with one is complete, and mainland codes have six
  // digits.
  if (where ? where === 'HK' : code.length < 6 && code.startsWith('0')) {
    return `${code.replace(/^0+/, '').padStart(5, '0')}.HK`;
  }
  const padded = code.padStart(6, '0');
  const exchange = where ?? first(CODE_RANGES, padded);
  return exchange ? `${padded}.${exchange}` : padded;
}

/** The security of a message that gives an ISIN, local codes with their schemes, or both. A local code is preferred. */
export function identify(isin: string | undefined, others: { scheme: string; id: string }[]): string | undefined {
  for (const { scheme, id } of others) {
    const market = /^(HK)$/.test(scheme) ? 'HK' : first(SUFFIXES, scheme.length === 4 ? scheme : '');
    const local = market !== undefined || scheme === 'CN' || (isin?.startsWith('CN') && /^\d{6}$/.test(id));
    const security = local || /^\d+[. ](SH|SS|SZ|BJ|HK)$/.test(id) ? securityOf(id, market) : '';
    if (/^\d+\.(SH|SZ|BJ|HK)$/.test(security)) return security;
  }
  return isin ?? others[0]?.id;
}
