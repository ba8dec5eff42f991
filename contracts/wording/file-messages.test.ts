import { rowsOf } from '../../services/cli/demo/tables/rows';
import { fileOf, tableOf } from '../../services/cli/demo/tables/table';
import { compareFiles } from '../../services/reconciler/engine/tables/compare-files';
import { camt, csv, mt535, mt940, read, TRADES, VALUATION, workbook } from '../../test/statements/samples';
import { moneyFund, smallFund } from '../../test/tables/samples';
import { explainFileMessage } from './file-messages';

function refusalOf(content): string {
  try {
    read(content);
  } catch (error) {
    return error.message;
  }
  throw new Error('it was read');
}

/** Three English words in a row, outside the quotes that hold a user's text. */
const inEnglish = (messages: string[]) =>
  messages.filter((message) => /[a-z]+ [a-z]+ [a-z]+/.test(explainFileMessage(message, 'zh').replace(/".*?["…]/g, '')));

test("keeps the place and the user's text, even text that looks like a message", () => {
  const rows = VALUATION.with(5, ['100201', '活期存款', '', 40000, '', 'x: the file is empty']);
  expect(explainFileMessage(refusalOf(workbook({ 'a, row 1': rows })), 'zh')).toBe(
    '工作表 "a, row 1" 单元格 F6："x: the file is empty" 不是数值',
  );
});

test('leaves a message whole in English if any part has no phrase', () => {
  const message = 'the file is damaged: its cover is torn';
  expect(explainFileMessage(message, 'zh')).toBe(message);
});

test('has Chinese for everyday refusals', () => {
  const cut = (content) => Buffer.from(content).subarray(0, Buffer.from(content).length * 0.6);
  const table = (format) => tableOf(smallFund(), { format });
  const files = [
    ...['', '%PDF-1.4', 'Rar!', 'Salted__', '名称,备注\n甲,乙\n', '<html></html>', Buffer.alloc(99, 1)],
    ...[table('csv'), table('xls'), table('xlsx'), mt940(), mt535(), camt()].map(cut),
    csv(VALUATION.toSpliced(2, 1)),
    csv([...VALUATION, ...VALUATION]),
    csv([TRADES[0], TRADES[1].with(0, '2025-13-45')]),
  ];
  expect(inEnglish(files.map(refusalOf))).toEqual([]);
});

test('has Chinese for what a comparison doubts, assumes, leaves out and cannot pair', () => {
  const fund = smallFund();
  const misstated = rowsOf(fund).map((cells) =>
    /^(1002|基金资产净值:|实收资本)$/.test(cells[0])
      ? cells.map((cell) => cell.replace(/^\d+(?=\.00$)/, '9$&'))
      : cells,
  );
  const others = [
    fileOf(misstated),
    tableOf({ ...fund, date: '2025-03-28' }),
    tableOf({ ...fund, name: `${fund.name}私募证券投资基金`, classes: [{ id: 'A', units: '10000000' }] }),
    tableOf(moneyFund()),
    tableOf(moneyFund({ code: fund.code })),
    mt940(),
  ];
  const pairs = [...others.map((other) => [tableOf(fund), other]), [csv(TRADES), csv(TRADES)], [mt535(), mt535()]];
  const messages = pairs.flatMap((pair) => {
    const [manager, custodian] = pair.map((content) => [{ name: 'a', ...read(content) }]);
    const { days, unpaired } = compareFiles({ manager, custodian });
    return [
      ...[...unpaired, ...days.flatMap(({ notChecked }) => notChecked?.filter(({ figures }) => !figures) ?? [])].map(
        ({ reason }) => reason,
      ),
      ...days.flatMap(({ doubts, assumptions }) => [...doubts.map(({ message }) => message), ...assumptions]),
    ];
  });
  expect(new Set(messages).size).toBeGreaterThan(10);
  expect(inEnglish(messages)).toEqual([]);
});
