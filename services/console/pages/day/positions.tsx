import { Link } from 'react-router';
import type { ValuedPosition } from '../../../../contracts/books/book-views';
import type { Side } from '../../../../contracts/primitives';
import { sourceWord } from '../../../../contracts/words';
import { type DayKey, eventPage } from '../../api/paths';
import { language, t, term } from '../../text/language';
import { type Column, LongTable } from '../../ui/table';
import { Figure, Money, None } from '../../ui/values';

type OfBook = { day: DayKey; side: Side };

/** A price and its source. It adds the date of an older price, and the security of a price taken from another. */
export function Price({ day, side, held }: OfBook & { held?: ValuedPosition }) {
  const close = held?.close;
  if (!close) return held ? <span className="quiet">{t('at cost', '按成本')}</span> : <None />;
  const { source } = close;
  const notes = [
    close.security !== held.security && t(`as ${close.security}`, `取 ${close.security}`),
    source && sourceWord(source, language()),
    close.date !== day.date && close.date,
  ].filter(Boolean);
  return (
    <>
      <Link to={eventPage(day.fund, side, close.event, close.market)}>
        <Figure value={close.quote ?? close.price} />
      </Link>
      {notes.length > 0 && <small>{notes.join(' · ')}</small>}
    </>
  );
}

export function Positions({ positions, ...book }: OfBook & { positions: ValuedPosition[] }) {
  const any = (has: (held: ValuedPosition) => unknown) => positions.some(has);
  const amount = (name: string, field: 'cost' | 'marketValue' | 'interest'): Column<ValuedPosition> => [
    term(name),
    (held) => (
      <>
        <Figure value={held[field]} />
        {held.local?.[field] && (
          <small>
            <Money amount={held.local[field]} currency={held.local.currency} />
          </small>
        )}
      </>
    ),
    'figure',
  ];
  return (
    <LongTable
      rows={positions}
      columns={[
        [
          term('security'),
          ({ security, instrument, inTable }) => (
            <>
              {security}
              <small>{instrument?.name ?? inTable?.name}</small>
            </>
          ),
          'tight',
        ],
        [t('Kind', '品种'), ({ inTable, kind = inTable ? '' : 'share' }) => term(kind), 'tight'],
        any((held) => held.instrument?.issuer) && [term('issuer'), ({ instrument }) => instrument?.issuer],
        [term('quantity'), ({ quantity }) => <Figure value={quantity} />, 'figure'],
        [t('Price', '价格'), (held) => <Price {...book} held={held} />, 'figure'],
        amount('cost', 'cost'),
        amount('marketValue', 'marketValue'),
        any((held) => held.interest) && amount('accruedInterest', 'interest'),
        [t('In net assets', '计入净值'), ({ carryingValue }) => <Figure value={carryingValue} />, 'figure'],
        any((held) => held.margin) && [t('Margin', '保证金'), ({ margin }) => <Figure value={margin} />, 'figure'],
        any((held) => held.pocket) && [term('pocket'), ({ pocket }) => pocket],
      ]}
    />
  );
}
