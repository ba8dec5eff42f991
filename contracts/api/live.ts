import { type Static, Type } from '@sinclair/typebox';
import { BusinessDate, oneOf } from '../primitives';

/** Says what to read again. It carries no figures, so a lost update can never leave a wrong one on a screen. */
export const LiveUpdate = Type.Object({
  kind: oneOf(
    ['fund', 'day', 'breaks', 'approvals', 'alerts', 'inbox', 'resync'],
    '`resync` means that updates may have been lost.',
  ),
  fund: Type.Optional(Type.String()),
  date: Type.Optional(BusinessDate),
});
export type LiveUpdate = Static<typeof LiveUpdate>;
