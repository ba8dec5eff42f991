import type { CashStatement, StatedMovement } from '../../../contracts/files/statements';
import { abs, money } from '../../accounting/decimal/decimal';
import { quoted } from '../../base/input-error';
import { at, childrenOf, descendants, type Element, textAt } from '../file/xml';
import { withBalanceCheck } from '../reading/cash-proof';
import type { Notes } from '../reading/notes';
import { purposeOf } from '../reading/purpose';
import { checkLimit } from '../reading/refusals';
import { dateOf, figureOf, isTrue, lacks, pageOf } from './values';

/** One statement for each <Stmt>. */
export function readCamt053(message: Element, notes: Notes): CashStatement[] {
  const messagePage = pageOf(at(message, 'GrpHdr/MsgPgntn'));
  return childrenOf(message, 'Stmt').map((element) => {
    const statement = statementOf(element, notes);
    const own = at(element, 'StmtPgntn');
    // A statement that has both final balances and adds up is complete, even if its message is one page of several.
    const whole = statement.balanced && !childrenOf(element, 'Bal').some(isInterim);
    return { ...statement, page: own ? pageOf(own) : whole ? undefined : messagePage };
  });
}

const typeOf = (balance: Element) => textAt(balance, 'Tp/CdOrPrtry/Cd', 'Tp/CdOrPrtry/Prtry', 'Tp/Cd');
const isInterim = (balance: Element) => typeOf(balance) === 'ITBD' || textAt(balance, 'Tp/SubTp/Cd') === 'INTM';

function endsOf(statement: Element, notes: Notes): [Element | undefined, Element | undefined] {
  const balances = childrenOf(statement, 'Bal');
  const typed = (type: string) => balances.filter((balance) => typeOf(balance) === type);
  const interim = typed('ITBD');
  const opening = typed('OPBD')[0] ?? typed('PRCD')[0] ?? interim.shift();
  const closing = typed('CLBD').at(-1) ?? interim.pop();
  if (opening && closing) return [opening, closing];
  notes.warn('balance-missing', `line ${statement.line}: the statement lacks a booked opening or closing balance`);
  return [opening, closing];
}

function statementOf(statement: Element, notes: Notes): CashStatement {
  const [opening, closing] = endsOf(statement, notes);
  const entries = childrenOf(statement, 'Ntry').filter((entry) => isBooked(entry, notes));
  checkLimit('rows', entries.length);
  const amounts = [opening, closing, ...entries].flatMap((element) => at(element, 'Amt') ?? []);
  const currency = textAt(statement, 'Acct/Ccy') ?? amounts[0]?.currency ?? null;
  for (const { currency: own, line } of amounts) {
    if (own && own !== currency) {
      notes.warn('currency-mixed', `line ${line}: an amount in ${quoted(own)} on an account in ${quoted(currency)}`);
    }
  }
  const closingDate = dateOf(at(closing, 'Dt'));
  return withBalanceCheck({
    kind: 'cash',
    source: { format: 'camt.053', row: statement.line },
    account: textAt(statement, 'Acct/Id/IBAN', 'Acct/Id/Othr/Id', 'Acct/Id/PrtryAcct/Id', 'Acct/Id/BBAN') ?? null,
    currency,
    opening: opening ? signedAmount(opening) : null,
    closing: closing ? signedAmount(closing) : null,
    openingDate: dateOf(at(opening, 'Dt')),
    closingDate,
    number: textAt(statement, 'LglSeqNb', 'ElctrncSeqNb', 'Id'),
    ref: textAt(statement, 'Id'),
    movements: entries.map((entry) => movementOf(entry, closingDate)),
  });
}

function isBooked(entry: Element, notes: Notes): boolean {
  const status = textAt(entry, 'Sts/Cd', 'Sts') ?? 'BOOK';
  const booked = !/^(PDNG|INFO|FUTR)$/.test(status);
  if (!booked)
    notes.info('row-left-out', `line ${entry.line}: an entry of ${signedAmount(entry)} is ${status}, not booked`);
  return booked;
}

/** The credit or debit indicator is the direction of the entry itself, so a reversal needs no change of sign. */
function signedAmount(element: Element): string {
  const amount = at(element, 'Amt');
  const direction = textAt(element, 'CdtDbtInd');
  if (!amount) throw lacks(element, '<Amt>');
  if (direction !== 'CRDT' && direction !== 'DBIT') throw lacks(element, '<CdtDbtInd> of CRDT or DBIT');
  return money(direction === 'DBIT' ? -abs(figureOf(amount)) : figureOf(amount));
}

function movementOf(entry: Element, closingDate: string | undefined): StatedMovement {
  const valueDate = dateOf(at(entry, 'ValDt'));
  const date = dateOf(at(entry, 'BookgDt')) ?? valueDate ?? closingDate;
  if (!date) throw lacks(entry, 'date');
  const details = descendants(entry, 'TxDtls');
  // A batch is booked as one movement, so it does not take the reference of any payment in it.
  const single = details.length === 1 ? details[0] : undefined;
  const own = ['Refs/EndToEndId', 'Refs/InstrId'].map((path) => textAt(single, path));
  const bankRef = textAt(entry, 'AcctSvcrRef', 'NtryRef') ?? textAt(single, 'Refs/AcctSvcrRef');
  const texts = [...childrenOf(entry, 'AddtlNtryInf'), ...descendants(single, 'Ustrd', 'AddtlTxInf')];
  const narrative = texts.map(({ text }) => text.trim()).join(' ') || undefined;
  return {
    date,
    amount: signedAmount(entry),
    valueDate,
    ref: own.find((ref) => ref && !/^(NOTPROVIDED|NONREF)$/i.test(ref)) ?? bankRef,
    bankRef,
    narrative,
    purpose: purposeOf(narrative, textAt(entry, 'BkTxCd/Domn/Fmly/SubFmlyCd')),
    reversal: isTrue(textAt(entry, 'RvslInd')) || undefined,
    row: entry.line,
  };
}
