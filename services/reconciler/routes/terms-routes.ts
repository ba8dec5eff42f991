import { Type } from '@sinclair/typebox';
import { ADMINISTRATORS, OPERATORS, READERS } from '../../../contracts/access';
import { FundParams } from '../../../contracts/api';
import { FundMethod } from '../../../contracts/methods';
import { Terms } from '../../../contracts/terms';
import { type App, bytesOf, withRawBodies } from '../../../shared/http/app';
import { callerOf } from '../../../shared/http/guard';
import { forbidden } from '../../../shared/http/problem';
import { parseTerms } from '../../../shared/terms/parse-terms';
import { todayFor } from '../alerts/fund-conditions';
import { requestChange, shownTo } from '../approvals/approvals';
import { methodsOf } from '../approvals/method-change';
import { altersLimits, setTerms, termsWith } from '../approvals/terms-change';
import { wasEverTakenOn } from '../following/book-days';
import { requireRules } from '../funds';
import type { Reconciler } from '../reconciler';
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
      const answer = await act(reconciler, request, fund, async (work) => {
        const { before, after, changed } = await termsWith(work, versions);
        if (changed.length === 0) return { versions: after };
        if (await wasEverTakenOn(work, fund)) {
          const reason = request.query.reason ?? 'New terms';
          const change = { versions, reason, ...(altersLimits(before, changed) && { altersLimits: true }) };
          return { approval: shownTo(user, await requestChange(work, { kind: 'terms', ...change })) };
        }
        if (!ADMINISTRATORS.includes(user.role)) throw forbidden("only an administrator sets a fund's first terms");
        await setTerms(work, versions);
        return { versions: after };
      });
      return answer.approval ? reply.code(202).send(answer) : reply.code(200).send(answer);
    });
  });
}
