import { Type } from '@sinclair/typebox';
import type { FastifyRequest } from 'fastify';
import type { Selectable } from 'kysely';
import { READERS, type Role, type User } from '../../../contracts/api/access';
import { pageOf, pageQuery, RefusedEvent, RefusedStatus, Serial } from '../../../contracts/api/api';
import { Name } from '../../../contracts/primitives';
import { conflict, found } from '../../base/domain-error';
import { instant } from '../../base/zone';
import type { CommonTables } from '../store/common-tables';
import { refusalColumn } from '../store/common-tables';
import type { Reader, Store, Tx } from '../store/store';
import type { App } from './app';
import { callerOf, callersFunds } from './guard';
import { cursorOf, fetchSize, page } from './paging';

export type RefusedRow = Selectable<CommonTables['refused']>;

interface RefusedRoutes {
  path: string;
  tag: string;
  /** Those who may send one again or dismiss it. They may also read. */
  senders: readonly Role[];
  store: Store<CommonTables>;
  /** Tries the message again. Returns why it is still refused, if it is. */
  retry(tx: Tx<CommonTables>, row: RefusedRow, user: User): Promise<string | undefined>;
  /** Wraps a change of status, for a service that must lock or report around it. */
  settle?(tx: Tx<CommonTables>, row: RefusedRow, change: () => Promise<void>): Promise<void>;
}

const shown = (row: RefusedRow): RefusedEvent => ({
  id: row.id,
  ...refusalColumn.read(row.refusal),
  origin: row.origin,
  receivedAt: instant(row.received_at),
  status: row.status,
  settledBy: row.settled_by ?? undefined,
  content: row.body.subarray(0, 4000).toString(),
});

export function addRefusedRoutes(app: App, { path, tag, senders, store, retry, settle }: RefusedRoutes): void {
  const tags = [tag];
  const readers = { roles: [...new Set([...READERS, ...senders])] };
  const params = Type.Object({ id: Serial });
  const visible = (reader: Reader<CommonTables>, request: FastifyRequest) =>
    reader.db.selectFrom('refused').selectAll().where(callersFunds(reader, request));
  const one = async (reader: Reader<CommonTables>, request: FastifyRequest, id: number) =>
    found(await visible(reader, request).where('id', '=', id).executeTakeFirst(), `there is no refused event ${id}`);

  const querystring = pageQuery({ fund: Type.Optional(Name), status: Type.Optional(RefusedStatus) });
  const list = {
    summary: 'Refused events and messages, newest first',
    tags,
    querystring,
    response: { 200: pageOf(RefusedEvent) },
  };
  app.get(path, { config: readers, schema: list }, async (request) => {
    const { fund, status } = request.query;
    let query = visible(store, request).where('id', '<', cursorOf(request.query, [Number.MAX_SAFE_INTEGER])[0]);
    if (fund) query = query.where('fund', '=', fund);
    if (status) query = query.where('status', '=', status);
    const rows = await query.orderBy('id', 'desc').limit(fetchSize(request.query)).execute();
    return page(request.query, rows, ({ id }) => [id], shown);
  });

  const content = { summary: 'What was refused, byte for byte', tags, params, produces: ['application/octet-stream'] };
  app.get(`${path}/:id/content`, { config: readers, schema: content }, async (request, reply) =>
    reply.type('application/octet-stream').send((await one(store, request, request.params.id)).body),
  );

  for (const [action, status, summary] of [
    ['resend', 'accepted', 'Send it again, once the cause is mended'],
    ['dismiss', 'dismissed', 'Mark it as dealt with; it is still kept'],
  ] as const) {
    const schema = { summary, tags, params, response: { 200: RefusedEvent } };
    app.post(`${path}/:id/${action}`, { config: { roles: senders }, schema }, (request) =>
      store.transaction(async (tx) => {
        const user = callerOf(request);
        const row = await one(tx, request, request.params.id);
        if (row.status === 'accepted' || row.status === status) return shown(row);
        const reason = action === 'resend' ? await retry(tx, row, user) : undefined;
        if (reason) throw conflict('still-refused', `it is refused again: ${reason}`);
        const change = async () => {
          await tx.db.updateTable('refused').set({ status, settled_by: user.name }).where('id', '=', row.id).execute();
        };
        await (settle ? settle(tx, row, change) : change());
        return shown({ ...row, status, settled_by: user.name });
      }),
    );
  }
}
