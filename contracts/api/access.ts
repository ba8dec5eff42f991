import { type Static, Type } from '@sinclair/typebox';
import { Name, oneOf, type Side } from '../primitives';

export const ROLES = [
  'administrator',
  'manager-operator',
  'custodian-operator',
  'manager-feed',
  'custodian-feed',
  'read-only',
] as const;
export const Role = oneOf(ROLES);
export type Role = Static<typeof Role>;

export const operatorOf = (side: Side): Role => `${side}-operator`;
export const feedOf = (side: Side): Role => `${side}-feed`;
export const sideRoles = (side: Side): Role[] => ['administrator', operatorOf(side), feedOf(side)];

export const ADMINISTRATORS: readonly Role[] = ['administrator'];
export const OPERATORS: readonly Role[] = ['administrator', 'manager-operator', 'custodian-operator'];
export const CUSTODIANS: readonly Role[] = ['administrator', 'custodian-operator'];
export const READERS: readonly Role[] = [...OPERATORS, 'read-only'];
/** Both sides keep the holder register. Running the service is no reason to read it, so administrators may not. */
export const REGISTER_KEEPERS: readonly Role[] = ['manager-operator', 'custodian-operator'];

export const UserSettings = Type.Object(
  {
    role: Role,
    funds: Type.Union([Type.Literal('all'), Type.Array(Name, { maxItems: 20_000 })], {
      description: 'a list of funds, or "all"',
    }),
    subject: Type.Optional(Name),
    disabled: Type.Optional(Type.Boolean()),
  },
  { additionalProperties: false },
);

export const User = Type.Object({ name: Name, ...UserSettings.properties });
export type User = Static<typeof User>;

export const Token = Type.Object({
  id: Type.String(),
  user: Name,
  label: Type.Optional(Name),
  createdAt: Type.String(),
  expiresAt: Type.Optional(Type.String()),
  revokedAt: Type.Optional(Type.String()),
});
export type Token = Static<typeof Token>;

/** A browser's sign-in. It is valid only as long as the token or OIDC subject that it was made from. */
export const Session = Type.Object({
  user: Name,
  tokenHash: Type.Optional(Type.String()),
  subject: Type.Optional(Name),
  expiresAt: Type.String(),
  endedAt: Type.Optional(Type.String()),
});
export type Session = Static<typeof Session>;
export const SESSION_MS = 12 * 3_600_000;

export const SessionStatus = Type.Object({
  now: Type.String({ description: "The service's clock, by which deadlines fall." }),
  user: Type.Optional(User),
  csrfToken: Type.Optional(Type.String({ description: 'Send it as X-CSRF-Token with every write.' })),
});
export type SessionStatus = Static<typeof SessionStatus>;

export const mayUseFund = (user: Pick<User, 'funds'>, fund: string): boolean =>
  user.funds === 'all' || user.funds.includes(fund);
