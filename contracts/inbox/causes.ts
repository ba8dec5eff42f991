import { type Static, type TProperties, Type } from '@sinclair/typebox';
import { Serial } from '../api/api';
import { BusinessDate } from '../primitives';
import { UploadProblem } from '../reports/uploads';

const cause = <Code extends string, P extends TProperties>(code: Code, description: string, fields: P) =>
  Type.Object({ code: Type.Literal(code), ...fields }, { description });

const text = Type.Optional(Type.String());
const named = { fundName: text, fundCode: text };
const funds = Type.Array(Type.String());
const date = BusinessDate;
const sender = Type.String();

/** Why a file waits. */
export const InboxCause = Type.Union([
  cause('unreadable', "`problem` is the reader's code, such as `file-truncated`.", {
    problem: Type.String(),
    detail: Type.String(),
  }),
  cause('fund-unknown', 'No fund has this name or code. `similar` have names that are close.', {
    ...named,
    similar: funds,
  }),
  cause('fund-unnamed', 'The file names no fund and no account.', {}),
  cause('fund-ambiguous', 'Several funds have this name, code or account.', { ...named, account: text, funds }),
  cause('fund-conflict', 'Its code and its name are of different funds.', { ...named, byCode: funds, byName: funds }),
  cause('account-unknown', "No fund's terms have this account.", { account: Type.String() }),
  cause('future-date', 'It is placed when the day comes.', { date }),
  cause('not-trading-day', 'The fund is not valued on that day.', { date }),
  cause('before-take-on', 'The book was taken on by events or by hand, on or after that day.', { date, takeOn: date }),
  cause('book-not-ready', 'The book has events, and has not yet said whether they take it on.', {}),
  cause('older-version', 'These figures were replaced or withdrawn before.', { date: Type.Optional(date) }),
  cause('two-versions', 'Another table of the same day came with it, so neither is known to be the later.', {
    date,
    file: Serial,
  }),
  cause('problems', 'The problems of its upload, such as `unbalanced`.', { problems: Type.Array(UploadProblem) }),
  cause('not-permitted', 'Its sender or approver has no access to the fund.', { user: Type.String() }),
  cause('sender-unknown', 'It came from a sender who is not on the list.', {
    sender,
    forwarded: Type.Optional(Type.Boolean({ description: 'It was in an attached message.' })),
  }),
  cause('sender-ambiguous', "Its sender is on both lists, or forwarded it from an `author` on the other side's.", {
    sender,
    author: text,
  }),
  cause('sender-forged', 'The mail server says that its From address failed DMARC.', { sender }),
  cause('mail-too-large', 'The message is over the limit, and was not fetched.', { mostMb: Type.Integer() }),
  cause('mail-link', 'The message has a link in place of a file (超大附件).', {}),
  cause('mail-unreadable', 'The message cannot be fetched or taken apart.', { detail: Type.String() }),
  cause('mail-unlisted', 'Messages that would wait for their senders, and for which the list had no room.', {
    count: Type.Integer(),
    from: Type.String(),
    through: Type.String(),
  }),
  cause('fault', 'Twinbook failed on it, and tries again.', { detail: Type.String() }),
]);
export type InboxCause = Static<typeof InboxCause>;
