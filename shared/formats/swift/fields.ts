import { isDate } from '../../../contracts/primitives';
import { type Decimal, decimal } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import { checkLimit, invalidAt, truncated } from '../reading/refusals';

export interface Field {
  tag: string;
  /** Its lines, without the tag. */
  lines: string[];
  line: number;
  /** The message type, where an envelope gives it. */
  type: string | undefined;
}

const TAG = /^ {0,8}:(\d\d[A-Z]?|NS):/;
const END = /^(-\s*$|-\}|-XXX|\}|\$$)/;
// These types need no end of envelope, because their closing balance shows that they are complete.
const CASH = /^9[45]0$/;
const LINES_PER_ROW = 6;

export const looksLikeSwift = (text: string): boolean =>
  /\{1:[FA]\d\d/.test(text) ||
  /^[^\n:]{0,9}:16R:GENL/m.test(text) ||
  (/^ {0,8}:25:/m.test(text) && /^ {0,8}:60[FM]:/m.test(text)) ||
  (/(^|@@|\{4:)[^\n:]{0,9}:20:/m.test(text) && /(^|@@) {0,8}:(25|28C?|60[FM]):/m.test(text));

/** The tagged fields of any number of messages, with or without their envelopes. */
export function fieldsOf(text: string): Field[] {
  const fields: Field[] = [];
  const source = text.includes('@@:') ? text.replaceAll('@@', '\n') : text;
  let current: Field | undefined;
  let type: string | undefined;
  let openedAt = 0;
  for (let start = 0, line = 1; start < source.length; line++) {
    checkLimit('rows', line / LINES_PER_ROW);
    const end = source.indexOf('\n', start) + 1 || source.length;
    checkLimit('cellLength', end - start);
    let content = source.slice(start, end).replace(/[\p{Cc}\ufeff]/gu, '');
    start = end;
    if (END.test(content)) {
      [current, openedAt] = [undefined, 0];
      content = content.replace(/^-(?=:)/, '');
    }
    if (/\{[124]:/.test(content) && (!current || /\{1:[FA]\d\d/.test(content))) {
      if (openedAt && !CASH.test(type ?? '')) throw truncated(`the message at line ${openedAt} does not end`);
      type = /\{2:[IO] ?(\d{3})/.exec(content)?.[1] ?? type;
      const body = content.lastIndexOf('{4:');
      // An acknowledgement's block 4 holds braces, not fields.
      if (body < 0 || content[body + 3] === '{') continue;
      [content, current, openedAt] = [content.slice(body + 3), undefined, line];
    }
    if (content.trimEnd().endsWith('-}')) [content, openedAt] = [content.trimEnd().slice(0, -2), 0];
    const tag = TAG.exec(content);
    if (tag) {
      current = { tag: tag[1] ?? '', lines: [content.slice(tag[0].length)], line, type };
      fields.push(current);
    } else if (content.trim()) current?.lines.push(content);
  }
  if (openedAt && !CASH.test(type ?? '')) throw truncated(`the message at line ${openedAt} does not end`);
  if (/:62[FM]:[^,.\n}]*$/.test(source.slice(-80))) throw truncated('it ends inside its closing balance');
  return fields;
}

export const firstLine = (field: Field): string => field.lines[0]?.trim() ?? '';

export const invalidField = (field: Field, what: string): Error =>
  invalidAt(`line ${field.line}`, `:${field.tag}: ${quoted(firstLine(field))} ${what}`);

export function swiftFigure(text: string | undefined, field: Field): Decimal {
  const match = /^(?=,?\d)(\d{0,24})(?:[,.](\d{0,18}))?$/.exec(text ?? '');
  if (!match) throw invalidField(field, 'has no readable figure');
  return decimal(`${match[1] || '0'}.${match[2] || '0'}`);
}

/** Reads YYMMDD or YYYYMMDD. Banks that count 30 days to a month write 30 February, which is read as its last day. */
export function swiftDate(digits: string, field: Field): string {
  const full = digits.length === 6 ? `${digits < '80' ? '20' : '19'}${digits}` : digits;
  const date = `${full.slice(0, 4)}-${full.slice(4, 6)}-${full.slice(6)}`;
  const tried = /-02-(29|30)$/.test(date) ? [`${date.slice(0, 8)}29`, `${date.slice(0, 8)}28`] : [date];
  const real = tried.find(isDate);
  if (!real) throw invalidField(field, 'has a date that does not exist');
  return real;
}
