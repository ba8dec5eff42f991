import type { BreachFacts } from '../../../../../contracts/duties/limit-results';
import { todayFor } from '../../../../../shared/accounting/terms/deadlines';
import type { Rules } from '../../../../../shared/accounting/terms/rules';
import type { FundTransaction } from '../../../core/context/reconciler';
import { standingOf } from '../rules/breaches/standing';
import { actionsOn, breachesOf, breachIn, factsIn, saveBreach } from '../storage/breaches';
import { carriesOf } from '../storage/checks';
import { LIMIT_BODIES } from '../storage/tables';

/**
 * Updates the `limit_breaches` rows from the closes checked after the date `settled`, and from today's date. It runs
 * only once every close is checked, so that no one sees a half-finished restatement.
 */
export async function updateBreaches(tx: FundTransaction, rules: Rules, settled: string): Promise<void> {
  const { fund, nowMs } = tx;
  const carries = carriesOf(tx, fund).select(['date', 'body']);
  const base = await carries.where('date', '<=', settled).orderBy('date', 'desc').limit(1).executeTakeFirst();
  const later = await carries.where('date', '>', settled).orderBy('date').execute();
  const facts = new Map<string, BreachFacts>();
  for (const { body } of base ? [base, ...later] : later) {
    for (const breach of (await LIMIT_BODIES.limit_carries.body.read(body)).breaches) facts.set(breach.id, breach);
  }
  const rows = await breachesOf(tx, fund)
    .where((eb) => eb.or([eb('ended_on', 'is', null), eb('ended_on', '>=', base?.date ?? '')]))
    .execute();
  // A change of calendar can still move the deadlines of a breach that has ended.
  const ended = await breachesOf(tx, fund)
    .where('ended_on', '<', base?.date ?? '')
    .where('status', '!=', 'withdrawn')
    .where((eb) => eb('status', '=', 'reportable').or('body', 'like', '%ByDoubt":%'))
    .execute();
  for (const row of ended) if (!facts.has(row.id)) facts.set(row.id, factsIn(row));
  const stored = new Map([...rows, ...ended].map((row) => [row.id, row]));
  const actions = await actionsOn(tx, rules, [...facts.keys()]);
  const today = todayFor(rules, nowMs);
  for (const [id, each] of facts) {
    await saveBreach(tx, stored.get(id), {
      facts: each,
      standing: standingOf(each, actions.get(id) ?? [], rules, today),
    });
  }
  const withdrawn = { status: 'withdrawn', cureByDoubt: undefined, replyByDoubt: undefined } as const;
  for (const row of rows.filter(({ id }) => !facts.has(id))) {
    const { fund: _, ...standing } = breachIn(row);
    await saveBreach(tx, row, { facts: factsIn(row), standing: { ...standing, ...withdrawn } });
  }
}
