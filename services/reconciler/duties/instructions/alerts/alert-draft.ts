import type { AlertReason, Severity } from '../../../../../contracts/api/alerts';
import type { Condition } from '../../../core/storage/bodies';

export const MAX_DETAILS = 10;

/** Starts the subject of each condition that the watch sets, so that it can clear those that are over. It is stored. */
export const WATCHED_PREFIX = 'desk/';

/** An alert about one fund, with one reason. */
export interface AlertDraft {
  subject: string;
  reason: AlertReason;
  severity: Severity;
  title: string;
  details: string[];
  page?: string;
}

export const conditionOf = (
  fund: string,
  { subject, reason, severity, title, details, page }: AlertDraft,
): Condition => ({
  fund,
  page,
  bundle: `${subject}/${fund}`,
  severity,
  reasons: [reason],
  title,
  details:
    details.length > MAX_DETAILS
      ? [...details.slice(0, MAX_DETAILS), `And ${details.length - MAX_DETAILS} more.`]
      : details,
});
