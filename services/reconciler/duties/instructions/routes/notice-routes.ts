import { Type } from '@sinclair/typebox';
import { OPERATORS } from '../../../../../contracts/api/access';
import { FundParams, listOf, Serial } from '../../../../../contracts/api/api';
import { ShownNotice } from '../../../../../contracts/duties/authorisations';
import { Name } from '../../../../../contracts/primitives';
import { must } from '../../../../../shared/base/collections';
import type { App } from '../../../../../shared/platform/http/app';
import type { Reconciler } from '../../../core/context/reconciler';
import { act } from '../../../core/routes/act';
import { requireRules } from '../../../core/storage/funds';
import { confirmNotice } from '../actions/confirm-notice';
import { withStatuses } from '../rules/authority';
import { noticesOf } from '../storage/notices';

const tags = ['instructions'];

export function addNoticeRoutes(app: App, reconciler: Reconciler): void {
  const { store, now } = reconciler;

  const list = {
    summary: 'Authorisation notices, newest first',
    description: 'A notice is issued through an approval of the kind `authorisation`.',
    tags,
    params: FundParams,
    response: { 200: listOf(ShownNotice) },
  };
  app.get('/v1/funds/:fund/notices', { config: { roles: OPERATORS }, schema: list }, async ({ params }) => {
    await requireRules(store, params.fund);
    return { items: withStatuses(await noticesOf(store, params.fund), now()).reverse() };
  });

  const confirm = {
    summary: 'Confirm a notice, as the custodian',
    tags,
    params: Type.Object({ fund: Name, id: Serial }),
    response: { 200: ShownNotice },
  };
  const custodians = { roles: ['administrator', 'custodian-operator'] } as const;
  app.post('/v1/funds/:fund/notices/:id/confirm', { config: custodians, schema: confirm }, (request) =>
    act(reconciler, request, request.params.fund, async (tx) => {
      await confirmNotice(tx, request.params.id);
      const notices = withStatuses(await noticesOf(tx, tx.fund), tx.nowMs);
      return must(
        notices.find(({ id }) => id === request.params.id),
        'the notice',
      );
    }),
  );
}
