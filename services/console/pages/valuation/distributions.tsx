import { useState } from 'react';
import { Link, useParams } from 'react-router';
import type {
  ClassProfit,
  DistributionStatus,
  Distributions,
  ReviewedDistribution,
} from '../../../../contracts/duties/distributions';
import { doubtNote } from '../../../../contracts/wording/calendar-doubt';
import { explainFlag } from '../../../../contracts/wording/flags';
import { call, withQuery } from '../../api/client';
import { type DayKey, distributionsPage, fundPage, SIDES } from '../../api/paths';
import { useGet } from '../../api/queries';
import { useUser } from '../../api/session';
import { grouped } from '../../text/figures';
import { labels, language, t, term } from '../../text/language';
import { TextFilter, useFilters } from '../../ui/filters';
import { Prompt, TextArea } from '../../ui/forms';
import { Heading, Panel } from '../../ui/layout';
import { sideBySide } from '../../ui/side-by-side';
import { Loaded, Notice } from '../../ui/states';
import { LongTable, Table } from '../../ui/table';
import { Badge, Moment, Money, type Tone } from '../../ui/values';

const statusLabel = labels<DistributionStatus>({
  'to-review': ['To review', '待复核'],
  signed: ['Signed', '已复核'],
  dissented: ['Dissented', '有异议'],
  superseded: ['Superseded', '已被取代'],
  unreviewed: ['Not reviewed', '未经复核'],
});
const TONES: Record<DistributionStatus, Tone> = {
  'to-review': 'waiting',
  signed: 'good',
  dissented: 'bad',
  superseded: 'plain',
  unreviewed: 'bad',
};
const Status = ({ status }: ReviewedDistribution) => <Badge tone={TONES[status]}>{statusLabel(status)}</Badge>;

function Profit({ profit }: { profit: ClassProfit[] }) {
  const of = (id: string) => SIDES.map((side) => profit.find((each) => each.class === id && each.book === side));
  const both = (name: string, field: 'undistributed' | 'realised' | 'distributable' | 'perUnit') =>
    sideBySide<string>(name, (id) => of(id).map((each) => each?.[field])).slice(0, 2);
  const currencyOf = (id: string) => of(id).find(Boolean)?.currency;
  return (
    <Table
      rows={[...new Set(profit.map((each) => each.class))]}
      columns={[
        [term('class'), (id) => id],
        ...both(t('Undistributed', '未分配利润'), 'undistributed'),
        ...both(t('Realised part', '已实现部分'), 'realised'),
        ...both(t('Distributable', '可供分配利润'), 'distributable'),
        ...both(t('For one unit', '每份可分配'), 'perUnit'),
        profit.some(({ currency }) => currency) && [t('Unit paid in', '每份金额币种'), currencyOf],
      ]}
    />
  );
}

function checkOf({ books, faults, profit, plan, payBy, payByDoubt }: ReviewedDistribution) {
  const [only, other] = books;
  const lines = [
    ...faults.map((flag) => explainFlag(flag.book, flag, language())),
    only && !other && t(`Only the ${only}'s book has it.`, `仅${term(only)}账簿有此记录。`),
    other && faults.length === 0 && t('It passes in both books.', '双方账簿检查均通过。'),
    ...profit.map(({ book, distributable }) =>
      t(
        `The ${book} has ${grouped(distributable)} to distribute.`,
        `${term(book)}可供分配利润 ${grouped(distributable)}。`,
      ),
    ),
    plan && t(`It is within plan ${plan}.`, `未超出方案 ${plan}。`),
    payBy &&
      t(
        `The last day to pay is ${payBy}${doubtNote(payByDoubt)}.`,
        `最迟发放日为 ${payBy}${doubtNote(payByDoubt, 'zh')}。`,
      ),
  ];
  return lines.filter(Boolean).join(' ');
}

/** Holds the digest as it was when the dialog opened, so that a live update behind it cannot be signed unseen. */
function PinnedDigest({ digest }: { digest: string }) {
  return <input type="hidden" name="digest" value={useState(digest)[0]} />;
}

function Review({ fund, item }: { fund: string; item: ReviewedDistribution }) {
  const { digest, status, review, faults, books } = item;
  const mayReview = useUser().role === 'custodian-operator' && status !== 'superseded';
  const action = (verdict: 'signed' | 'dissented', label: string) => (
    <Prompt
      label={label}
      primary={verdict === 'signed'}
      run={(entered) =>
        call('POST', `/v1${distributionsPage(fund)}/reviews`, {
          digest: entered('digest'),
          verdict,
          note: entered('note') || undefined,
        })
      }
    >
      <PinnedDigest digest={digest} />
      <TextArea label={t('Note', '说明')} name="note" required={verdict === 'dissented'} maxLength={4000} />
    </Prompt>
  );
  return (
    <>
      {review && (
        <small>
          {review.by} <Moment at={review.at} /> {review.note}
        </small>
      )}
      <div className="actions">
        {mayReview &&
          status !== 'signed' &&
          faults.length === 0 &&
          books.length > 1 &&
          action('signed', t('Sign off', '复核确认'))}
        {mayReview && status !== 'dissented' && action('dissented', t('Dissent', '提出异议'))}
      </div>
    </>
  );
}

/** On a day's page, where that day has a plan or a distribution. */
export function DistributionNotice({ fund, date }: DayKey) {
  const items = useGet<Distributions>(`/v1${distributionsPage(fund)}`).data?.items.filter((item) => item.date === date);
  return items?.map((item) => (
    <Notice key={item.digest} tone={item.status === 'signed' ? 'good' : 'warn'}>
      <Link to={distributionsPage(fund)}>
        {term(item.type)} {item.ref}
      </Link>
      <Status {...item} />
    </Notice>
  ));
}

export function DistributionsPage() {
  const { fund = '' } = useParams();
  const { values, bind } = useFilters('date');
  const query = useGet<Distributions>(withQuery(`/v1${distributionsPage(fund)}`, values));
  return (
    <>
      <Heading title={t('Distributions', '收益分配')} above={<Link to={fundPage(fund)}>{fund}</Link>}>
        <TextFilter label={t('Profit as at', '利润截止日')} type="date" {...bind('date')} />
      </Heading>
      <Loaded query={query}>
        {({ date = '', profit, items, closedPeriods }) => (
          <>
            <Panel title={t(`Distributable profit ${date}`, `可供分配利润 ${date}`)}>
              <Profit profit={profit} />
            </Panel>
            <Panel title={t('Plans and distributions', '分配方案与分配记录')}>
              <LongTable
                rows={items}
                keyOf={({ digest }) => digest}
                columns={[
                  [term('date'), (item) => item.date, 'tight'],
                  [t('Kind', '类型'), ({ type, ref }) => `${term(type)} ${ref}`, 'tight'],
                  [term('class'), (item) => item.class, 'tight'],
                  [
                    term('perUnit'),
                    ({ perUnit, currency }) => <Money amount={perUnit} currency={currency} />,
                    'figure',
                  ],
                  [term('amount'), ({ amount, currency }) => <Money amount={amount} currency={currency} />, 'figure'],
                  [t('Check', '检查结果'), checkOf, 'wide'],
                  [t('State', '状态'), (item) => <Status {...item} />, 'tight'],
                  [t("The custodian's review", '托管人复核'), (item) => <Review fund={fund} item={item} />, 'tight'],
                ]}
              />
            </Panel>
            {closedPeriods && (
              <Panel title={t('At least one in each closed period', '每个封闭期至少分配一次')}>
                <Table
                  rows={closedPeriods}
                  empty={t('The terms give no open period yet.', '条款尚未载明开放期。')}
                  columns={[
                    [term('from'), ({ from }) => from, 'tight'],
                    [term('until'), ({ until }) => until, 'tight'],
                    [
                      t('Classes with none in the books', '账簿中尚无分配的类别'),
                      ({ lacking, partly }) =>
                        `${lacking.join(', ') || '—'} ${partly ? t('(it began before take-on)', '（始于建账日前）') : ''}`,
                      'wide',
                    ],
                  ]}
                />
              </Panel>
            )}
          </>
        )}
      </Loaded>
    </>
  );
}
