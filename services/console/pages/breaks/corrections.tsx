import type { TrackedBreak } from '../../../../contracts/casework/breaks';
import type { Proposal } from '../../../../contracts/casework/proposals';
import { explainFileMessage } from '../../../../contracts/wording/file-messages';
import { at } from '../../api/client';
import { useGet } from '../../api/queries';
import { AskApproval } from '../../parts/ask-approval';
import { Entries, hasEntries } from '../../parts/entries';
import { EventsByBook } from '../../parts/events';
import { NavEffect } from '../../parts/nav-effect';
import { RestatesNotice } from '../../parts/restating';
import { language, t, term } from '../../text/language';
import { Panel } from '../../ui/layout';
import { Empty, Loaded, Notice } from '../../ui/states';

export interface Proposals {
  items: Proposal[];
  unavailable?: string;
}

const inWords = (reasons: string) =>
  reasons
    .split('; ')
    .map((reason) => explainFileMessage(reason, language()))
    .join(t('; ', '；'));

export const Unavailable = ({ reason }: { reason?: string }) => (
  <Empty>
    {t('No correction can be worked out for this break.', '无法为此差异生成更正建议。')} {reason && inWords(reason)}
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
    <AskApproval
      primary
      fund={fund}
      label={label}
      change={() => ({ kind: 'correction', book, events, otherBookEvents, ...named })}
    >
      {preview.restates && <RestatesNotice restates={preview.restates} />}
      <p>{who}</p>
    </AskApproval>
  );
  return (
    <Panel title={title} tools={ask}>
      <EventsByBook {...proposal} />
      <NavEffect preview={preview} book={otherBookEvents ? 'manager' : book} />
    </Panel>
  );
}

/** A book that a table stands for is mended in the system that made the table. */
export const TableCorrection = ({ item: { entries } }: { item: TrackedBreak }) => (
  <Panel title={t('How to mend it', '如何更正')}>
    <div className="padded">
      <p>
        {t(
          'The side that is wrong corrects its own accounting system and sends the table again. The day is then reconciled afresh.',
          '由有误的一方在其核算系统中更正，再重新报送估值表，系统将自动重新核对。',
        )}
      </p>
      {hasEntries(entries) && <Entries entries={entries} />}
    </div>
  </Panel>
);

export function Corrections({ item: { id, fund, cause } }: { item: TrackedBreak }) {
  const proposals = useGet<Proposals>(at`/v1/breaks/${id}/proposals`, fund);
  return (
    <Loaded query={proposals}>
      {({ items, unavailable }) =>
        items.length > 0 ? (
          <>
            {unavailable && <Notice>{inWords(unavailable)}</Notice>}
            <div className="halves">
              {items.map((proposal) => (
                <ProposalPanel key={proposal.book} fund={fund} proposal={proposal} />
              ))}
            </div>
          </>
        ) : (
          !cause && <Unavailable reason={unavailable} />
        )
      }
    </Loaded>
  );
}
