import { Type } from '@sinclair/typebox';
import { READERS, sideRoles } from '../../../../../contracts/api/access';
import { FundParams } from '../../../../../contracts/api/api';
import {
  CashForecast,
  CashReceipt,
  ReceiptAdvice,
  ReceiptDecision,
} from '../../../../../contracts/duties/cash-forecast';
import { count, Name } from '../../../../../contracts/primitives';
import { found } from '../../../../../shared/base/domain-error';
import type { App } from '../../../../../shared/platform/http/app';
import type { Reconciler } from '../../../core/context/reconciler';
import { act } from '../../../core/routes/act';
import { adviseReceipt, decideReceipt } from '../actions/advise-receipt';
import { readCashForecast } from '../storage/read-cash-forecast';
import { readContext } from '../storage/read-context';

const tags = ['instructions'];

export function addCashRoutes(app: App, reconciler: Reconciler): void {
  const { store, now } = reconciler;
  const config = { roles: READERS };
  const custodians = { roles: ['administrator', 'custodian-operator'] } as const;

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
  app.post('/v1/funds/:fund/receipts/:id/decide', { config: custodians, schema: decision }, (request) =>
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
        await readCashForecast(db, await readContext(db, fund, now()), query.days),
        `the custodian has closed no day of ${fund}`,
      ),
    ),
  );
}
