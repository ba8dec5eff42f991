import { Link } from 'react-router';
import type { CashFlow, CashForecast, CurrencyForecast } from '../../../../contracts/duties/cash-forecast';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { at } from '../../api/client';
import { instructionPage } from '../../api/paths';
import { useGet } from '../../api/queries';
import { grouped, isZero } from '../../text/figures';
import { language, t, term } from '../../text/language';
import { Panel } from '../../ui/layout';
import { Loaded, Notice } from '../../ui/states';
import { Table } from '../../ui/table';
import { Countdown, Figure, Moment, Signed } from '../../ui/values';
import { Advise, HeldReceipts, Receipts } from './receipts';

function Warnings({ currency, shortfall, overdue }: CurrencyForecast) {
  const [amount, pledge] = [grouped(shortfall?.amount ?? '0'), grouped(shortfall?.pledge ?? '0')];
  const held = shortfall?.securities.map(({ security, quantity }) => `${security} × ${grouped(quantity)}`).join(', ');
  return (
    <>
      {shortfall && (
        <Notice tone="bad">
          <strong>{t(`Settlement is ${amount} ${currency} short.`, `交收资金缺口 ${amount} ${currency}。`)}</strong>
          <span>
            {t('Fund it by', '补足时限')} <Moment at={shortfall.fundBy} /> <Countdown to={shortfall.fundBy} />
            {doubtNote(shortfall.fundByDoubt, language())}
          </span>
          {!isZero(shortfall.pledge) && (
            <span>
              {t(`Otherwise securities worth ${pledge} are pledged.`, `逾期须提交价值 ${pledge} 的证券作为担保物。`)}{' '}
              {held}
            </span>
          )}
        </Notice>
      )}
      {overdue.map((due) => (
        <Notice key={JSON.stringify(due)}>
          {t('Overdue, and not counted on:', '逾期未到账，未计入头寸：')} {term(due.purpose)} {grouped(due.amount)}{' '}
          {currency} · {due.date}
        </Notice>
      ))}
    </>
  );
}

function Days({ fund, currency, opening, days }: CurrencyForecast & { fund: string }) {
  const line = ({ purpose, amount, ref, instruction }: CashFlow) => (
    <div key={`${purpose} ${amount} ${ref} ${instruction}`}>
      <Signed value={amount} /> {term(purpose)} {ref}
      {instruction && <Link to={instructionPage(fund, instruction)}>{instruction}</Link>}
    </div>
  );
  return (
    <Panel title={t(`${currency}, from ${grouped(opening)}`, `${currency}，期初 ${grouped(opening)}`)}>
      <Table
        rows={days}
        rowProps={({ closing }) => ({ className: closing.startsWith('-') ? 'differs' : undefined })}
        columns={[
          [term('date'), ({ date, doubt }) => date + doubtNote(doubt, language()), 'tight'],
          [t('In and out', '收付'), ({ flows }) => flows.map(line), 'wide'],
          [t('Closing cash', '日终头寸'), ({ closing }) => <Figure value={closing} />, 'figure'],
        ]}
      />
    </Panel>
  );
}

function Outlook(forecast: CashForecast) {
  const { fund, date, behind, accounts, currencies, oversales } = forecast;
  return (
    <>
      {behind && (
        <Notice>
          {t(
            `The custodian's book is at ${date}, so this may be out of date.`,
            `托管人账簿仅截至 ${date}，以下内容可能已过时。`,
          )}
        </Notice>
      )}
      <HeldReceipts {...forecast} />
      {currencies.map((each) => (
        <Warnings key={each.currency} {...each} />
      ))}
      {oversales.map(({ security, quantity, makeGoodBy, makeGoodByDoubt }) => (
        <Notice key={security} tone="bad">
          {t(
            `${security} is oversold by ${grouped(quantity)}. Make it good by ${makeGoodBy}${doubtNote(makeGoodByDoubt, 'en')}.`,
            `${security} 超卖 ${grouped(quantity)}，须于 ${makeGoodBy}${doubtNote(makeGoodByDoubt, 'zh')} 前补足。`,
          )}
        </Notice>
      ))}
      <Panel
        title={t(`${fund}: accounts at the close of ${date}`, `${fund}：${date} 日终账户`)}
        tools={<Advise {...forecast} />}
      >
        <Table
          rows={accounts}
          columns={[
            [term('account'), ({ account }) => account, 'wide'],
            [term('currency'), ({ currency }) => currency],
            [term('balance'), ({ balance }) => <Figure value={balance} />, 'figure'],
            [t('Received since', '日间到账'), ({ received }) => <Figure value={received} />, 'figure'],
            [t('Reserved', '指令占用'), ({ reserved }) => <Figure value={reserved} />, 'figure'],
            [t('Left', '剩余'), ({ free }) => <Figure value={free} />, 'figure'],
          ]}
        />
      </Panel>
      {currencies.map((each) => (
        <Days key={each.currency} fund={fund} {...each} />
      ))}
      <Receipts {...forecast} />
    </>
  );
}

export function Forecast({ fund }: { fund: string }) {
  const forecast = useGet<CashForecast>(at`/v1/funds/${fund}/cash-forecast`);
  return <Loaded query={forecast}>{(data) => <Outlook {...data} />}</Loaded>;
}
