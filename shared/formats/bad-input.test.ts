import * as XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { Reading } from '../../contracts/files/statements';
import { readStatementsOffThread } from '../../services/reconciler/core/files/off-thread';
import { camt, csv, mt535, mt940, read, SEMT, TRADES, VALUATION, workbook } from '../../test/statements/samples';
import { InputError } from '../base/input-error';
import { fits } from '../base/schema';
import { unzip } from './file/zip';

const XLSX_FILE = workbook({ a: TRADES });
const XLS_FILE = workbook({ a: VALUATION }, 'biff8');
const SHEET = 'xl/worksheets/sheet1.xml';

function container(parts, fileType) {
  const archive = XLSX.CFB.utils.cfb_new();
  for (const [name, content] of parts) XLSX.CFB.utils.cfb_add(archive, name, Buffer.from(content));
  return XLSX.CFB.write(archive, { type: 'buffer', fileType });
}

const withSheet = (change) =>
  container(unzip(XLSX_FILE).set(SHEET, change(String(unzip(XLSX_FILE).get(SHEET)))), 'zip');

/** Changes a field of the sheet's entry in the zip directory. */
function withEntry(offset, value) {
  const bytes = Buffer.from(XLSX_FILE);
  bytes.writeUInt32LE(value, bytes.lastIndexOf(SHEET) - 46 + offset);
  return bytes;
}

test.each([
  ['nothing', () => ' \n', /empty/],
  ['a PDF', () => '%PDF-1.7', /a PDF/],
  ['binary data', () => Buffer.from(Array.from({ length: 999 }, (_, at) => (at * 37) % 256)), /binary data/],
  ['prose', () => 'Dear all,\nplease find attached.\n', /no header names/],
  ['another archive', () => container([['a.csv', 'x']], 'zip'), /zip archive but no xlsx/],
  ['an encrypted workbook', () => container([['EncryptedPackage', 'x']], 'cfb'), /is encrypted/],
  ['an encrypted archive', () => withEntry(8, 0x80001), /is encrypted/],
  ['a cut xlsx', () => XLSX_FILE.subarray(0, -100), /cut short/],
  ['a cut xls', () => XLS_FILE.subarray(0, -1500), /cut short/],
  ['a cut sheet', () => withSheet((xml) => xml.slice(0, -200)), /cut short/],
  ['a cut MT940', () => mt940().split(':62F')[0], /cut short.*:62F:/],
  ['an MT940 cut in its last amount', () => mt940().slice(0, -7), /cut short/],
  ['a cut MT535', () => mt535().slice(0, -20), /cut short/],
  ['a cut camt.053', () => camt().slice(0, -30), /cut short/],
  ['another SWIFT message', () => '{1:F01A}{2:I103B}{4:\n:20:X\n-}', /MT103/],
  ['another ISO message', () => camt().replaceAll('BkToCstmrStmt', 'BkToCstmrAcctRpt'), /BkToCstmrAcctRpt/],
  ['a zip bomb', () => withEntry(24, 2 ** 31), /unpacks to more than 200 MB/],
  ['a zip bomb that lies', () => withEntry(24, 10), /more than the 10 bytes/],
  ['a wrong checksum', () => withEntry(16, 1), /checksum/],
  ['too many rows', () => `date,amount\n${'1,1\n'.repeat(500_001)}`, /500,000 rows/],
  [
    'too many rows in a sheet',
    () => withSheet((xml) => xml.replace('<row ', `${'<row ></row>'.repeat(500_001)}<row `)),
    /500,000 rows/,
  ],
  ['too many columns', () => `date,amount${',x'.repeat(600)}\n`, /500 columns/],
  ['deep XML', () => '<a>'.repeat(100_000), /nested more than 64/],
  [
    'deep XML in a sheet',
    () => withSheet((xml) => xml.replace('<row ', `${'<a>'.repeat(99)}<row `)),
    /nested more than 64/,
  ],
  [
    'sparse but wide rows',
    () => withSheet((xml) => xml.replace('<row ', `${'<row ><c r="SA1"/></row>'.repeat(20_000)}<row `)),
    /6,000,000 cells/,
  ],
  ['a list cut in a date', () => `${csv(TRADES)}2025-0`, /cut short/],
  ['deep SWIFT blocks', () => ':16R:GENL\n'.repeat(100), /nested more than 64/],
  ['entities', () => camt().replace('?>', '?><!DOCTYPE d [<!ENTITY a "b">]>'), /DOCTYPE/],
  ['entities in a sheet', () => withSheet((xml) => `<!DOCTYPE d [<!ENTITY a "b">]>${xml}`), /DOCTYPE/],
  [
    'a formula never calculated',
    () => withSheet((xml) => xml.replace(/<c r="H2".*?<\/c>/, '<c r="H2"><f>1+4</f><v/></c>')),
    /cell H2/,
  ],
])('%s is refused with its cause', (_, make, message) => {
  const content = make();
  expect(() => read(content)).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
  );
});

test.each([
  ['a valuation table', csv(VALUATION)],
  ['trades', csv(TRADES)],
  ['cash', 'Date;Memo;Debit;Credit;Balance\n27/03/2025;"a";30,5;;70\n28/03/2025;b;;5;75\n'],
  ['MT940', mt940({ closing: '62M:C250328CNY59,5' })],
  ['MT535', mt535()],
  ['camt.053', camt()],
  ['semt.002', SEMT],
  ['xlsx', XLSX_FILE],
])('%s with random damage is read to the schema or refused', (_, sample) => {
  const original = Buffer.from(sample);
  const insert = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc
      .constantFrom('\n', ',', '"', '-', '.', ':', '0', '99', 'e99', '<', '/', '合计', '__proto__')
      .map((text) => Buffer.from(text)),
  );
  const edits = fc.array(fc.tuple(fc.nat(original.length), fc.nat(12), insert), { minLength: 1, maxLength: 3 });
  const survives = (changes) => {
    const bytes = changes.reduce(
      (was, [at, cut, put]) => Buffer.concat([was.subarray(0, at), put, was.subarray(at + cut)]),
      original,
    );
    try {
      return fits(Reading, read(bytes));
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
  };
  fc.assert(fc.property(edits, survives), { seed: 20250328, numRuns: Number(process.env.FUZZ_RUNS ?? 400) });
});

describe('off the main thread', () => {
  const large = Buffer.from(csv([TRADES[0], ...Array(60_000).fill(TRADES[1])]));

  test('gives the same reading and the same refusal', async () => {
    const readings = await Promise.all([1, 2, 3].map(() => readStatementsOffThread(XLSX_FILE)));
    expect(readings).toEqual(Array(3).fill(read(XLSX_FILE)));
    await expect(readStatementsOffThread(Buffer.from('%PDF'))).rejects.toMatchObject({
      name: 'InputError',
      code: 'file-unknown',
    });
  });

  test.each([
    [{ timeoutMs: 50 }, /0.05 seconds/],
    [{ memoryMb: 24 }, /24 MB of memory/],
  ])('ends a reading that passes %j', async (budget, message) => {
    await expect(readStatementsOffThread(large, {}, budget)).rejects.toThrow(message);
  });
});
