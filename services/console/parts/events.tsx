import { partsOf } from '../../../contracts/books/correction-parts';
import { t, term } from '../text/language';
import { Facts } from '../ui/layout';
import { PagedList } from '../ui/table';
import { FieldValue, fieldLabel } from './fields';

/** Events, with every field that they have. */
export const Events = ({ events }: { events: readonly unknown[] }) => (
  <PagedList items={events} size={10}>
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
  </PagedList>
);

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
