import { Readable } from 'node:stream';
import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import { REGISTER_KEEPERS } from '../../../../../contracts/api/access';
import { DayParams, pageOf, pageQuery, VersionQuery } from '../../../../../contracts/api/api';
import { Holder, HolderSearch } from '../../../../../contracts/duties/register';
import type { App } from '../../../../../shared/platform/http/app';
import { download } from '../../../../../shared/platform/http/download';
import { callerOf } from '../../../../../shared/platform/http/guard';
import { cursorOf, fetchSize, page, pinnedVersion } from '../../../../../shared/platform/http/paging';
import { lockFunds } from '../../../../../shared/platform/store/fund-locks';
import { unpackBytes } from '../../../../../shared/platform/store/packing';
import { fundTransaction, type Reconciler } from '../../../core/context/reconciler';
import { record } from '../../../core/storage/audit';
import { type HolderRead, subjectOfRegister } from '../storage/audit';
import { readHolders } from '../storage/read-holders';
import { partsOf, requireSnapshot, shownSnapshot } from '../storage/snapshots';
import type { SnapshotRow } from '../storage/tables';
import { REGISTER_PATH, registerKey } from './register-routes';

const MATCHES_SHOWN = 100;
const EXTENSIONS: Record<string, string> = { json: 'json', text: 'csv', xlsx: 'xlsx' };

/** The only routes that name holders. Each read is recorded on the audit chain before it is answered. */
export function addHolderRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const config = { roles: REGISTER_KEEPERS };
  const ofDay = { tags: ['holders'], params: DayParams };

  // This does not use `act`, because a repeated Idempotency-Key would then let a read go unrecorded.
  const recordRead = (request: FastifyRequest, { fund, date, version }: SnapshotRow, detail: HolderRead) =>
    store.transaction(async (tx) => {
      await lockFunds(tx, [fund]);
      const fundTx = fundTransaction(tx, reconciler, fund, callerOf(request).name);
      await record(fundTx, 'register.read', subjectOfRegister(date), { version, ...detail });
    });

  const list = {
    ...ofDay,
    summary: "A register's holders, the largest first",
    querystring: pageQuery(VersionQuery),
    response: { 200: pageOf(Holder) },
  };
  app.get(`${REGISTER_PATH}/holders`, { config, schema: list }, async (request) => {
    const { query } = request;
    const { fund, date, rules } = await registerKey(store, request.params);
    const row = await requireSnapshot(store, fund, date, pinnedVersion(query));
    const after = Math.max(0, cursorOf(query, [0, 0])[1]);
    const answer = page(
      query,
      await readHolders(store, row, rules, { after, count: fetchSize(query) }),
      ({ rank }) => [row.version, rank],
      (holder) => holder,
    );
    await recordRead(request, row, { by: 'page', from: after + 1, holders: answer.items.length });
    return answer;
  });

  const search = {
    ...ofDay,
    summary: 'Find holders by part of a name, an identity number or an account',
    description: 'It is a POST so that the text stays out of the logs of proxies.',
    body: HolderSearch,
    response: { 200: Type.Object({ items: Type.Array(Holder), more: Type.Boolean() }) },
  };
  app.post(`${REGISTER_PATH}/search`, { config, schema: search }, async (request) => {
    const { text, version } = request.body;
    const { fund, date, rules } = await registerKey(store, request.params);
    const row = await requireSnapshot(store, fund, date, version);
    const matches = await readHolders(store, row, rules, { after: 0, count: MATCHES_SHOWN + 1, text });
    const items = matches.slice(0, MATCHES_SHOWN);
    // The record has ranks and no names, since people who may not see the holders can read the audit chain.
    await recordRead(request, row, { by: 'search', ranks: items.map(({ rank }) => rank) });
    return { items, more: matches.length > items.length };
  });

  const original = {
    ...ofDay,
    summary: 'The register, as it was sent',
    querystring: Type.Object(VersionQuery),
    produces: ['application/octet-stream'],
  };
  app.get(`${REGISTER_PATH}/original`, { config, schema: original }, async (request, reply) => {
    const { fund, date, rules } = await registerKey(store, request.params);
    const row = await requireSnapshot(store, fund, date, request.query.version);
    const { format, holders } = shownSnapshot(row, rules);
    await recordRead(request, row, { by: 'download', holders });
    async function* bytes() {
      for await (const { body } of partsOf(store, row, 'original')) yield await unpackBytes(body);
    }
    return download(reply, `${fund}-${date}-register.${EXTENSIONS[format] ?? 'xls'}`).send(Readable.from(bytes()));
  });
}
