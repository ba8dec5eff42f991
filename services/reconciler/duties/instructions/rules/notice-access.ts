import { OPERATORS, type User } from '../../../../../contracts/api/access';

/** The subject of the approvals that issue notices. */
export const NOTICES_SUBJECT = 'notices';
const PREFIX = 'notice/';

export const subjectOfNotice = (id: number): string => PREFIX + id;

/** The agreements keep a notice's content to the people who work with it. */
export const seesNotices = ({ role }: Pick<User, 'role'>): boolean => OPERATORS.includes(role);

export const isAboutNotices = (subject: string): boolean => subject === NOTICES_SUBJECT || subject.startsWith(PREFIX);
