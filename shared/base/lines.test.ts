import { readLines } from './lines';

async function linesOf(bytes, chunkSize, maxBytes = 100) {
  const source = [];
  for (let at = 0; at < bytes.length; at += chunkSize) source.push(bytes.subarray(at, at + chunkSize));
  const found = [];
  for await (const lines of readLines(source, maxBytes)) found.push(...lines);
  return found.map(({ number, content }) => [number, content]);
}

const TEXT = '\ufeff成交\r\n\r\n  \nb\n\ufeffc';

describe.each([1, 2, 7, 1000])('in chunks of %i bytes', (size) => {
  test.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-16LE', Buffer.from(TEXT, 'utf16le')],
    ['UTF-16BE', Buffer.from(TEXT, 'utf16le').swap16()],
  ])('%s loses its byte-order marks, CRs and blank lines, and keeps its line numbers', async (_name, bytes) => {
    expect(await linesOf(bytes, size)).toEqual([
      [1, '成交'],
      [4, 'b'],
      [5, 'c'],
    ]);
  });

  test('a line that is too long or not UTF-8 comes as bytes, and does not disturb the next', async () => {
    const bytes = Buffer.from(`a\n${'x'.repeat(50)}\n\xb3\xc9\nb\n`, 'latin1');
    expect(await linesOf(bytes, size, 4)).toEqual([
      [1, 'a'],
      [2, Buffer.from('xxxxx')],
      [3, Buffer.from([0xb3, 0xc9])],
      [4, 'b'],
    ]);
  });
});
