import { Link, useParams, useSearchParams } from 'react-router';
import type { TrackedBreak } from '../../../../contracts/casework/breaks';
import type { Side } from '../../../../contracts/primitives';
import { at, withQuery } from '../../api/client';
import { breakPage, fundPage, SIDES } from '../../api/paths';
import { useAll, useGet } from '../../api/queries';
import { explain } from '../../text/explain';
import { t, term } from '../../text/language';
import { Heading, Panel } from '../../ui/layout';
import { Empty, Loaded } from '../../ui/states';
import { LongTable } from '../../ui/table';
import { Signed } from '../../ui/values';
import { ProposalPanel, type Proposals, Unavailable } from './corrections';

/** One request for several root causes. The choice of the wrong book for each is kept in the address. */
export function CorrectTogether() {
  const { fund = '' } = useParams();
  const [query, setQuery] = useSearchParams();
  const roots = useAll<TrackedBreak>(withQuery('/v1/breaks', { fund, root: 'true' }), fund);
  const open = new Set(roots.data?.map(({ id }) => id));
  const blamed = (side: Side) => (query.get(side)?.split(',') ?? []).filter((id) => open.has(id));
  const blame = (ids: string[], wrong: string) => {
    const listFor = (side: Side) => [...blamed(side).filter((id) => !ids.includes(id)), ...(side === wrong ? ids : [])];
    setQuery(Object.fromEntries(SIDES.map((side) => [side, listFor(side).join()])), { replace: true });
  };
  const chosen = Object.fromEntries(SIDES.map((side) => [side, blamed(side).join()]));
  const any = SIDES.some((side) => chosen[side]);
  const proposals = useGet<Proposals>(any ? withQuery(at`/v1/funds/${fund}/proposals`, chosen) : undefined);

  const choice = (item: TrackedBreak) => (
    <select
      aria-label={t(`The wrong book in ${item.id}`, `${item.id} 中有误的账簿`)}
      value={SIDES.find((side) => blamed(side).includes(item.id)) ?? ''}
      onChange={({ target }) => blame([item.id], target.value)}
    >
      <option value="">{t('Leave it', '暂不更正')}</option>
      {SIDES.map((side) => (
        <option key={side} value={side}>
          {term(side)}
        </option>
      ))}
    </select>
  );
  const forAll = SIDES.map((side) => (
    <button key={side} type="button" onClick={() => blame([...open], side)}>
      {t(`The ${side} is wrong in all`, `全部为${term(side)}有误`)}
    </button>
  ));
  return (
    <>
      <Heading
        title={t('Correct several breaks', '合并更正多项差异')}
        above={<Link to={fundPage(fund)}>{fund}</Link>}
      />
      <Panel title={t('Open root causes', '未结的根本原因')} tools={open.size > 0 && forAll}>
        <Loaded query={roots}>
          {(items) =>
            items.length === 0 ? (
              <Empty>{t('No root cause is open.', '没有未结的根本原因。')}</Empty>
            ) : (
              <LongTable
                rows={items}
                columns={[
                  [t('First seen', '首次出现'), ({ firstSeen }) => firstSeen, 'tight'],
                  [
                    t('What differs', '差异说明'),
                    (item) => <Link to={breakPage(item.id)}>{explain(item)}</Link>,
                    'wide',
                  ],
                  [t('Effect on NAV', '净值影响'), ({ effect }) => <Signed value={effect} />, 'figure'],
                  [t('The wrong book', '有误的账簿'), choice, 'tight'],
                ]}
              />
            )
          }
        </Loaded>
      </Panel>
      {any && (
        <Loaded query={proposals}>
          {({ items: [proposal], unavailable }) =>
            proposal ? <ProposalPanel fund={fund} proposal={proposal} /> : <Unavailable reason={unavailable} />
          }
        </Loaded>
      )}
    </>
  );
}
