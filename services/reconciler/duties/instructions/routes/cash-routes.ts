import { Type } from '@sinclair/typebox';
import { OPERATORS, READERS, sideRoles } from '../../../../../contracts/api/access';
import { FundParams, listOf, Serial } from '../../../../../contracts/api/api';
import { ShownNotice } from '../../../../../contracts/duties/authorisations';
import {
  CashForecast,
  CashReceipt,
  ReceiptAdvice,
  ReceiptDecision,
} from '../../../../../contracts/duties/cash-forecast';
import { count, Name } from '../../../../../contracts/primitives';
import { must } from '../../../../../shared/base/collections';
import { found } from '../../../../../shared/base/domain-error';
import type { App } from '../../../../../shared/platform/http/app';
import type { Reconciler } from '../../../core/context/reconciler';
import { act } from '../../../core/routes/act';
import { requireRules } from '../../../core/storage/funds';
import { adviseReceipt, decideReceipt } from '../actions/advise-receipt';
import { confirmNotice, noticesOf } from '../actions/notices';
import { withStatuses } from '../rules/authority';
import { outlookOf } from '../storage/read-cash-forecast';
import { readDesk } from '../storage/read-cash-position';

const tags = ['instructions'];

/** What instructions are checked against: the authorisation notices, and the cash. */
export function addDeskRoutes(app: App, reconciler: Reconciler): void {
  const { store, now } = reconciler;
  const config = { roles: READERS };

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
  const keepers = { roles: ['administrator', 'custodian-operator'] } as const;
  app.post('/v1/funds/:fund/notices/:id/confirm', { config: keepers, schema: confirm }, (request) =>
    act(reconciler, request, request.params.fund, async (tx) => {
      await confirmNotice(tx, request.params.id);
      const notices = withStatuses(await noticesOf(tx, tx.fund), tx.nowMs);
      return must(
        notices.find(({ id }) => id === request.params.id),
        'the notice',
      );
    }),
  );

  const receipt = {
    summary: "Advise cash that has come in since the custodian's last close",
    description: 'Other content under a used reference does not count. It is in `held` in the answer.',
    tags,
    params: Type.Object({ fund: Name, id: Name }),
    body: ReceiptAdvice,
    response: { 200: CashReceipt },
  };
  app.put('/v1/funds/:fund/receipts/:id', { config: { roles: sideRoles('custodian') }, schema: receipt }, (request) =>
    act(reconciler, request, request.params.fund, (tx) => adviseReceipt(tx, request.params.id, request.body)),
  );

  const decision = {
    summary: 'Say what an advice that is held was',
    tags,
    params: receipt.params,
    body: ReceiptDecision,
    response: { 200: CashReceipt },
  };
  app.post('/v1/funds/:fund/receipts/:id/decide', { config: keepers, schema: decision }, (request) =>
    act(reconciler, request, request.params.fund, (tx) => decideReceipt(tx, request.params.id, request.body)),
  );

  const forecast = {
    summary: 'Cash by currency over the next working days, with any shortfall or oversale',
    tags,
    params: FundParams,
    querystring: Type.Object({ days: Type.Optional(count(1, 30)) }),
    response: { 200: CashForecast },
  };
  app.get('/v1/funds/:fund/cash-forecast', { config, schema: forecast }, ({ params: { fund }, query }) =>
    store.snapshot(async (db) =>
      found(
        await outlookOf(db, await readDesk(db, fund, now()), query.days),
        `the custodian has closed no day of ${fund}`,
      ),
    ),
  );
}
