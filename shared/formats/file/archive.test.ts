import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { tableOf } from '../../../services/cli/demo/tables/table';
import { smallFund } from '../../../test/tables/samples';
import { decodeName, isSkippedName, openArchive } from './archive';

const zipOf = (files: Record<string, string | Buffer>) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes)]))));
const pathsIn = (bytes) => openArchive(bytes).map(({ path }) => path.join('/'));
const refusal = (code, words) => expect.objectContaining({ code, message: expect.stringContaining(words) });

/** Changes a field of the first entry in the archive's directory. */
function withField(archive: Buffer, write: (entry: Buffer) => unknown) {
  write(archive.subarray(archive.indexOf('PK\x01\x02', 0, 'latin1')));
  return archive;
}

test('a workbook and a text file are no archives', () => {
  for (const format of ['xlsx', 'xls', 'csv'] as const)
    expect(openArchive(tableOf(smallFund(), { format }))).toBeUndefined();
});

test.each(['gbk', 'utf8'])('reads a name in %s that the archive does not mark', (encoding) => {
  const name = iconv.encode('三月\\估值表.xls', encoding).toString('latin1');
  const blank = 'x'.repeat(name.length);
  const archive = Buffer.from(
    zipOf({ [blank]: 'a' })
      .toString('latin1')
      .replaceAll(blank, name),
    'latin1',
  );
  expect(openArchive(archive)).toEqual([{ path: ['三月', '估值表.xls'], bytes: Buffer.from('a') }]);
});

test('GBK that happens to be valid UTF-8 is still Chinese', () => {
  expect(decodeName(iconv.encode('one 专一.xls', 'gbk'))).toBe('one 专一.xls');
  expect(decodeName(Buffer.from('Zürich.xls'))).toBe('Zürich.xls');
});

test('skips what systems and editors leave behind', () => {
  const left = ['__MACOSX/._a.xls', '.DS_Store', 'd/~$a.xlsx', 'd/Thumbs.db', 'a.xls.PART', 'd/'];
  expect(pathsIn(zipOf(Object.fromEntries([...left, './a.xls'].map((name) => [name, '']))))).toEqual(['./a.xls']);
  expect(['department.xls', 'a.tmp.xls'].some(isSkippedName)).toBe(false);
  expect(() => openArchive(zipOf({ '.DS_Store': '' }))).toThrow(refusal('file-empty', 'no file'));
  expect(() => openArchive(zipOf({}))).toThrow(refusal('file-empty', 'no file'));
});

test('refuses one that is encrypted, cut short, altered or packed in another way', () => {
  const archive = () => zipOf({ 'a.csv': 'some text' });
  const opening = (bytes) => () => openArchive(bytes);
  expect(opening(withField(archive(), (entry) => entry.writeUInt16LE(1, 8)))).toThrow(refusal('file-encrypted', ''));
  expect(opening(archive().subarray(0, 50))).toThrow(refusal('file-truncated', ''));
  expect(opening(withField(archive(), (entry) => entry.writeUInt32LE(7, 16)))).toThrow(
    refusal('file-damaged', 'a.csv'),
  );
  expect(opening(withField(archive(), (entry) => entry.writeUInt16LE(14, 10)))).toThrow(
    refusal('file-damaged', 'Deflate'),
  );
});

test('its limits hold for it and the archives inside it together', () => {
  const nested = (depth) => (depth === 0 ? 'a' : zipOf({ [`level${depth}`]: nested(depth - 1) }));
  expect(pathsIn(nested(3))).toEqual(['level3/level2/level1']);
  expect(() => openArchive(nested(4))).toThrow(refusal('file-too-large', '3 deep'));

  const many = zipOf(Object.fromEntries(Array.from({ length: 100 }, (_, at) => [`f${at}`, ''])));
  const nest = zipOf(Object.fromEntries(Array.from({ length: 51 }, (_, at) => [`z${at}`, many])));
  expect(() => openArchive(nest)).toThrow(refusal('file-too-large', '5,000 files'));

  const huge = withField(zipOf({ a: 'a' }), (entry) => entry.writeUInt32LE(201 * 1024 * 1024, 24));
  expect(() => openArchive(zipOf({ 'inner.zip': huge }))).toThrow(refusal('file-too-large', '200 MB'));
});
