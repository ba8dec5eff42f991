import type { ReadOptions } from '../../contracts/files/read-options';
import type { Reading, Statement } from '../../contracts/files/statements';
import { quoted } from '../base/input-error';
import { openDelimited } from './file/delimited';
import { isMarkup, openFile } from './file/open';
import { descendants, parseXml } from './file/xml';
import { readCamt053 } from './iso20022/camt053';
import { readSemt002 } from './iso20022/semt002';
import { joinPages } from './pages';
import { Notes } from './reading/notes';
import { checkLimit, truncated, unknownFile } from './reading/refusals';
import { fieldsOf, looksLikeSwift } from './swift/fields';
import { readMt535 } from './swift/mt535';
import { readMt940 } from './swift/mt940';
import { readTables } from './tables';

/**
 * Reads a whole file by its content, or throws an `InputError`. Each page of a paged statement stays a statement
 * of its own, since the rest may be in other files: `joinPages` puts them together.
 */
export function readStatements(content: Uint8Array, given: ReadOptions = {}): Reading {
  checkLimit('bytes', content.length);
  const { kind, columns, words, ...saved } = given.mapping ?? {};
  const options = { ...saved, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
  const notes = new Notes();
  const statements = statementsOf(Buffer.from(content.buffer, content.byteOffset, content.length), options, notes);
  for (const statement of statements) {
    if (statement.kind !== 'cash' || statement.balanced !== false) continue;
    const where = `the statement of account ${quoted(statement.account)} at row ${statement.source.row}`;
    notes.warn(
      'unbalanced',
      `${where} does not balance: its closing less its opening and movements is ${statement.gap}`,
    );
  }
  for (const note of joinPages(statements).notes) notes.add(note);
  return { statements, notes: notes.list() };
}

function statementsOf(bytes: Buffer, options: ReadOptions, notes: Notes): Statement[] {
  const file = openFile(bytes, options.encoding, notes);
  if (Array.isArray(file)) return readTables(file, options, notes);
  const { text, head } = file;
  if (isMarkup(head)) return fromXml(text, notes);
  if (looksLikeSwift(head)) return fromSwift(text, notes);
  return readTables([openDelimited(text, options.delimiter)], options, notes);
}

function fromXml(text: string, notes: Notes): Statement[] {
  const root = parseXml(text);
  const statements = [
    ...descendants(root, 'BkToCstmrStmt', 'BkToCstmrStmtV01').flatMap((message) => readCamt053(message, notes)),
    ...descendants(root, 'SctiesBalCtdyRpt', 'CtdyStmtOfHldgsV02', 'semt.002.001.01').map(readSemt002),
  ];
  if (statements.length > 0) return statements;
  const found = descendants(root, 'Document')[0]?.children[0] ?? root.children[0];
  throw unknownFile(`its XML holds ${quoted(found?.name)}, and no camt.053 or semt.002 statement`);
}

function fromSwift(text: string, notes: Notes): Statement[] {
  const fields = fieldsOf(text);
  const foreign = fields.find(({ type }) => type !== undefined && !/^(940|950|535)$/.test(type));
  if (foreign) throw unknownFile(`line ${foreign.line} is in an MT${foreign.type}, not an MT940, MT950 or MT535`);
  const bare = fields[0]?.tag === '16R' ? '535' : '940';
  const holds = ({ type = bare }: { type?: string }) => type === '535';
  const statements = [
    ...readMt940(
      fields.filter((field) => !holds(field)),
      notes,
    ),
    ...readMt535(fields.filter(holds)),
  ];
  if (statements.length === 0) throw truncated('its SWIFT message has no statement');
  return statements;
}
