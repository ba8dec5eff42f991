import { CalendarSpan } from '../../../contracts/terms/calendars';
import { parseDocuments } from '../../base/document';
import { InputError } from '../../base/input-error';
import { conform } from '../../base/schema';

export function parseCalendars(bytes: Uint8Array): CalendarSpan[] {
  return parseDocuments(bytes).map((document) => {
    const span = conform(CalendarSpan, document, 'calendar-invalid');
    if (span.until < span.from) throw new InputError('calendar-invalid', 'until is before from', 'until');
    const stray = span.closed.findIndex((date) => date < span.from || date > span.until);
    if (stray >= 0) {
      const message = `closed[${stray}] is ${span.closed[stray]}, outside ${span.from} to ${span.until}`;
      throw new InputError('calendar-invalid', message, `closed[${stray}]`);
    }
    return span;
  });
}
