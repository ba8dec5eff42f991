import type { FastifyRequest } from 'fastify';
import { Name } from '../../../contracts/primitives';
import { callerOf, requireFund } from '../../../shared/http/guard';
import { HttpError } from '../../../shared/http/problem';
import { canonicalJson, sha256 } from '../../../shared/input/digest';
import { InputError } from '../../../shared/input/input-error';
import { fits } from '../../../shared/input/schema';
import { ALL_FUNDS, fundLock } from '../../../shared/service/fund-queue';
import { type Reconciler, type Work, workOn } from '../reconciler';
import { NO_FUND } from '../tables';

const ANSWER_KEPT_MS = 7 * 86_400_000;

/**
 * Runs what a person asks in one transaction, under the locks of the funds that it concerns. With an Idempotency-Key,
 * the answer commits with the effect, so a retry gets the same answer and changes nothing.
 */
export function actOnFunds<T>(
  reconciler: Reconciler,
  request: FastifyRequest,
  funds: readonly string[],
  action: (workFor: (fund: string) => Work) => Promise<T>,
): Promise<T> {
  const user = callerOf(request);
  for (const fund of funds) requireFund(user, fund);
  const key = request.headers['idempotency-key'];
  if (key !== undefined && !fits(Name, key))
    throw new InputError('request-invalid', `Idempotency-Key must be ${Name.description}`);
  const { method, url, body } = request;
  const asked = () => sha256(`${method} ${url} ${sha256(Buffer.isBuffer(body) ? body : canonicalJson(body ?? null))}`);

  return reconciler.store.transaction(async (tx) => {
    await tx.lock([ALL_FUNDS], funds.includes(NO_FUND) ? undefined : 'shared');
    await tx.lock(funds.map(fundLock));
    const run = () => action((fund) => workOn(tx, reconciler, fund, user.name));
    if (key === undefined) return run();

    await tx.lock([`answer:${user.name} ${key}`]);
    const earlier = await tx.db
      .selectFrom('answers')
      .selectAll()
      .where('actor', '=', user.name)
      .where('key', '=', key)
      .executeTakeFirst();
    if (earlier?.request === asked()) return JSON.parse(earlier.answer);
    if (earlier) throw new HttpError(422, 'key-reused', 'that Idempotency-Key was used for another request');
    const answer = await run();
    // A new token's secret is shown once and never stored, not even here.
    const kept = JSON.stringify(answer, (name, value) => (name === 'secret' ? undefined : value));
    await tx.db
      .insertInto('answers')
      .values({ actor: user.name, key, request: asked(), answer: kept, at: reconciler.now() })
      .execute();
    // Last, so that no lock is asked for while these rows are held.
    await tx.db
      .deleteFrom('answers')
      .where('at', '<', reconciler.now() - ANSWER_KEPT_MS)
      .execute();
    return answer;
  });
}

export const act = <T>(
  reconciler: Reconciler,
  request: FastifyRequest,
  fund: string,
  action: (work: Work) => Promise<T>,
) => actOnFunds(reconciler, request, [fund], (workFor) => action(workFor(fund)));
