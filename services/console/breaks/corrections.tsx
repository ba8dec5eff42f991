import { partsOf } from '../../../contracts/books/correction-parts';
import type { TrackedBreak } from '../../../contracts/casework/breaks';
import type { Preview, Proposal } from '../../../contracts/casework/proposals';
import type { Side } from '../../../contracts/primitives';
import { at } from '../api/client';
import { useGet } from '../api/queries';
import { Ask } from '../parts/ask';
import { FieldValue, fieldLabel } from '../parts/fields';
import { Restates, RestatesNotice } from '../parts/restating';
import { waitingLabel } from '../text/labels';
import { t, term } from '../text/language';
import { Facts, Panel } from '../ui/layout';
import { Empty, Loaded, Notice } from '../ui/states';
import { LongTable, Sliced } from '../ui/table';
import { Figure, LevelBadge, Signed } from '../ui/values';

/** Events, with every field that they have. */
export const Events = ({ events }: { events: readonly unknown[] }) => (
  <Sliced items={events} size={10}>
    {(items) =>
      items.map((event) => (
        <Facts
          key={JSON.stringify(event)}
          facts={Object.entries(event ?? {})
            .filter(([, value]) => value !== undefined)
            .map(([field, value]) => [fieldLabel(field), <FieldValue key={field} field={field} value={value} />])}
        />
      ))
    }
  </Sliced>
);

export function Effect({ preview, book }: { preview: Preview; book: Side }) {
  const rows = preview.days.toReversed().flatMap((day) =>
    day.classes.map((after, index) => ({
      day,
      after,
      first: index === 0,
      before: day.before.find((each) => each.class === after.class),
    })),
  );
  const { waits } = preview;
  return (
    <>
      {waits && (
        <Notice tone="bad">
          <strong>
            {t('The book would stop and wait', '账簿将停止并等待')}: {waits.date} {waitingLabel(waits.code)}
          </strong>
          <span lang="en">{waits.reason}</span>
        </Notice>
      )}
      {preview.restates && <Restates restates={preview.restates} />}
      {preview.days.at(-1)?.remains && <Notice>{t('The break would still be open.', '更正后此差异仍未了结。')}</Notice>}
      <LongTable
        size={10}
        rows={rows}
        columns={[
          [t('Day', '估值日'), ({ day, first }) => first && day.date, 'tight'],
          [t('Class', '类别'), ({ after }) => after.class],
          [t('Unit NAV now', '现单位净值'), ({ before }) => <Figure value={before?.[book].unitNav} />, 'figure'],
          [t('Would be', '更正后'), ({ after }) => <Figure value={after[book].unitNav} />, 'figure'],
          [t('Grade after', '更正后等级'), ({ after }) => <LevelBadge level={after.level} />],
          [t('Difference left', '剩余差额'), ({ day, first }) => first && <Signed value={day.difference} />, 'figure'],
          [t('Breaks left', '剩余差异'), ({ day, first }) => first && day.openBreaks, 'figure'],
        ]}
      />
    </>
  );
}

/** A correction's events, under the name of their book if it has two. */
export function EventsByBook(correction: Parameters<typeof partsOf>[0]) {
  if (!correction.otherBookEvents) return <Events events={correction.events} />;
  return partsOf(correction).map(({ book, events }) => (
    <div key={book}>
      <h3 className="padded">{t(`In the ${book}'s book`, `${term(book)}账簿`)}</h3>
      <Events events={events} />
    </div>
  ));
}

export interface Proposals {
  items: Proposal[];
  unavailable?: string;
}

export const Unavailable = ({ reason }: { reason?: string }) => (
  <Empty>
    {t('No correction can be worked out for this break.', '无法为此差异生成更正建议。')} {reason}
  </Empty>
);

export function ProposalPanel({ fund, proposal }: { fund: string; proposal: Proposal }) {
  const { book, events, otherBookEvents, breaks, preview } = proposal;
  const [title, label, who] = otherBookEvents
    ? [
        t('If each book is wrong in some', '若双方账簿各有错误'),
        t('Correct both books', '更正双方账簿'),
        t("One side's operator asks, and the other's approves.", '须由一方操作员申请、另一方操作员复核。'),
      ]
    : [
        t(`If the ${book}'s book is wrong`, `若${term(book)}账簿有误`),
        t(`Correct the ${book}'s book`, `更正${term(book)}账簿`),
        t(`The second person must be the ${book}'s operator.`, `复核人须为${term(book)}操作员。`),
      ];
  const named = breaks.length > 1 ? { breaks } : { break: breaks[0] };
  const ask = (
    <Ask
      primary
      fund={fund}
      label={label}
      change={() => ({ kind: 'correction', book, events, otherBookEvents, ...named })}
    >
      {preview.restates && <RestatesNotice restates={preview.restates} />}
      <p>{who}</p>
    </Ask>
  );
  return (
    <Panel title={title} tools={ask}>
      <EventsByBook {...proposal} />
      <Effect preview={preview} book={otherBookEvents ? 'manager' : book} />
    </Panel>
  );
}

export function Corrections({ item: { id, fund } }: { item: TrackedBreak }) {
  const proposals = useGet<Proposals>(at`/v1/breaks/${id}/proposals`, fund);
  return (
    <Loaded query={proposals}>
      {({ items, unavailable }) =>
        items.length > 0 ? (
          <>
            {unavailable && (
              <Notice>
                <span lang="en">{unavailable}</span>
              </Notice>
            )}
            <div className="halves">
              {items.map((proposal) => (
                <ProposalPanel key={proposal.book} fund={fund} proposal={proposal} />
              ))}
            </div>
          </>
        ) : (
          <Unavailable reason={unavailable} />
        )
      }
    </Loaded>
  );
}
