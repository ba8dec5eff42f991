import { CsvError, parse } from 'csv-parse/sync';
import type { ReadOptions } from '../../../contracts/files/read-options';
import { FILE_LIMITS } from '../../../contracts/files/statements';
import { checkLimit, damaged, overLimit, truncated } from '../reading/refusals';
import { cleanText, type Sheet } from '../table/sheet';
import { alignedRows } from './aligned';

const MARKS = { tab: '\t', semicolon: ';', pipe: '|', comma: ',' };
const SAMPLE_LINES = 200;

export function openDelimited(whole: string, chosen: ReadOptions['delimiter']): Sheet {
  const stated = /^"?sep=(.)"?\n/i.exec(whole);
  const text = stated ? whole.slice(stated[0].length - 1) : whole;
  const delimiter = chosen ? MARKS[chosen] : (stated?.[1] ?? likeliest(text));
  checkSize(text, delimiter ?? ' ');
  if (/[\t,;|\n]=("[^"\n]*)?$/.test(text.slice(-200))) throw truncated('it ends inside a cell');
  const rows = delimiter ? split(text, delimiter) : alignedRows(text.split('\n'));
  return { format: 'text', rows, delimiter, endsMidLine: !text.endsWith('\n') };
}

/** Guesses the delimiter. A header is all words, so the best mark is the one that splits a line into the most words. */
function likeliest(text: string): string | undefined {
  const lines = text.slice(0, 200_000).split('\n', SAMPLE_LINES);
  const wordCount = (line: string, mark: string | RegExp) =>
    line.split(mark, FILE_LIMITS.columns).filter((cell) => /^[\s="]{0,9}\p{L}/u.test(cell)).length;
  const score = (mark: string | RegExp) => Math.max(...lines.map((line) => wordCount(line, mark)));
  const reach = (mark: string) => lines.filter((line) => line.includes(mark)).length;
  // Some banks pad every cell with a tab inside a file of commas.
  const padded = lines.some((line) => /\t"?,.*\t"?,|,"?\t.*,"?\t/.test(line.slice(0, 500)));
  const marks = Object.values(MARKS).filter((mark) => reach(mark) > 0 && !(padded && mark === '\t'));
  const [best] = marks.sort((a, b) => score(b) * reach(b) - score(a) * reach(a));
  const aligned = score(/ {2,}/);
  return best && (score(best) >= 3 || aligned <= score(best) || aligned < 3) ? best : undefined;
}

function checkSize(text: string, delimiter: string): void {
  const mark = delimiter.charCodeAt(0);
  let [rows, cells, inRow] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 10) {
      checkLimit('rows', ++rows);
      inRow = 0;
    } else if (code === mark && (mark !== 32 || text.charCodeAt(at + 1) !== 32)) {
      checkLimit('cells', ++cells);
      // Delimiters inside quotes are counted here too, so this limit is loose. The exact one is checked after parsing.
      if (++inRow > FILE_LIMITS.cellLength) throw overLimit('columns');
    }
  }
}

function split(text: string, delimiter: string): string[][] {
  // A space between the delimiter and a quote would hide the quote from the parser.
  const tidy = text.includes(`${delimiter} "`) ? text.replaceAll(`${delimiter} "`, `${delimiter}"`) : text;
  return records(tidy.replace(/" {1,9}$/gm, '"'), delimiter).map((cells) => {
    checkLimit('columns', cells.length);
    return cells.map(cleanText);
  });
}

function records(text: string, delimiter: string): string[][] {
  // Text without quotes can simply be split. The parser is slow on rows of uneven length.
  if (!text.includes('"')) {
    const lines = text.endsWith('\n') ? text.slice(0, -1) : text;
    return lines.split('\n').map((line) => line.split(delimiter));
  }
  try {
    return parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      max_record_size: FILE_LIMITS.cellLength * 8,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_MAX_RECORD_SIZE') throw overLimit('cellLength');
    if (error.code === 'CSV_QUOTE_NOT_CLOSED')
      throw truncated(`a quote in row ${Number(error.records) + 1} never closes`);
    throw damaged(`line ${error.lines} cannot be split into cells`);
  }
}
