import { useQuery } from '@tanstack/react-query';
import { createContext, useContext } from 'react';
import type { SessionStatus, User } from '../../../contracts/api/access';
import { call, credentials } from './client';
import { SIDES } from './paths';
import { queries, SESSION } from './queries';

const CHECK_EVERY_MS = 15_000;
let skewMs = 0;

/** Deadlines fall by the service's clock, whatever this computer's says. */
export const serviceNow = (): number => Date.now() + skewMs;

async function session(method: string, headers?: Record<string, string>): Promise<SessionStatus> {
  const status = await call<SessionStatus>(method, SESSION, undefined, { headers, timeoutMs: CHECK_EVERY_MS });
  credentials.csrfToken = status.csrfToken ?? '';
  skewMs = Date.parse(status.now) - Date.now();
  return status;
}

/** Polls the session, which also detects a connection that has died silently. */
export const useSession = () =>
  useQuery({
    queryKey: [SESSION],
    queryFn: () => session('GET'),
    refetchInterval: ({ state }) => (state.error ? 2000 : CHECK_EVERY_MS),
  });

async function change(method: string, headers?: Record<string, string>): Promise<void> {
  const status = await session(method, headers);
  await queries.cancelQueries({ queryKey: [SESSION] });
  queries.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== SESSION });
  queries.setQueryData([SESSION], status);
}

export const signIn = (token: string) => change('POST', { authorization: `Bearer ${token}` });
export const signOut = () => change('DELETE');

export const UserContext = createContext<User>({ name: '', role: 'read-only', funds: [] });

/** The user, and which actions to offer them. The API checks their rights again. */
export function useUser() {
  const user = useContext(UserContext);
  const administers = user.role === 'administrator';
  return {
    ...user,
    administers,
    /** The books that they may change. */
    books: SIDES.filter((side) => administers || user.role === `${side}-operator`),
    administersAll: administers && user.funds === 'all',
    operates: administers || user.role.endsWith('-operator'),
  };
}
