import * as XLSX from '@e965/xlsx';
import iconv from 'iconv-lite';
import { FILE_LIMITS } from '../../../contracts/files/statements';
import { InputError, messageOf, quoted } from '../../base/input-error';
import { checkLimit, damaged, encrypted, entitiesRefused, truncated, unknownFile } from '../reading/refusals';
import { type Cell, cellKey, cleanText, type Sheet } from '../table/sheet';

import { withEndTags } from './html';
import { checkShape } from './xml';
import { unzip } from './zip';

const OPTIONS = { dense: true, raw: true, cellText: false, cellHTML: false, cellFormula: false, cellNF: true } as const;
// The library exports this, but its types leave it out.
const parseArchive: (archive: unknown, options: XLSX.ParsingOptions) => XLSX.WorkBook = Reflect.get(XLSX, 'parse_zip');
const ELEMENTS_PER_CELL = 4;
const MOST_ROW_SPANS = 500;
const SUMMARY_ROWS = 1000;
const EXCEL_95 = Buffer.from('0908080000050500', 'hex');
const WESTERN_CODE_PAGE = Buffer.from('42000200e404', 'hex');
const COMMON_HEADERS = ['日期', '代码', '金额'].map((word) => iconv.encode(word, 'gbk'));
const FREE_SECTOR = 0xffffffff;
const HEADER_TABLE_SECTORS = 109;

// The library would read a formula that was never calculated as 0.
const UNCALCULATED = /<c r="(\w+)"(?: s="\d+")?(?: t="n")?><f[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g;

export function openXlsx(bytes: Buffer): Sheet[] {
  const parts = unzip(bytes);
  if (![...parts.keys()].some((name) => /^xl\/workbook\.xml$/i.test(name))) {
    throw unknownFile('it is a zip archive but no xlsx workbook; unpack it, or save it as xlsx');
  }
  const archive = XLSX.CFB.utils.cfb_new();
  const tally = { rows: 0, cells: 0 };
  for (const [name, content] of parts) {
    if (!/^(xl\/|_rels\/|docProps\/|\[Content_Types\]).*\.?(xml|rels)$/i.test(name)) continue;
    if (content.includes('<!DOCTYPE')) throw entitiesRefused();
    if (/sharedStrings/i.test(name)) countTags(content.toString('latin1'), /<(?:\w{1,9}:)?si[ >/]/g);
    const checked =
      /^xl\/worksheets\/[^/]+$/i.test(name) || content.includes('sheetData>')
        ? checkedSheet(name, content, tally)
        : content;
    XLSX.CFB.utils.cfb_add(archive, name, checked, { unsafe: true });
  }
  return sheetsOf('xlsx', () => parseArchive(archive, { ...OPTIONS }));
}

function checkedSheet(name: string, content: Buffer, tally: { rows: number; cells: number }): Buffer {
  const xml = content.toString('latin1');
  checkShape(xml, ELEMENTS_PER_CELL);
  countTags(xml, /<(?:\w{1,9}:)?(?:(row)[ >]|c(?: r="([A-Z]+)|[ >]))/g, tally);
  if (!/<\/(\w+:)?worksheet>|<(\w+:)?worksheet[^>]*\/>/.test(xml.slice(-2000))) {
    throw truncated(`part ${quoted(name)} does not end`);
  }
  if (!xml.includes('<f')) return content;
  return Buffer.from(xml.replace(UNCALCULATED, '<c r="$1" t="str"><v>#UNCALCULATED!</v></c>'), 'latin1');
}

/**
 * Checks the limits on rows and cells before the library parses. The pattern captures a row's tag and a cell's column.
 */
function countTags(markup: string, tags: RegExp, tally = { rows: 0, cells: 0 }): void {
  let width = 0;
  for (const [, row, column] of markup.matchAll(tags)) {
    if (row) checkLimit('rows', ++tally.rows);
    // The library allocates a row up to its last column, however few of its cells are filled.
    const reach = row
      ? 0
      : Math.max(width + 1, Math.min(FILE_LIMITS.columns, XLSX.utils.decode_col(column ?? 'A') + 1));
    if (!row) tally.cells += reach - width;
    width = reach;
    checkLimit('cells', tally.cells);
  }
}

/** The bare records of Excel 2 to 5, which older trading terminals write. Their text is GBK. */
export function openBareXls(bytes: Buffer): Sheet[] {
  if (!bytes.subarray(-512).includes('0a000000', 0, 'hex')) throw truncated('its last record is missing');
  return sheetsOf('xls', () => XLSX.read(bytes, { ...OPTIONS, type: 'buffer', codepage: 936 }));
}

export function openXls(bytes: Buffer): Sheet[] {
  if (bytes.includes(Buffer.from('EncryptedPackage', 'utf16le'))) throw encrypted();
  checkSectors(bytes);
  if (!bytes.includes(EXCEL_95)) return sheetsOf('xls', () => XLSX.read(bytes, { ...OPTIONS, type: 'buffer' }));
  return sheetsOf('xls', () => XLSX.read(labelledAsGbk(bytes), { ...OPTIONS, type: 'buffer', codepage: 936 }));
}

/** Excel 95 keeps text in a code page. Programs that write GBK name none, or leave the Western one in place. */
function labelledAsGbk(bytes: Buffer): Buffer {
  const at = bytes.indexOf(WESTERN_CODE_PAGE);
  if (at < 0 || !COMMON_HEADERS.some((word) => bytes.includes(word))) return bytes;
  const copy = Buffer.from(bytes);
  copy.writeUInt16LE(936, at + 4);
  return copy;
}

/**
 * The library reads a truncated file without complaint, so this checks that every sector in the file's table is
 * present.
 */
function checkSectors(bytes: Buffer): void {
  if (bytes.length < 512) throw truncated('its header is incomplete');
  const size = 2 ** bytes.readUInt16LE(30);
  if (size !== 512 && size !== 4096) throw damaged('its header is broken');
  const cut = () => truncated(`it ends after ${bytes.length} bytes, before its last sector`);
  for (let index = 0; index < Math.min(bytes.readUInt32LE(44), HEADER_TABLE_SECTORS); index++) {
    const table = (bytes.readUInt32LE(76 + index * 4) + 1) * size;
    if (table + size > bytes.length) throw cut();
    for (let slot = 0; slot < size / 4; slot++) {
      const next = bytes.readUInt32LE(table + slot * 4);
      const used = next !== FREE_SECTOR && next !== 0;
      if (used && next < 0xfffffffa && (next + 1) * size >= bytes.length) throw cut();
    }
  }
}

/** Web pages and Excel 2003 XML, which many systems export under an .xls name. */
export function openMarkup(text: string, format: 'html' | 'spreadsheet-xml'): Sheet[] {
  if (/<!ENTITY/i.test(text)) throw entitiesRefused();
  countTags(text, /<(?:\w{1,9}:)?(?:(tr|row)|t[dh]|cell)[\s>]/gi);
  for (const [, span] of text.matchAll(/(?:colspan|MergeAcross)=["']?(\d+)/gi)) checkLimit('columns', Number(span));
  // The library searches every merged range for every cell, which takes too long if there are many.
  if (format === 'html' && (text.match(/rowspan=["']?(?:[2-9]|\d\d)/gi)?.length ?? 0) > MOST_ROW_SPANS) {
    throw unknownFile(`it is a web page with more than ${MOST_ROW_SPANS} cells merged across rows; save it as xlsx`);
  }
  const closed = (text.match(/<table[\s>]/gi)?.length ?? 0) <= (text.match(/<\/table>/gi)?.length ?? 0);
  const ends = format === 'html' ? closed || /<\/(body|html)>\s*$/i.test(text.slice(-200)) : /Workbook>\s*$/.test(text);
  if (!ends) throw truncated('its table does not end');
  const markup = format === 'html' ? `<html>${withEndTags(text)}` : text;
  return sheetsOf(format, () => XLSX.read(markup, { ...OPTIONS, type: 'string' }));
}

function sheetsOf(format: Sheet['format'], parse: () => XLSX.WorkBook): Sheet[] {
  const book = parsed(parse);
  let [rowCount, cellCount] = [0, 0];
  return book.SheetNames.map((name, index) => {
    if (!Object.hasOwn(book.Sheets, name)) throw damaged(`sheet ${quoted(name)} cannot be read`);
    const data: (XLSX.CellObject[] | undefined)[] = book.Sheets[name]?.['!data'] ?? [];
    rowCount += data.length;
    checkLimit('rows', rowCount);
    cellCount += data.reduce((count, cells) => count + (cells?.length ?? 0), 0);
    checkLimit('cells', cellCount);
    return {
      format,
      name,
      rows: Array.from(data, (cells) => rowOf(cells ?? [])),
      percents: percentsOf(data),
      hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
      date1904: Boolean(book.Workbook?.WBProps?.date1904),
    };
  });
}

/** Only a valuation table's figures need their format, and they are in its first and last rows. */
function percentsOf(data: (XLSX.CellObject[] | undefined)[]): Set<string> {
  const keys = new Set<string>();
  data.forEach((cells, row) => {
    if (row >= SUMMARY_ROWS && row < data.length - SUMMARY_ROWS) return;
    cells?.forEach((cell, column) => {
      if (cell?.t === 'n' && cell.z !== 'General' && /0%/.test(String(cell.z))) keys.add(cellKey(row, column));
    });
  });
  return keys;
}

function parsed(parse: () => XLSX.WorkBook): XLSX.WorkBook {
  try {
    const book = parse();
    if (!book.SheetNames?.length || !book.Sheets) throw damaged('the workbook has no sheet');
    return book;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (/password|encrypt/i.test(messageOf(error))) throw encrypted();
    throw damaged(`it cannot be opened as a workbook (${quoted(messageOf(error))})`);
  }
}

function rowOf(cells: (XLSX.CellObject | undefined)[]): Cell[] {
  checkLimit('columns', cells.length);
  const row: Cell[] = [];
  for (const cell of cells) {
    if (cell?.t === 'e') row.push('#ERROR!');
    else row.push(typeof cell?.v === 'number' ? cell.v : cleanText(String(cell?.v ?? '')));
  }
  return row;
}
