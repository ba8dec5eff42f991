import type { WhatIf } from '../../../../contracts/duties/limit-results';
import { explainConcern } from '../../../../contracts/wording/limit-concerns';
import { titleOf } from '../../../../contracts/wording/limits';
import { grouped } from '../../text/figures';
import { labels, language, t, term } from '../../text/language';
import { Facts, Folded, Panel } from '../../ui/layout';
import { Notice } from '../../ui/states';
import type { Column } from '../../ui/table';
import { Badge } from '../../ui/values';
import { VerdictBadge } from './labels';
import { Ratio, ResultTable } from './results';

type Effect = WhatIf['limits'][number];
type Checked = WhatIf['checked'][number];

const effectLabel = labels<Effect['effect']>({
  breaches: ['Would breach', '将超限'],
  worsens: ['Would worsen', '将加重超限'],
  'not-evaluated': ['Not evaluated', '无法评估'],
});

function summaryOf({ verdict, limits, concerns }: WhatIf): string {
  if (verdict === 'not-evaluated') return t('The trade cannot be cleared.', '无法确认该交易合规。');
  if (limits.some(({ effect }) => effect !== 'not-evaluated'))
    return t('The trade would breach or worsen a limit.', '该交易将导致或加重超限。');
  if (verdict === 'breach') return t('The fund cannot make this trade.', '基金无法进行该交易。');
  return concerns.length > 0
    ? t(
        'No limit that was checked stands in its way, but mind the notes.',
        '已检查的限制未发现超限，但请留意以下提示。',
      )
    : t('The trade would breach no limit, and worsen none.', '该交易不会导致或加重超限。');
}

const OnceSettled = ({ onceSettled }: Effect | Checked) =>
  onceSettled && <div className="quiet">{t('once settled', '交收后')}</div>;

const beforeColumn = (): Column<Effect | Checked> => [
  t('Before', '交易前'),
  ({ before, findings, verdict }) => (
    <Ratio
      value={before.find(({ subject }) => verdict !== 'not-evaluated' && subject === findings[0]?.subject)?.ratio}
    />
  ),
  'figure',
];

function Basis({ date, trades, cash }: WhatIf) {
  const change = (from: string, to: string) => `${grouped(from)} → ${grouped(to)}`;
  return (
    <Panel title={t('What was tried', '试算依据')}>
      <Facts
        facts={[
          [t('Trade date', '交易日'), date],
          ...trades.flatMap(
            ({ security, side, quantity, price, valuedAt, closeOf, held, heldAfter }): [string, string][] => [
              [t('Trade', '交易'), `${term(side)} ${security} ${grouped(quantity)} × ${grouped(price)}`],
              [
                t('Counted at', '计算所用价格'),
                grouped(valuedAt) +
                  (closeOf
                    ? t(`, the price of ${closeOf}`, `（${closeOf} 的价格）`)
                    : t(", the trade's own price", '（交易价格）')),
              ],
              [t('Holding', '持仓'), change(held, heldAfter)],
            ],
          ),
          ...cash.map(({ currency, date: due, before, after }): [string, string] => [
            t(`${currency} on ${due}`, `${due} ${currency} 头寸`),
            change(before, after),
          ]),
        ]}
      />
    </Panel>
  );
}

const CheckedTable = ({ results }: { results: Checked[] }) => (
  <ResultTable<Checked>
    results={results}
    lead={[
      t('Verdict', '结论'),
      (result) => (
        <>
          <VerdictBadge verdict={result.verdict} />
          {result.verdict === 'breach' && (
            <div className="quiet">
              {result.findings.some(({ state }) => state === 'outside')
                ? t('already, and no worse', '原已超限，未加重')
                : t(
                    "already, in another holding; these figures are the trade's",
                    '其他持仓原已超限；本行数字为本次交易所涉持仓',
                  )}
            </div>
          )}
          <OnceSettled {...result} />
        </>
      ),
    ]}
    before={beforeColumn()}
  />
);

export function Answer(answer: WhatIf) {
  const { asOf, verdict, concerns, limits, checked, manual } = answer;
  const others = checked.filter(({ limit }) => !limits.some((effect) => effect.limit === limit));
  const [moved, unmoved] = [others.filter(({ touched }) => touched), others.filter(({ touched }) => !touched)];
  return (
    <>
      <Notice tone={verdict === 'breach' ? 'bad' : verdict === 'pass' && concerns.length === 0 ? 'good' : 'warn'}>
        <strong>{summaryOf(answer)}</strong>
        <span>
          {t(
            `Tried on the custodian's close of ${asOf}. Limits checked: ${checked.length}.`,
            `基于托管人 ${asOf} 日终数据，共检查 ${checked.length} 项限制。`,
          )}
        </span>
      </Notice>
      {concerns.map((each) => (
        <Notice key={each.message} tone={each.weight === 'breach' ? 'bad' : 'warn'}>
          {explainConcern(each, language())}
        </Notice>
      ))}
      {limits.length > 0 && (
        <Panel>
          <ResultTable<Effect>
            results={limits}
            lead={[
              t('Effect', '影响'),
              (each) => (
                <>
                  <Badge tone={each.effect === 'not-evaluated' ? 'warn' : 'bad'}>{effectLabel(each.effect)}</Badge>
                  <OnceSettled {...each} />
                </>
              ),
            ]}
            before={beforeColumn()}
          />
        </Panel>
      )}
      <Basis {...answer} />
      {moved.length > 0 && (
        <Panel title={t('Headroom after the trade', '交易后余量')}>
          <CheckedTable results={moved} />
        </Panel>
      )}
      {unmoved.length > 0 && (
        <Folded label={t(`${unmoved.length} limits that it does not touch`, `另有 ${unmoved.length} 项限制不受影响`)}>
          <CheckedTable results={unmoved} />
        </Folded>
      )}
      {manual.length > 0 && (
        <Folded label={t(`${manual.length} manual checks are not covered`, `另有 ${manual.length} 项须人工核查`)}>
          <ul>
            {manual.map((each) => (
              <li key={each.limit}>{titleOf(each, language())}</li>
            ))}
          </ul>
        </Folded>
      )}
    </>
  );
}
