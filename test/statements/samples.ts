import * as XLSX from '@e965/xlsx';
import { readStatements } from '../../shared/formats/read';

export const read = (content, options = {}) => readStatements(Buffer.from(content), options);
export const only = (content, options = {}) => {
  const { statements } = read(content, options);
  expect(statements).toHaveLength(1);
  return statements[0];
};
export const notesOf = (content, options = {}) => read(content, options).notes.map(({ code }) => code);

export const csv = (rows, delimiter = ',') =>
  `${rows.map((cells) => cells.map((cell) => (String(cell).includes(delimiter) ? `"${cell}"` : cell)).join(delimiter)).join('\n')}\n`;

export function workbook(sheets, bookType: XLSX.BookType = 'xlsx', properties = {}): Buffer {
  const book = { ...XLSX.utils.book_new(), Workbook: { WBProps: properties } };
  for (const [name, rows] of Object.entries(sheets)) {
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows as unknown[][]), name);
  }
  return XLSX.write(book, { type: 'buffer', bookType, compression: true });
}

const balance = (code, name, amount) => [code, name, '', amount, '', amount];

export const VALUATION: (string | number)[][] = [
  ['证券投资基金估值表'],
  ['示例资产管理___示例一号___专用表'],
  ['估值日期：20250328', '', '', '', '单位净值：1.2500'],
  ['科目代码', '科目名称', '数    量', '成本', '市价', '市值'],
  balance('1002', '银行存款', 40010.5),
  balance('100201', '活期存款', 40000),
  balance('100206', '应计利息', 10.5),
  ['1102', '股票投资', '', 80000, '', 87000],
  ['110201', '上交所A股', '', 50000, '', 55000],
  ['11020101', '上交所A股成本', '', 50000, '', 55000],
  ['11020101600000', '浦发银行', 5000, 50000, 11, 55000],
  balance('11020199', '上交所A股估值增值', 5000),
  balance('11020199600000', '浦发银行', 5000),
  ['110281', '沪港通', '', 30000, '', 32000],
  ['11028101', '成本', '', 30000, '', 32000],
  ['11028101H00005', '汇丰控股', 400, 30000, 80, 32000],
  balance('11028199', '估增', 2000),
  balance('2211', '应付销售服务费', 10.5),
  balance('3003', '证券清算款', -2000),
  [],
  ['实收资本', '', 100000, 100000, '', 100000],
  ['实收资本:X001A示例一号A类', '', 60000, 60000, '', 60000],
  ['实收资本:X001C示例一号C类', '', 40000, 40000, '', 40000],
  ['资产类合计:', '', '', 120010.5, '', 127010.5],
  ['负债类合计：', '', '', 2010.5, '', 2010.5],
  ['基金资产净值:', '', '', 118000, '', 125000],
  ['基金资产净值:X001A示例一号A类', '', '', 0, '', 75060],
  ['基金资产净值:X001C示例一号C类', '', '', 0, '', 49940],
  ['昨日单位净值', '1.2400', '', '', '', ''],
  ['基金单位净值：', '1.2500', '', 1.18, '', ''],
  ['基金单位净值：X001A示例一号A类', '1.2510', '', '', '', ''],
  ['基金单位净值：X001C示例一号C类', '1.2485', '', '', '', ''],
  ['累计单位净值', '1.9000', '', '', '', ''],
];

export const TRADES = [
  ['成交日期', '证券代码', '证券名称', '买卖标志', '成交数量', '成交价格', '成交金额', '佣金', '印花税', '发生金额'],
  ['2025-03-04', '000001', '平安银行', '买入', '1200', '11.5', '13800.00', '5.00', '0.00', '-13805.00'],
  ['2025-03-27', '600000', '浦发银行', '卖出', '300', '10.25', '3075.00', '5.00', '1.54', '3068.46'],
];

export const mt940 = ({
  page = '7/1',
  opening = '60F:C250327CNY100,',
  entries = '2503280328D40,5NTRFPAY1//B1',
  closing = '62F:C250328CNY59,50',
} = {}) => `:20:REF\n:25:ACC-1\n:28C:${page}\n:${opening}\n:61:${entries}\n:86:托管费\n:${closing}\n-\n`;

export const mt535 = (page = '1/ONLY', isin = 'CNE0000011B7') => `{1:F01AAAACNBJAXXX0000000000}{2:I535BBBBCNBJXXXXN}{4:
:16R:GENL
:28E:${page}
:20C::SEME//M1
:23G:NEWM
:98A::STAT//20250328
:22F::STBA//SETT
:97A::SAFE//S-1
:16S:GENL
:16R:SUBSAFE
:16R:FIN
:35B:ISIN ${isin}
SOME BANK
:93B::AGGR//UNIT/5000,
:16R:SUBBAL
:93B::AGGR//UNIT/5000,
:16S:SUBBAL
:19A::HOLD//CNY55000,
:16S:FIN
:16S:SUBSAFE
-}`;

export const camtBalance = (type, amount, direction = 'CRDT') =>
  `<Bal><Tp><CdOrPrtry><Cd>${type}</Cd></CdOrPrtry></Tp><Amt Ccy="CNY">${amount}</Amt><CdtDbtInd>${direction}</CdtDbtInd><Dt><Dt>2025-03-28</Dt></Dt></Bal>`;

export const camtEntry = (amount, direction, more = '<Sts>BOOK</Sts>') =>
  `<Ntry><Amt Ccy="CNY">${amount}</Amt><CdtDbtInd>${direction}</CdtDbtInd>${more}<BookgDt><DtTm>2025-03-28T01:00:00+08:00</DtTm></BookgDt></Ntry>\n`;

export const camt = (
  body = camtBalance('OPBD', '10') + camtBalance('CLBD', '2.50', 'DBIT') + camtEntry('12.50', 'DBIT'),
) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt>
<Stmt><Id>S1</Id><Acct><Id><Othr><Id>ACC-1</Id></Othr></Id></Acct>${body}</Stmt></BkToCstmrStmt></Document>`;

export const SEMT = `<AppHdr><BizMsgIdr>1</BizMsgIdr></AppHdr>
<d:Document xmlns:d="urn:iso:std:iso:20022:tech:xsd:semt.002.001.11"><d:SctiesBalCtdyRpt>
<d:StmtGnlDtls><d:StmtDtTm><d:Dt>2025-03-28</d:Dt></d:StmtDtTm></d:StmtGnlDtls><d:SfkpgAcct><d:Id>S-1</d:Id></d:SfkpgAcct>
<d:BalForAcct><d:FinInstrmId><d:ISIN>CNE0000011B7</d:ISIN><d:OthrId><d:Id>600000</d:Id></d:OthrId></d:FinInstrmId>
<d:AggtBal><d:Qty><d:Qty><d:Unit>5000</d:Unit></d:Qty></d:Qty></d:AggtBal><d:AvlblBal><d:Qty><d:Unit>1</d:Unit></d:Qty></d:AvlblBal></d:BalForAcct>
<d:SubAcctDtls><d:SfkpgAcct><d:Id>S-2</d:Id></d:SfkpgAcct><d:BalForSubAcct><d:FinInstrmId><d:ISIN>XS0000000009</d:ISIN></d:FinInstrmId>
<d:AggtBal><d:ShrtLngInd>SHOR</d:ShrtLngInd><d:Qty><d:FaceAmt>200</d:FaceAmt></d:Qty></d:AggtBal></d:BalForSubAcct></d:SubAcctDtls>
</d:SctiesBalCtdyRpt></d:Document>`;
