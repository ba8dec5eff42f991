import { useState } from 'react';
import { type TaggedRecord, taggedRecordsIn } from '../../../../contracts/books/record-areas';
import type { Suggestion, TrackedBreak } from '../../../../contracts/casework/breaks';
import type { Side } from '../../../../contracts/primitives';
import { explainRecord } from '../../../../contracts/wording/breaks';
import { at } from '../../api/client';
import { SIDES } from '../../api/paths';
import { useGet } from '../../api/queries';
import { AskApproval } from '../../parts/ask-approval';
import { withGroupedFigures } from '../../text/explain';
import { plus } from '../../text/figures';
import { language, t, term } from '../../text/language';
import { Check } from '../../ui/forms';
import { Panel } from '../../ui/layout';
import { Empty, Loaded } from '../../ui/states';
import { Figure, Gap } from '../../ui/values';

function moneyOf({ area, record }: TaggedRecord): string {
  if (area === 'trade') return record.gross;
  return area === 'corporate-action' ? '0' : record.amount || '0';
}

/** The break's own records beside their likely counterparts, best first. Any of them can be paired. */
function Picker({ item, suggestions }: { item: TrackedBreak; suggestions: Suggestion[] }) {
  const [picks, setPicks] = useState(new Map<string, boolean>());
  const offered = (side: Side) => [
    ...new Map(
      [item, ...suggestions]
        .flatMap(({ records }) => taggedRecordsIn({ area: item.area, records }, side))
        .map((each) => [each.record.event, each]),
    ).values(),
  ];
  const isPicked = (side: Side, { record: { event } }: TaggedRecord) =>
    picks.get(`${side} ${event}`) ?? item.records?.[side].some((own) => own.event === event) ?? false;
  const picked = (side: Side) => offered(side).filter((each) => isPicked(side, each));
  const total = (side: Side) => picked(side).map(moneyOf).reduce(plus, '0.00');
  const events = (side: Side) => picked(side).map(({ record }) => record.event);
  return (
    <>
      <div className="halves padded">
        {SIDES.map((side) => (
          <fieldset key={side}>
            <legend>
              {term(side)}: <Figure value={total(side)} />
            </legend>
            {offered(side).length === 0 && (
              <Empty>{t('No likely counterpart is open.', '没有可能对应的未结记录。')}</Empty>
            )}
            {offered(side).map((each) => (
              <Check
                key={each.record.event}
                label={explainRecord(withGroupedFigures(each), language())}
                checked={isPicked(side, each)}
                onChange={({ target }) => setPicks(new Map(picks).set(`${side} ${each.record.event}`, target.checked))}
              />
            ))}
          </fieldset>
        ))}
      </div>
      <div className="toolbar">
        {t('Selected amounts:', '所选金额：')} <Gap manager={total('manager')} custodian={total('custodian')} />
        {SIDES.every((side) => picked(side).length > 0) && (
          <AskApproval
            fund={item.fund}
            label={t('Match these', '匹配所选记录')}
            change={() => ({
              kind: 'match',
              area: item.area,
              managerEvents: events('manager'),
              custodianEvents: events('custodian'),
            })}
          >
            <p>
              {t(
                'Records whose figures differ become one break, not a match.',
                '数据不一致的记录将合并为一项差异，不视为匹配。',
              )}
            </p>
          </AskApproval>
        )}
      </div>
    </>
  );
}

export function Matching({ item }: { item: TrackedBreak }) {
  const suggestions = useGet<{ items: Suggestion[] }>(at`/v1/breaks/${item.id}/suggestions`, item.fund);
  return (
    <Panel title={t('Match by hand', '手工匹配')}>
      <Loaded query={suggestions}>{({ items }) => <Picker item={item} suggestions={items} />}</Loaded>
    </Panel>
  );
}
