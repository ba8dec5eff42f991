import { REGISTER_LIMITS, RegisterDocument } from '../../../contracts/duties/register';
import { decimal } from '../../accounting/decimal/decimal';
import { InputError, messageOf, quoted } from '../../base/input-error';
import { conform } from '../../base/schema';
import { openDelimited } from '../file/delimited';
import { openFile } from '../file/open';
import { Notes } from '../reading/notes';
import { checkLimit, invalidAt, withLimits } from '../reading/refusals';
import { cleanText } from '../table/sheet';
import { type ExpectedRegister, HolderList, type Owner, requireDate } from './holder-list';
import { readSheets } from './register-sheet';

export interface Register {
  format: string;
  classes: string[];
  owners: Owner[];
  notes: string[];
}

/** Reads a whole register by its content, JSON or a table, or throws an `InputError`. */
export function readRegister(content: Uint8Array, expected: ExpectedRegister): Register {
  const notes = new Notes();
  const list = new HolderList(expected);
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const format = withLimits(REGISTER_LIMITS, () => readLines(bytes, list, expected, notes));
  const { owners, byName } = list.owners();
  if (byName > 0)
    notes.warn('by-name', `holders with no whole identity number or account, so told apart by name alone: ${byName}`);
  return { format, classes: list.classes, owners, notes: notes.list().map(({ message }) => message) };
}

function readLines(bytes: Buffer, list: HolderList, expected: ExpectedRegister, notes: Notes): string {
  checkLimit('bytes', bytes.length);
  const file = openFile(bytes, expected.options.encoding, notes);
  if (!Array.isArray(file) && /^\s*(\{|\[\s*[{\]])/.test(file.head)) {
    readJson(file.text, list, expected);
    return 'json';
  }
  const sheets = Array.isArray(file) ? file : [openDelimited(file.text, expected.options.delimiter)];
  readSheets(sheets, list, expected, notes);
  return sheets[0]?.format ?? 'text';
}

function readJson(text: string, list: HolderList, expected: ExpectedRegister): void {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError('file-damaged', `the file is not one JSON document (${messageOf(error)})`);
  }
  const document = Array.isArray(value) ? { holders: value } : value;
  dropBlanks(Reflect.get(Object(document), 'holders'));
  const { fund = expected.terms.fund, date, holders } = conform(RegisterDocument, document, 'value-invalid');
  checkLimit('rows', holders.length);
  if (fund !== expected.terms.fund)
    throw invalidAt('fund', `this is the register of ${quoted(fund)}, not of ${quoted(expected.terms.fund)}`);
  requireDate(date, expected, () => 'date');
  for (const [index, line] of holders.entries()) {
    // Text is cleaned as a table's cells are, so that full-width digits do not make a second holder.
    const [idNumber, account] = [line.idNumber, line.account].map((text) => text && cleanText(text));
    const held = { category: line.category, class: line.class, units: decimal(line.units) };
    list.add({ name: cleanText(line.name), idNumber, account, ...held }, () => `holders[${index}]`);
  }
}

/** An export from a database writes null, or empty text, for a field that has no value. */
function dropBlanks(lines: unknown): void {
  for (const line of Array.isArray(lines) ? lines : []) {
    for (const field of ['idNumber', 'account', 'category', 'class'])
      if (line?.[field] === null || line?.[field] === '') line[field] = undefined;
  }
}
