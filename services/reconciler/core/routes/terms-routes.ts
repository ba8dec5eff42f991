import { Type } from '@sinclair/typebox';
import { ADMINISTRATORS, OPERATORS, READERS } from '../../../../contracts/api/access';
import { FundParams } from '../../../../contracts/api/api';
import { FundMethod } from '../../../../contracts/terms/methods';
import { Terms } from '../../../../contracts/terms/terms';
import { todayFor } from '../../../../shared/accounting/terms/deadlines';
import { parseTerms } from '../../../../shared/accounting/terms/parse-terms';
import { forbidden } from '../../../../shared/base/domain-error';
import { type App, bytesOf, withRawBodies } from '../../../../shared/platform/http/app';
import { callerOf } from '../../../../shared/platform/http/guard';
import { requestChange, shownTo } from '../approvals/approvals';
import type { Reconciler } from '../context/reconciler';
import { methodsOf } from '../settings/method-change';
import { needsCustodian, setTerms, termsWith } from '../settings/terms-change';
import { wasEverTakenOn } from '../storage/book-days';
import { requireRules } from '../storage/funds';
import { act } from './act';
import { Asked, consumes, ReasonQuery, requireNamed } from './documents';

const Versions = Type.Object({ versions: Type.Array(Terms) });

export function addTermsRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const tags = ['terms and calendars'];
  const config = { roles: READERS };

  const read = {
    summary: "The versions of a fund's terms, by effective date",
    tags,
    params: FundParams,
    response: { 200: Versions },
  };
  app.get('/v1/funds/:fund/terms', { config, schema: read }, async ({ params }) => ({
    versions: [...(await requireRules(store, params.fund)).terms.versions],
  }));

  const method = {
    summary: "The fund's accounting method, and what any newer one corrects",
    tags,
    params: FundParams,
    response: { 200: FundMethod },
  };
  app.get('/v1/funds/:fund/method', { config, schema: method }, async ({ params }) => {
    const rules = await requireRules(store, params.fund);
    return methodsOf(rules, todayFor(rules, reconciler.now()));
  });

  withRawBodies(app, '*', (scope) => {
    const terms = {
      summary: "Set a fund's terms",
      description:
        'An administrator sets terms alone until a book has taken the fund on. After that a change waits for a second person.',
      tags,
      consumes,
      params: FundParams,
      querystring: ReasonQuery,
      body: Terms,
      response: { 200: Versions, 202: Asked },
    };
    scope.put('/v1/funds/:fund/terms', { config: { roles: OPERATORS }, schema: terms }, async (request, reply) => {
      const { fund } = request.params;
      const user = callerOf(request);
      const versions = parseTerms(bytesOf(request));
      requireNamed(
        'fund',
        versions.map((version) => version.fund),
        fund,
      );
      const answer = await act(reconciler, request, fund, async (tx) => {
        const { before, after, changed } = await termsWith(tx, versions);
        if (changed.length === 0) return { versions: after };
        if (await wasEverTakenOn(tx, fund)) {
          const reason = request.query.reason ?? 'New terms';
          const change = {
            versions,
            reason,
            ...(needsCustodian(tx.duties, before, changed) && { altersLimits: true }),
          };
          return { approval: shownTo(reconciler, user, await requestChange(tx, { kind: 'terms', ...change })) };
        }
        if (!ADMINISTRATORS.includes(user.role)) throw forbidden("only an administrator sets a fund's first terms");
        await setTerms(tx, versions);
        return { versions: after };
      });
      return answer.approval ? reply.code(202).send(answer) : reply.code(200).send(answer);
    });
  });
}
