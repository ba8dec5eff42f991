import { Type } from '@sinclair/typebox';
import { OPERATORS, READERS } from '../../../../contracts/api/access';
import { BreakRevision } from '../../../../contracts/casework/breaks';
import { Name } from '../../../../contracts/primitives';
import { found } from '../../../../shared/base/domain-error';
import { type App, bytesOf, withRawBodies } from '../../../../shared/platform/http/app';
import { download } from '../../../../shared/platform/http/download';
import { attachEvidence } from '../breaks/actions';
import type { Reconciler } from '../context/reconciler';
import { entriesOf } from '../storage/audit';
import { act } from './act';
import { visibleBreak } from './break-routes';

const ATTACHMENT_BYTES = 20 * 1024 * 1024;
const tags = ['breaks'];
const params = Type.Object({ id: Name });

export function addAttachmentRoutes(app: App, reconciler: Reconciler): void {
  withRawBodies(app, '*', (scope) => {
    const schema = {
      summary: 'Attach a file as evidence',
      tags,
      params,
      consumes: ['application/octet-stream'],
      querystring: Type.Object({ name: Name, revision: BreakRevision.properties.revision }),
      response: { 200: Type.Object({ name: Type.String(), bytes: Type.Integer(), digest: Type.String() }) },
    };
    scope.post(
      '/v1/breaks/:id/attachments',
      { config: { roles: OPERATORS }, bodyLimit: ATTACHMENT_BYTES, schema },
      async (request) => {
        const { fund, id } = await visibleBreak(reconciler, request, request.params.id);
        return act(reconciler, request, fund, (tx) =>
          attachEvidence(tx, id, request.query.revision, request.query.name, bytesOf(request)),
        );
      },
    );
  });

  const { store } = reconciler;
  const schema = {
    summary: 'An attached file',
    tags,
    params: Type.Object({ id: Name, digest: Name }),
    produces: ['application/octet-stream'],
  };
  app.get('/v1/breaks/:id/attachments/:digest', { config: { roles: READERS }, schema }, async (request, reply) => {
    const { fund, id } = await visibleBreak(reconciler, request, request.params.id);
    const attached = await entriesOf(store, { fund, subject: id }, 'break.attach');
    const details = attached.map(({ detail }) => detail);
    const { name, digest } = found(
      details.find((each) => each.digest === request.params.digest),
      `break ${id} has no such attachment`,
    );
    const { body } = await store.db
      .selectFrom('attachments')
      .select('body')
      .where('digest', '=', digest)
      .executeTakeFirstOrThrow();
    return download(reply, name).send(body);
  });
}
