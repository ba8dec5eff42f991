import type { CashStatement, StatedMovement } from '../../../contracts/files/statements';
import { isDate } from '../../../contracts/primitives';
import { daysBetween } from '../../accounting/calendar/date';
import { money } from '../../accounting/decimal/decimal';
import { must } from '../../base/collections';
import { withBalanceCheck } from '../reading/cash-proof';
import type { Notes } from '../reading/notes';
import { purposeOf } from '../reading/purpose';
import { checkLimit, damaged, truncated, unknownFile } from '../reading/refusals';
import { type Field, firstLine, invalidField, swiftDate, swiftFigure } from './fields';

const KNOWN = /^(2[015]|25P|28C?|6[02][FM]?|6[145]|86|NS|13D?|34F|90[CD])$/;
const BALANCE = /^([CD]) ?(\d{6}) ?([A-Z]{3})? *(-?)([\d,.]+)(?: ?-)?$/;
const ENTRY = /^(\d{6})(\d{4}| {4})?(R?[CD])[A-Z]? *([\d,.]+)(.*)$/i;
/** A transaction code, such as NTRF or S103. Some banks leave it out, and go straight on to the reference. */
const CODE = /^(?!NO?N?REF\b)[NFS]([A-Z\d ]{3}|[A-Z\d]{0,2}(?=\/\/|$))/i;

/** One statement for each :20:, or for each :25: where the bank sends no :20:. */
export function readMt940(all: Field[], notes: Notes): CashStatement[] {
  const messages: Field[][] = [];
  let entries = 0;
  let closed = false;
  for (const [index, field] of all.entries()) {
    const message = messages.at(-1);
    const previous = message?.at(-1);
    const starts = field.tag === '20' && (previous?.tag !== '86' || /^2[158]/.test(all[index + 1]?.tag ?? '25'));
    if (field.tag === '61') checkLimit('rows', ++entries);
    const lacksRef: boolean = field.tag === '25' && (!message || closed) && /^(28|60)/.test(all[index + 1]?.tag ?? '');
    closed = field.tag.startsWith('62') || (closed && !starts && !lacksRef);
    if (starts || lacksRef) messages.push([field]);
    // A narrative may wrap inside a time such as 12:20:05, so that its next line looks like a tag.
    else if (previous?.tag === '86' && isNarrative(field, all[index + 1]))
      previous.lines.push(`:${field.tag}:${field.lines.join(' ')}`);
    else if (message) message.push(field);
    else if (/^6/.test(field.tag)) throw damaged(`line ${field.line} has :${field.tag}: before any :20: or :25:`);
  }
  return messages.map((fields) => statementOf(fields, notes));
}

const isNarrative = ({ tag }: Field, next: Field | undefined): boolean =>
  !KNOWN.test(tag) || (/^(13|2[0158])$/.test(tag) && !/^(28|60)/.test(next?.tag ?? ''));

function statementOf(fields: Field[], notes: Notes): CashStatement {
  const head = must(fields[0], 'a first field');
  const find = (tag: RegExp) => fields.find((field) => tag.test(field.tag));
  const [opens, closes] = [find(/^60/), fields.findLast(({ tag }) => tag.startsWith('62'))];
  if (!opens && find(/^(34F|90[CD])$/)) throw unknownFile('it is an MT942 interim report, which has no balances');
  if (!closes || fields.some(({ tag, line }) => tag === '61' && line > closes.line)) {
    throw truncated(`the statement at line ${head.line} has no closing balance (:62F:)`);
  }
  if (!opens) throw damaged(`the statement at line ${head.line} has no opening balance (:60F:)`);
  const accounts = new Set(fields.filter(({ tag }) => tag.startsWith('25')).map(firstLine));
  if (accounts.size > 1) throw damaged(`the statement at line ${head.line} names more than one account (:25:)`);
  const [opening, closing] = [balanceOf(opens), balanceOf(closes)];
  if (opening.currency && closing.currency && opening.currency !== closing.currency) {
    notes.warn('currency-mixed', `line ${closes.line}: opens in ${opening.currency}, closes in ${closing.currency}`);
  }
  const numbering = find(/^28/);
  const [number, sequence = ''] = numbering ? firstLine(numbering).split('/') : [];
  const page = {
    number: Number.parseInt(sequence, 10) || undefined,
    first: opens.tag !== '60M',
    last: closes.tag !== '62M',
  };
  return withBalanceCheck({
    kind: 'cash',
    source: { format: head.type === '950' ? 'mt950' : 'mt940', row: head.line },
    account: [...accounts][0] || null,
    currency: opening.currency ?? closing.currency ?? null,
    opening: opening.amount,
    closing: closing.amount,
    openingDate: opening.date,
    closingDate: closing.date,
    number: number?.replace(/^0+(?=\d)/, ''),
    ref: head.tag === '20' ? firstLine(head) : undefined,
    page: page.first && page.last ? undefined : page,
    movements: fields.flatMap((field, index) =>
      field.tag === '61' ? [movementOf(field, detailsOf(fields, index))] : [],
    ),
  });
}

function balanceOf(field: Field): { amount: string; date: string | undefined; currency: string | undefined } {
  const match = BALANCE.exec(firstLine(field).slice(0, 80));
  if (!match) throw invalidField(field, 'is not a balance such as C250328CNY1234,56');
  const [, mark, date = '', currency, minus, digits] = match;
  const amount = swiftFigure(digits, field);
  // An account's first statement has zeros for its opening date.
  const stated = date === '000000' ? undefined : swiftDate(date, field);
  return { amount: money(mark === 'D' || minus ? -amount : amount), date: stated, currency };
}

function detailsOf(fields: Field[], entry: number): string[] {
  let end = entry + 1;
  while (/^(86|NS)$/.test(fields[end]?.tag ?? '')) end++;
  return fields.slice(entry + 1, end).flatMap(({ lines }) => lines);
}

function movementOf(field: Field, details: string[]): StatedMovement {
  const match = ENTRY.exec(firstLine(field).slice(0, 400));
  if (!match) throw invalidField(field, 'is not an entry such as 2503280328C1234,56NTRFREF');
  const [, valued = '', booked = '', written = '', figure = '', rest = ''] = match;
  const [coded = '', code] = CODE.exec(rest.trimStart()) ?? [];
  // With no code between them, a reference that starts with digits runs on from the amount's two decimals.
  const [, digits = figure, runOn = ''] = (coded ? undefined : /^(\d+[,.]\d\d)(\d{2,})$/.exec(figure)) ?? [];
  const refs = runOn + rest.trimStart().slice(coded.length);
  const mark = written.toUpperCase();
  const amount = swiftFigure(digits, field);
  const valueDate = swiftDate(valued, field);
  const [own, bankRef] = refs.split('//').map((ref) => ref.trim() || undefined);
  const narrative =
    [...field.lines.slice(1), ...details]
      .map((line) => line.trim())
      .join(' ')
      .trim() || undefined;
  return {
    date: bookingDate(booked, valueDate),
    // RC takes back a credit, so it is money out.
    amount: money(mark === 'D' || mark === 'RC' ? -amount : amount),
    valueDate,
    ref: own && !/^NO?N?REF\b/i.test(own) ? own : bankRef,
    bankRef,
    narrative,
    purpose: purposeOf(narrative, code),
    reversal: mark.startsWith('R') || undefined,
    row: field.line,
  };
}

/** The entry date has no year: it is the one nearest to the value date. */
function bookingDate(monthDay: string, valueDate: string): string {
  const year = Number(valueDate.slice(0, 4));
  const dates = [year, year - 1, year + 1].map((near) => `${near}-${monthDay.slice(0, 2)}-${monthDay.slice(2)}`);
  return dates.find((date) => isDate(date) && Math.abs(daysBetween(valueDate, date)) <= 183) ?? valueDate;
}
