import { Link } from 'react-router';
import type { CalendarStatus } from '../../../../contracts/terms/calendars';
import { explainCalendar } from '../../../../contracts/wording/calendar-status';
import { useGet } from '../../api/queries';
import { language, t } from '../../text/language';
import { Notice } from '../../ui/states';

export const useCalendars = () => useGet<{ items: CalendarStatus[] }>('/v1/calendars');

/** Shows each calendar's warning once, and not on the row of every fund that uses it. */
export const CalendarWarnings = () =>
  useCalendars().data?.items.map(
    (status) =>
      (status.ending || status.provisionalFrom) && (
        <Notice key={status.name}>
          {explainCalendar(status, language()).join(' ')}
          <Link to="/admin/calendars">{t('Calendars', '交易日历')}</Link>
        </Notice>
      ),
  );
