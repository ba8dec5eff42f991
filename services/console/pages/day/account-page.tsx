import { Link, useParams } from 'react-router';
import { CHART } from '../../../../contracts/books/chart';
import type { JournalEntry } from '../../../../contracts/books/closed-day';
import type { Side } from '../../../../contracts/primitives';
import { bookDayApi, type DayKey, dayPage, eventPage, SIDES } from '../../api/paths';
import { usePages } from '../../api/queries';
import { grouped, isZero, magnitude } from '../../text/figures';
import { entryLabel } from '../../text/labels';
import { labels, language, t, term } from '../../text/language';
import { Heading, Panel } from '../../ui/layout';
import { sideBySide } from '../../ui/side-by-side';
import { BothLoaded } from '../../ui/states';
import { LongTable, PagedTable } from '../../ui/table';
import { balances, type Paired, paired, useTrialBalances } from './books';

const detailLabel = labels({
  cost: ['cost', '成本'],
  valuation: ['valuation', '估值增值'],
  interest: ['interest', '应计利息'],
  'holdings cost': ['cost', '成本'],
  'holdings valuation': ['valuation', '估值增值'],
  'holdings interest': ['interest', '应计利息'],
  'futures offset': ['futures offset', '冲抵期货合约价值'],
  contingent: ['contingent', '或有管理费'],
  'in transit': ['in transit', '在途资金'],
});
const accountName = (code: string) => `${code} ${CHART.get(code)?.[language()] ?? ''}`;

const lines = (entry: JournalEntry) =>
  entry.lines.map(({ code, detail, amount, currency, local = '0' }) => (
    <div key={`${code} ${detail} ${amount} ${currency}`} className="cause">
      <span>
        {amount.startsWith('-') ? t('Cr', '贷') : t('Dr', '借')} {accountName(code)}{' '}
        {detail && `· ${detailLabel(detail)}`}
      </span>
      <span className="digits">
        {grouped(magnitude(amount))}
        {currency && !isZero(local) && (
          <small>
            {grouped(magnitude(local))} {currency}
          </small>
        )}
      </span>
    </div>
  ));

function Journal({ side, day, account }: { side: Side; day: DayKey; account: string }) {
  const pages = usePages<JournalEntry>(bookDayApi(side, day, 'journal'), { account });
  return (
    <Panel title={t(`The ${side}'s journal`, `${term(side)}会计分录`)}>
      <PagedTable
        pages={pages}
        empty={t('No entry touches this account on this day.', '当日没有涉及此科目的分录。')}
        columns={[
          [
            t('Entry', '分录'),
            ({ kind, subject }) => (
              <>
                {entryLabel(kind)}
                <small>{subject}</small>
              </>
            ),
            'tight',
          ],
          [t('Lines', '借贷'), lines, 'wide'],
          [
            t('Source event', '来源事件'),
            ({ event }) => event && <Link to={eventPage(day.fund, side, event)}>{event}</Link>,
            'tight',
          ],
        ]}
      />
    </Panel>
  );
}

export function AccountPage() {
  const { fund = '', date = '', code = '' } = useParams();
  const day = { fund, date };
  const trial = useTrialBalances({ day });
  return (
    <>
      <Heading
        title={accountName(code)}
        above={
          <Link to={`${dayPage(day)}/books`}>
            {fund} {date}
          </Link>
        }
      />
      <Panel title={t('Balances, as the books stand now', '当前账簿余额')}>
        <BothLoaded {...trial}>
          {(...both) => {
            const details = both.map(({ accounts }) =>
              accounts
                .filter((item) => item.code === code)
                .flatMap((item) =>
                  item.details.length > 0
                    ? item.details
                    : [
                        {
                          ...item,
                          detail: '',
                          name: undefined,
                          account: undefined,
                          currency: undefined,
                          local: undefined,
                        },
                      ],
                )
                // A table may give several sub-accounts one name.
                .map((item, at, all) => ({
                  ...item,
                  nth: all
                    .slice(0, at)
                    .filter(({ detail, currency }) => detail === item.detail && currency === item.currency).length,
                })),
            );
            return (
              <LongTable
                rows={paired(details, ({ detail, currency = '', nth }) => `${detail}\n${currency}\n${nth}`)}
                columns={[
                  [
                    t('Sub-account', '明细科目'),
                    ({ both: [a, b = a] }) => (
                      <>
                        {detailLabel(b?.detail ?? '') || code} {b?.currency}
                        <small>
                          {(a ?? b)?.account} {(a ?? b)?.name}
                        </small>
                      </>
                    ),
                  ],
                  ...sideBySide(t('Debit less credit', '借方减贷方'), balances),
                  ...(details.flat().some(({ local }) => local)
                    ? sideBySide<Paired<{ local?: string }>>(t('In its currency', '原币'), ({ both }) =>
                        both.map((item) => item?.local),
                      )
                    : []),
                ]}
              />
            );
          }}
        </BothLoaded>
      </Panel>
      <div className="halves">
        {SIDES.map((side) => (
          <Journal key={side} side={side} day={day} account={code} />
        ))}
      </div>
    </>
  );
}
