import type { InboxCause } from '../../../../../contracts/inbox/causes';
import { otherSide, SIDES, type Side } from '../../../../../contracts/primitives';
import type { InboxMailbox } from '../../context/inbox-settings';

export type Senders = InboxMailbox['senders'];

export function sidesOf(senders: Senders, address: string): Side[] {
  const domain = /^[^@\s]+(@[^@\s]+)$/.exec(address)?.[1];
  return SIDES.filter((side) => domain && senders[side].some((entry) => entry === address || entry === domain));
}

/** Reads an Authentication-Results header (RFC 8601), whose comments and quoted strings may hold any text. */
export const failsDmarc = (results: string): boolean =>
  /(^|[;\s])dmarc(\s*\/\s*\d+)?\s*=\s*fail\b/i.test(results.replace(/"(\\.|[^"\\])*"|\((\\.|[^()\\])*\)/g, ' '));

/** A file that is held is listed under a side, as every file is, but whoever places it must say whose it is. */
export interface Verdict {
  side: Side;
  hold?: InboxCause;
}

/** Whose file it is. `forwardedFrom` has the senders of the attached messages that it was found in. */
export function judgeSender(
  senders: Senders,
  { sender, isForged }: { sender: string; isForged: boolean },
  forwardedFrom: readonly string[] = [],
): Verdict {
  const sides = sidesOf(senders, sender);
  const [side = 'manager'] = sides;
  if (isForged) return { side, hold: { code: 'sender-forged', sender } };
  if (sides.length === 0)
    return { side, hold: { code: 'sender-unknown', sender, ...(forwardedFrom.length > 0 && { forwarded: true }) } };
  if (sides.length > 1) return { side, hold: { code: 'sender-ambiguous', sender } };
  // Booking the other side's table as this side's own would make the two books agree for no good reason.
  const author = forwardedFrom.find((address) => sidesOf(senders, address).includes(otherSide(side)));
  return author ? { side, hold: { code: 'sender-ambiguous', sender, author } } : { side };
}
