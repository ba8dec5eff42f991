import type { FastifyRequest } from 'fastify';
import { Name } from '../../../../contracts/primitives';
import { canonicalJson, sha256 } from '../../../../shared/base/digest';
import { InputError } from '../../../../shared/base/input-error';
import { fits } from '../../../../shared/base/schema';
import { callerOf, requireFund } from '../../../../shared/platform/http/guard';
import { HttpError } from '../../../../shared/platform/http/problem';
import { ALL_FUNDS, fundLock } from '../../../../shared/platform/store/fund-locks';
import { jsonColumn } from '../../../../shared/platform/store/stored-body';
import { type FundTransaction, fundTransaction, type Reconciler } from '../context/reconciler';
import { NO_FUND } from '../schema/tables';

const ANSWER_KEPT_MS = 7 * 86_400_000;

/** A new token's secret is shown once and never stored, not even here. */
const answerColumn = <T>() =>
  jsonColumn<T>((answer) => JSON.stringify(answer, (name, value) => (name === 'secret' ? undefined : value)));

/**
 * Runs what a person asks in one transaction, under the locks of the funds that it concerns. With an Idempotency-Key,
 * the answer commits with the effect, so a retry gets the same answer and changes nothing.
 */
export function actOnFunds<T>(
  reconciler: Reconciler,
  request: FastifyRequest,
  funds: readonly string[],
  action: (transactionFor: (fund: string) => FundTransaction) => Promise<T>,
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
    const run = () => action((fund) => fundTransaction(tx, reconciler, fund, user.name));
    if (key === undefined) return run();

    await tx.lock([`answer:${user.name} ${key}`]);
    const earlier = await tx.db
      .selectFrom('answers')
      .selectAll()
      .where('actor', '=', user.name)
      .where('key', '=', key)
      .executeTakeFirst();
    if (earlier?.request === asked()) return answerColumn<T>().read(earlier.answer);
    if (earlier) throw new HttpError(422, 'key-reused', 'that Idempotency-Key was used for another request');
    const answer = await run();
    await tx.db
      .insertInto('answers')
      .values({
        actor: user.name,
        key,
        request: asked(),
        answer: answerColumn<T>().write(answer),
        at: reconciler.now(),
      })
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
  action: (fundTx: FundTransaction) => Promise<T>,
) => actOnFunds(reconciler, request, [fund], (transactionFor) => action(transactionFor(fund)));
