import type { ReadOptions } from '../../../contracts/files/read-options';
import { InputError } from '../../base/input-error';
import type { Notes } from '../reading/notes';
import { encrypted, unknownFile } from '../reading/refusals';
import type { Sheet } from '../table/sheet';
import { decodeText } from './decode';
import { openBareXls, openMarkup, openXls, openXlsx } from './workbook';

const OTHER_FILES: [start: RegExp, what: string][] = [
  [/^25504446/, 'a PDF; ask for it as xls, xlsx or CSV'],
  [/^(89504e47|ffd8ff|47494638)/, 'a picture; ask for it as xls, xlsx or CSV'],
  [/^(1f8b|52617221|377abcaf)/, 'an archive; unpack it first'],
];
const SNIFFED_CHARACTERS = 20_000;

/** The text of a file that is not a workbook. `head` is enough of its start to recognise the format. */
export interface PlainText {
  text: string;
  head: string;
}

export const isMarkup = (head: string): boolean => head.trimStart().startsWith('<') || /^MIME-Version:/.test(head);

/** Recognises a file by its content, not its name. Gives the sheets of a workbook, or else the text. */
export function openFile(bytes: Buffer, encoding: ReadOptions['encoding'], notes: Notes): Sheet[] | PlainText {
  const start = bytes.toString('hex', 0, 4);
  if (start === '504b0304') return openXlsx(bytes);
  if (start === 'd0cf11e0') return openXls(bytes);
  if (/^090[0248](0[468]|10)00$/.test(start)) return openBareXls(bytes);
  if (/^(-----BEGIN PGP MESSAGE|Salted__|age-encryption)/.test(bytes.toString('latin1', 0, 30))) throw encrypted();
  const other = OTHER_FILES.find(([pattern]) => pattern.test(start));
  if (other) throw unknownFile(`it is ${other[1]}`);
  const text = decodeText(bytes, encoding, notes);
  const head = text.slice(0, SNIFFED_CHARACTERS);
  if (text.trim() === '') throw new InputError('file-empty', 'the file is empty');
  const controls = head.replace(/[\t\n]/g, '').match(/\p{Cc}/gu)?.length ?? 0;
  if (controls > 4 + head.length / 20)
    throw unknownFile('it is binary data, perhaps encrypted, and not text or a workbook');
  if (!isMarkup(head)) return { text, head };
  if (/<(\w+:)?Workbook\s/.test(head)) return openMarkup(text, 'spreadsheet-xml');
  if (!/<(html|table)[\s>]/i.test(head)) return { text, head };
  if (!/<table[\s>]/i.test(text)) throw unknownFile('it is a web page with no table');
  return openMarkup(text, 'html');
}
