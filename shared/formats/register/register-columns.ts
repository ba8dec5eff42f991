import type { RegisterOptions } from '../../../contracts/duties/register';
import { type Cell, labelOf } from '../table/sheet';

/** Each field's headers, the surest first. */
const HEADERS = {
  name: '持有人名称 基金份额持有人名称 持有人姓名 投资者名称 投资人名称 客户名称 客户姓名 持有人 户名 姓名 名称 holdername investorname holder investor name',
  units:
    '持有份额 持有基金份额 持有的基金份额 基金份额 份额余额 基金份额余额 总份额 持有数量 份额 unitsheld units sharesheld shares',
  idNumber: '证件号码 证件号 身份证号码 身份证号 统一社会信用代码 idnumber identitynumber idno',
  account: '基金账号 基金账户 基金帐号 持有人账号 账号 账户 fundaccount accountnumber accountno account',
  category: '投资者类别 投资者类型 持有人类别 持有人类型 客户类型 客户类别 category investortype holdertype',
  class: '份额类别 份额类型 份额级别 基金类别 shareclass class',
  date: '权益登记日 份额日期 名册日期 数据日期 recorddate asofdate asof',
  code: '基金代码 fundcode',
};
const BRACKETED = /\(.*\)$/;

type Field = keyof typeof HEADERS;
export type RegisterColumns = Partial<Record<Field, number>>;

/** The register's columns that a row names, and the required ones that it lacks. A header lacks none. */
export function columnsIn(cells: readonly Cell[], options: RegisterOptions) {
  const labels = cells.map(labelOf);
  const bare = labels.map((label) => label.replace(BRACKETED, ''));
  const columns: RegisterColumns = {};
  const lacks: string[] = [];
  for (const field of Object.keys(HEADERS) as Field[]) {
    const chosen = field === 'date' || field === 'code' ? undefined : options[`${field}Column`];
    const places = chosen
      ? [labels.indexOf(labelOf(chosen))]
      : HEADERS[field].split(' ').map((header) => bare.indexOf(header));
    columns[field] = places.find((place) => place >= 0);
    if (columns[field] === undefined && (chosen || field === 'name' || field === 'units')) lacks.push(chosen ?? field);
  }
  return { columns, lacks };
}
