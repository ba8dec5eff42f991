import type { ReactNode } from 'react';
import type { CalendarDoubt } from '../../../contracts/calendar-doubt';
import { doubtNote } from '../../../contracts/wording/calendar-doubt';
import { language } from '../text/language';

/** A deadline, with a note if it was counted over days that may yet change. */
export const CountedDate = ({ date, doubt }: { date: ReactNode; doubt?: CalendarDoubt }) => (
  <>
    {date}
    {doubt && <small>{doubtNote(doubt, language()).trim()}</small>}
  </>
);
