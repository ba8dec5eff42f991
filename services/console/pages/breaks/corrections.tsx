import type { TrackedBreak } from '../../../../contracts/casework/breaks';
import type { Proposal } from '../../../../contracts/casework/proposals';
import { at } from '../../api/client';
import { useGet } from '../../api/queries';
import { AskApproval } from '../../parts/ask-approval';
import { EventsByBook } from '../../parts/events';
import { NavEffect } from '../../parts/nav-effect';
import { RestatesNotice } from '../../parts/restating';
import { t, term } from '../../text/language';
import { Panel } from '../../ui/layout';
import { Empty, Loaded, Notice } from '../../ui/states';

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
