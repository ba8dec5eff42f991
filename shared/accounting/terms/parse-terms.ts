import type { CalendarSpan } from '../../../contracts/terms/calendars';
import { methodOf, routineOf, Terms } from '../../../contracts/terms/terms';
import { parseDocuments } from '../../base/document';
import { InputError, quoted } from '../../base/input-error';
import { conform, requireDistinct } from '../../base/schema';
import { isTimeZone } from '../../base/zone';
import { calendarNames } from '../calendar/calendar';
import { checkAccountingChange, checkAccountingTerms } from './check-accounting';
import { checkHolderTerms } from './check-holder-terms';
import { checkInstructionTerms } from './check-instructions';
import { checkLimits } from './check-limits';
import { checkPeriodTerms } from './check-periods';
import { versionsWith } from './lasting-settings';
import { effectiveFrom, TermsHistory } from './terms-history';

const CODE = 'terms-invalid';

/** Reads one or more versions of a fund's terms from JSON or YAML. */
export function parseTerms(bytes: Uint8Array): Terms[] {
  const versions = parseDocuments(bytes, Terms).map((document) => {
    const terms = conform(Terms, document, CODE);
    requireDistinct(
      terms.classes.map(({ id }) => id),
      CODE,
      (index) => `classes[${index}].id`,
    );
    requireDistinct(terms.cashAccounts?.map(({ account }) => account) ?? [], CODE, (i) => `cashAccounts[${i}].account`);
    checkInstructionTerms(terms.instructions ?? {}, CODE);
    checkHolderTerms(terms, CODE);
    checkPeriodTerms(terms);
    checkAccountingTerms(terms);
    const { timeZone, feed, publication } = routineOf(terms);
    if (terms.timeZone && !isTimeZone(timeZone)) {
      throw new InputError(
        CODE,
        `timeZone must be a zone such as "Asia/Shanghai", not ${quoted(timeZone)}`,
        'timeZone',
      );
    }
    if (feed > publication) {
      throw new InputError(
        CODE,
        `deadlines.feed, ${feed}, is after deadlines.publication, ${publication}`,
        'deadlines.feed',
      );
    }
    checkLimits(terms, CODE);
    return terms;
  });
  if (versions.length === 0) throw new InputError(CODE, 'the document holds no terms');
  requireDistinct(versions.map(effectiveFrom), CODE, (index) => `effectiveFrom of version ${index + 1}`);
  return versions;
}

/** Adds versions to those that a fund holds, if any, provided that a book can be kept under all of them. */
export function checkedHistory(
  versions: readonly Terms[],
  calendars: readonly CalendarSpan[],
  held: readonly Terms[] = [],
): TermsHistory {
  const history = new TermsHistory(versionsWith(held, versions));
  const known = calendarNames(calendars);
  history.inForce.forEach((terms, index) => {
    if (!known.includes(terms.calendar)) {
      const message = `calendar ${quoted(terms.calendar)} is not known; use one of ${known.join(', ')}, or add it first`;
      throw new InputError(CODE, message, 'calendar');
    }
    const before = history.inForce[index - 1];
    if (!before) return;
    const since = `the version effective from ${terms.effectiveFrom}`;
    for (const field of ['fund', 'currency', 'calendar'] as const) {
      if (terms[field] === before[field]) continue;
      const message = `${field} must be the same in every version, but ${since} has ${quoted(terms[field])} after ${quoted(before[field])}`;
      throw new InputError(CODE, message, field);
    }
    if (methodOf(terms) < methodOf(before)) {
      const message = `method cannot go back, but ${since} has ${methodOf(terms)} after ${methodOf(before)}`;
      throw new InputError(CODE, message, 'method');
    }
    checkAccountingChange(before, terms);
    const dropped = before.classes.find(({ id }) => !terms.classes.some((kept) => kept.id === id));
    if (dropped) {
      const message = `classes: ${since} lacks class ${quoted(dropped.id)}; keep it, even once it has no units`;
      throw new InputError(CODE, message, 'classes');
    }
  });
  return history;
}
