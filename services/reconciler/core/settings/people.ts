import { randomBytes, randomUUID } from 'node:crypto';
import type { Token, User } from '../../../../contracts/api/access';
import { conflict, found } from '../../../../shared/base/domain-error';
import { InputError, quoted } from '../../../../shared/base/input-error';
import { instant } from '../../../../shared/base/zone';
import { FIRST_ADMINISTRATOR, FIRST_TOKEN_LABEL, tokenHash } from '../../../../shared/platform/access/authenticate';
import { getSetting, listSettings, publishSetting } from '../../../../shared/platform/settings/settings';
import { commonTables } from '../../../../shared/platform/store/retype';
import { type FundTransaction, SYSTEM } from '../context/reconciler';
import { record } from '../storage/audit';

const runsEverything = ({ role, funds, disabled }: User): boolean =>
  role === 'administrator' && funds === 'all' && !disabled;

export async function setUser(tx: FundTransaction, user: User): Promise<void> {
  if (user.name === SYSTEM) throw new InputError('request-invalid', `the name ${SYSTEM} is reserved`, 'name');
  const others = (await listSettings(commonTables(tx), 'user'))
    .map(({ value }) => value)
    .filter(({ name }) => name !== user.name);
  if (![user, ...others].some(runsEverything))
    throw conflict('last-administrator', 'that would leave no administrator of all funds');
  const twin = others.find(({ subject }) => subject !== undefined && subject === user.subject);
  if (twin) throw conflict('subject-taken', `user ${quoted(twin.name)} has that subject already`);
  await publishSetting(commonTables(tx), 'user', user.name, user, tx.nowMs);
  await record(tx, 'user.set', user.name, user);
}

export const newSecret = (): string => `tb_${randomBytes(32).toString('base64url')}`;

/** Only the secret's hash is kept. */
export async function issueToken(
  tx: FundTransaction,
  secret: string,
  details: Pick<Token, 'user' | 'label' | 'expiresAt'>,
): Promise<Token> {
  found(await getSetting(commonTables(tx), 'user', details.user), `there is no user ${quoted(details.user)}`);
  const token: Token = { id: randomUUID(), createdAt: instant(tx.nowMs), ...details };
  await publishSetting(commonTables(tx), 'token', tokenHash(secret), token, tx.nowMs);
  await record(tx, 'token.issued', token.user, token);
  return token;
}

export async function revokeToken(tx: FundTransaction, id: string): Promise<Token> {
  const held = (await listSettings(commonTables(tx), 'token')).find(({ value }) => value.id === id);
  const { key, value } = found(held, `there is no token ${quoted(id)}`);
  if (value.revokedAt) return value;
  const token = { ...value, revokedAt: instant(tx.nowMs) };
  await publishSetting(commonTables(tx), 'token', key, token, tx.nowMs);
  await record(tx, 'token.revoked', token.user, token);
  return token;
}

/**
 * Makes sure that there is a way in. A given token replaces the first administrator's earlier one, which is also how
 * to recover from losing it. With none given and none ever issued, it makes one and returns it.
 */
export async function admitFirstAdministrator(
  tx: FundTransaction,
  given: string | undefined,
): Promise<string | undefined> {
  const tokens = await listSettings(commonTables(tx), 'token');
  if (given === undefined ? tokens.length > 0 : tokens.some(({ key }) => key === tokenHash(given))) return undefined;
  const user = FIRST_ADMINISTRATOR.name;
  for (const { value } of tokens)
    if (value.user === user && value.label === FIRST_TOKEN_LABEL) await revokeToken(tx, value.id);
  const secret = given ?? newSecret();
  await setUser(tx, {
    ...(await getSetting(commonTables(tx), 'user', user)),
    ...FIRST_ADMINISTRATOR,
    disabled: undefined,
  });
  await issueToken(tx, secret, { user, label: FIRST_TOKEN_LABEL });
  return given === undefined ? secret : undefined;
}
