import type { HeldPosition, HoldingsStatement } from '../../../contracts/files/statements';
import { abs, format, money } from '../../accounting/decimal/decimal';
import { at, childrenOf, descendants, type Element, textAt } from '../file/xml';
import { checkLimit } from '../reading/refusals';
import { identify } from '../reading/security';
import { dateOf, figureOf, lacks, pageOf } from './values';

const accountOf = (element: Element | undefined) =>
  textAt(element, 'SfkpgAcct/Id', 'BlckChainAdrOrWllt/Id', 'AcctDtls/Id/Prtry/Id', 'Id/Prtry/Id', 'Id/Id');

export function readSemt002(report: Element): HoldingsStatement {
  const general = at(report, 'StmtGnlDtls');
  const basis = textAt(general, 'StmtBsis/Cd');
  const positions = [
    ...childrenOf(report, 'BalForAcct').map((balance) => positionOf(balance, undefined)),
    ...descendants(report, 'SubAcctDtls').flatMap((sub) =>
      childrenOf(sub, 'BalForSubAcct').map((balance) => positionOf(balance, accountOf(sub))),
    ),
  ];
  checkLimit('rows', positions.length);
  return {
    kind: 'holdings',
    source: { format: 'semt.002', row: report.line },
    account: accountOf(report) ?? null,
    date: dateOf(at(general, 'StmtDtTm')),
    basis: basis === 'TRAD' ? 'traded' : basis === 'SETT' ? 'settled' : undefined,
    changesOnly: textAt(general, 'UpdTp/Cd') === 'DELT' || undefined,
    number: textAt(general, 'RptNb/Lng', 'RptNb/Shrt', 'RptNb'),
    ref: textAt(general, 'StmtId', 'Ref'),
    page: pageOf(at(report, 'Pgntn') ?? at(report, 'MsgPgntn')),
    positions,
  };
}

function positionOf(balance: Element, account: string | undefined): HeldPosition {
  const id = at(balance, 'FinInstrmId') ?? at(balance, 'FinInstrmDtls');
  const isin = descendants(id, 'ISIN')[0]?.text.trim() || undefined;
  const others = descendants(id, 'OthrId', 'OthrPrtryId').flatMap((other) => {
    const code = textAt(other, 'Id');
    return code ? [{ scheme: textAt(other, 'Tp/Prtry', 'Tp/Cd', 'DmstIdSrc', 'PrtryIdSrc') ?? '', id: code }] : [];
  });
  const name = textAt(id, 'Desc', 'Nm');
  const security = identify(isin, others) ?? name;
  if (!security) throw lacks(balance, 'security');
  // Versions nest the quantity at different depths.
  const aggregate = at(balance, 'AggtBal') ?? at(balance, 'AggtQty');
  const [quantity] = descendants(aggregate, 'Unit', 'FaceAmt', 'AmtsdVal', 'DgtlTknUnit');
  if (!quantity) throw lacks(balance, 'aggregate balance');
  const short = textAt(aggregate, 'ShrtLngInd') === 'SHOR';
  const price = at(balance, 'PricDtls/Val/Amt');
  const holding = at(balance, 'AcctBaseCcyAmts/HldgVal');
  const value = at(holding, 'Amt');
  const negative = /^(false|0)$/.test(textAt(holding, 'Sgn') ?? '');
  return {
    security,
    quantity: format(short ? -abs(figureOf(quantity)) : figureOf(quantity)),
    name,
    isin,
    face: /^(FaceAmt|AmtsdVal)$/.test(quantity.name) || undefined,
    account,
    price: price && format(figureOf(price)),
    marketValue: value && money(negative ? -figureOf(value) : figureOf(value)),
    row: balance.line,
  };
}
