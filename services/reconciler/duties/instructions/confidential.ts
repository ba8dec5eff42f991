import { OPERATORS, type User } from '../../../../contracts/api/access';
import type { AuditRecord } from '../../../../contracts/reports/fund-views';

/** The subject of the approvals that issue notices. */
export const NOTICES_SUBJECT = 'notices';
const PREFIX = 'notice/';

export const subjectOfNotice = (id: number): string => PREFIX + id;

/** The agreements keep a notice's content to the people who work with it. */
export const seesNotices = ({ role }: Pick<User, 'role'>): boolean => OPERATORS.includes(role);

/** A record with any notice taken out. It keeps its place in the chain. */
export const withoutNotice = (record: AuditRecord): AuditRecord =>
  record.subject === NOTICES_SUBJECT || record.subject.startsWith(PREFIX)
    ? { ...record, detail: { withheld: true } }
    : record;
