import { camt, camtBalance, camtEntry, mt535, mt940, notesOf, only, read, SEMT } from '../../test/statements/samples';
import { joinPages } from './pages';

describe('MT940', () => {
  test('gives balances, dates, references and purpose', () => {
    expect(only(mt940())).toMatchObject({
      account: 'ACC-1',
      currency: 'CNY',
      opening: '100.00',
      closing: '59.50',
      balanced: true,
      number: '7',
      openingDate: '2025-03-27',
      closingDate: '2025-03-28',
      movements: [{ date: '2025-03-28', amount: '-40.50', ref: 'PAY1', bankRef: 'B1', purpose: 'custody-fee', row: 5 }],
    });
  });

  test.each([
    ['250328RC1,NTRFNONREF', '2025-03-28', '-1.00'],
    ['250328RDR1,NTRFNONREF', '2025-03-28', '1.00'],
    ['250328CR1, NTRF', '2025-03-28', '1.00'],
    ['2412310102DD0001,5S103X', '2025-01-02', '-1.50'],
    ['250230C1NMSC', '2025-02-28', '1.00'],
  ])('entry %s', (entries, date, amount) => {
    expect(only(mt940({ entries }))).toMatchObject({ balanced: false, movements: [{ date, amount }] });
  });

  test('a narrative may wrap into what looks like a tag', () => {
    expect(only(mt940().replace('托管费', 'at 12\n:20:05 and 13\n:26:37')).movements[0].narrative).toBe(
      'at 12 :20:05 and 13 :26:37',
    );
  });

  test('each message of an envelope is a statement', () => {
    const message = `{1:F01A}{2:O950B}{4:\r\n${mt940().replace('-\n', '-}{5:{CHK:1}}')}`;
    expect(read(message + message).statements.map(({ source }) => source.format)).toEqual(['mt950', 'mt950']);
  });
});

test('MT535 counts a holding once', () => {
  expect(only(mt535())).toMatchObject({
    account: 'S-1',
    date: '2025-03-28',
    basis: 'settled',
    positions: [{ security: 'CNE0000011B7', quantity: '5000', name: 'SOME BANK', marketValue: '55000.00' }],
  });
});

test('camt.053 gives booked entries only, on the day as written', () => {
  expect(only(camt())).toMatchObject({
    account: 'ACC-1',
    closing: '-2.50',
    balanced: true,
    movements: [{ date: '2025-03-28', amount: '-12.50' }],
  });
  const pending = camt(
    camtBalance('PRCD', '1') + camtBalance('CLBD', '1') + camtEntry('9', 'CRDT', '<Sts><Cd>PDNG</Cd></Sts>'),
  );
  expect(only(pending)).toMatchObject({ balanced: true, movements: [] });
  expect(notesOf(pending)).toEqual(['row-left-out']);
});

test('semt.002 gives aggregate balances, with sub-accounts and shorts', () => {
  expect(only(SEMT)).toMatchObject({
    account: 'S-1',
    date: '2025-03-28',
    positions: [
      { security: '600000.SH', isin: 'CNE0000011B7', quantity: '5000' },
      { security: 'XS0000000009', quantity: '-200', account: 'S-2' },
    ],
  });
});

describe('pages', () => {
  const pages = [
    mt940({ page: '7/1', closing: '62M:C250328CNY59,5' }),
    mt940({ page: '7/2', opening: '60M:C250328CNY59,5', closing: '62M:C250328CNY19,' }),
    mt940({ page: '7/3', opening: '60M:C250328CNY19,', closing: '62F:D250328CNY21,5' }),
  ];
  const join = (...files) => joinPages(files.flatMap((file) => read(file).statements));

  test('stay apart when read', () => {
    expect(read(pages.join(''))).toMatchObject({ statements: { length: 3 }, notes: [] });
  });

  test('join in any order, and a repeat counts once', () => {
    expect(join(pages[2], pages[0], pages[1], pages[0]).statements).toMatchObject([
      { opening: '100.00', closing: '-21.50', balanced: true, missingPages: undefined, movements: { length: 3 } },
    ]);
  });

  test.each([
    [[0, 2], 'page 2'],
    [[2], 'pages 1 to 2'],
    [[0, 1], 'whatever follows page 2'],
  ])('%j lack %s', (kept, missingPages) => {
    const files = kept.map((index) => pages[index]);
    expect(join(...files).statements).toMatchObject([{ missingPages }]);
    expect(notesOf(files.join(''))).toEqual(['page-missing']);
  });

  test('of holdings join too', () => {
    const { statements, notes } = join(mt535('2/LAST', 'XS0000000009'), mt535('1/MORE'));
    expect(statements).toMatchObject([{ positions: [{ security: 'CNE0000011B7' }, { security: 'XS0000000009' }] }]);
    expect(notes).toEqual([]);
  });
});
