// Times the readers on 10,000 and 100,000 rows. Build first.
const XLSX = require('@e965/xlsx');
const { readStatements } = require('../../dist/shared/formats/read');

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const lines = (rows) => `${rows.join('\n')}\n`;
const trades = (count) => [
  ['成交日期', '证券代码', '买卖标志', '成交数量', '成交价格', '成交金额', '佣金', '发生金额', '成交编号'],
  ...many(count, (index) => [
    20250301 + (index % 28),
    600000 + (index % 3000),
    '买入',
    100,
    10.5,
    1050,
    5,
    -1055,
    `T${index}`,
  ]),
];
const entry = '<Ntry><Amt Ccy="CNY">1.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><BookgDt><Dt>2025-03-28</Dt></BookgDt></Ntry>';

const FILES = {
  'trades, CSV': (count) => lines(trades(count)),
  'trades, xlsx': (count) =>
    XLSX.write(XLSX.utils.book_new(XLSX.utils.aoa_to_sheet(trades(count), { dense: true })), { type: 'buffer' }),
  'valuation table, CSV': (count) =>
    lines([
      '估值日期:20250328\n科目代码,科目名称,数量,成本,市值',
      ...many(count, (index) => `11020101${600000 + index},股票,1,1,1`),
      `实收资本,,${count}\n资产合计,,,,${count}\n资产净值,,,,${count}\n单位净值,1.0000`,
    ]),
  MT940: (count) =>
    lines([
      ':20:A\n:25:B\n:60F:C250327CNY0,',
      ...many(count, (index) => `:61:250328C1,NTRFR${index}\n:86:text`),
      `:62F:C250328CNY${count},`,
    ]),
  'camt.053': (count) => `<BkToCstmrStmt><Stmt>${lines(many(count, () => entry))}</Stmt></BkToCstmrStmt>`,
};

function bestMs(content) {
  const bytes = Buffer.from(content);
  const times = many(3, () => {
    const start = performance.now();
    readStatements(bytes);
    return Math.round(performance.now() - start);
  });
  return Math.min(...times);
}

console.log('| file | 10,000 rows | 100,000 rows | ratio |\n|---|---|---|---|');
for (const [name, make] of Object.entries(FILES)) {
  const [small, large] = [bestMs(make(10_000)), bestMs(make(100_000))];
  console.log(`| ${name} | ${small} ms | ${large} ms | ${(large / small).toFixed(1)} |`);
}
