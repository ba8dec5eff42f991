import type { AlertNotice } from '../../../../contracts/api/alerts';
import { cut, leading, type Measure, utf8Bytes } from './fit';
import { inert } from './inert';

const FUNDS_BYTES = 300;
// The smallest message, WeCom's, holds a link of this size and a short headline.
const LINK_BYTES = 1900;

/** It starts with the product's name, which a robot's keyword check can ask for. */
export function headline({ status, severity, title }: AlertNotice): string {
  return `Twinbook ${(status === 'resolved' ? status : severity).toUpperCase()}: ${inert(title)}`;
}

/** The notice's link, if a client could open it, with nothing in it that ends a link or starts a mention. */
export function linkOf({ link }: AlertNotice): string | undefined {
  if (!/^https?:\/\//i.test(link) || !URL.canParse(link)) return undefined;
  const { origin, pathname, search, hash } = new URL(link);
  const whole = origin + (pathname + search + hash).replace(/[@|[\]{}^`\\]/g, encodeURIComponent);
  return whole.length <= LINK_BYTES ? whole : origin;
}

/** The facts, a line each. When they are too long, the last line says how many are left out. */
export function facts(notice: AlertNotice, limit: number, measure: Measure = utf8Bytes): string {
  const lines = [
    ...fundsLine(notice.funds),
    ...(notice.date ? [`Date: ${notice.date}`] : []),
    ...(notice.reasons.length > 0 ? [`Reasons: ${notice.reasons.join(', ')}`] : []),
    // A path is no link, but still says where to look.
    ...(notice.link && !linkOf(notice) ? [`See: ${inert(notice.link)}`] : []),
    ...notice.details.map((detail) => `- ${inert(detail)}`),
  ];
  const whole = lines.join('\n');
  if (measure(whole) <= limit) return whole;
  const rest = (count: number) => (count > 0 ? `\n(${count} more not shown)` : '');
  const shown = cut(whole, limit - measure(rest(lines.length)), measure);
  return shown && shown + rest(lines.length - shown.split('\n').length);
}

function fundsLine(funds: readonly string[]): string[] {
  if (funds.length < 2) return funds.map((fund) => `Fund: ${cut(inert(fund), FUNDS_BYTES)}`);
  const named = leading(funds.map(inert), FUNDS_BYTES, utf8Bytes, 2);
  return [`${funds.length} funds: ${[...named, ...(named.length < funds.length ? ['…'] : [])].join(', ')}`];
}

/** The whole notice as one text, which ends with the link however much is cut. */
export function plainMessage(notice: AlertNotice, limit: number, measure: Measure): string {
  const link = linkOf(notice) ?? '';
  const room = limit - measure(`\n\n${link}`);
  const head = cut(headline(notice), Math.min(room, 500), measure);
  return [head, facts(notice, room - measure(head), measure), link].filter(Boolean).join('\n');
}
