import { Type } from '@sinclair/typebox';
import { OPERATORS, READERS } from '../../../../contracts/api/access';
import { listOf } from '../../../../contracts/api/api';
import { ColumnMapping } from '../../../../contracts/files/read-options';
import { Name } from '../../../../contracts/primitives';
import { SavedMapping } from '../../../../contracts/reports/uploads';
import { parseDocuments } from '../../../../shared/base/document';
import { conform } from '../../../../shared/base/schema';
import { type App, bytesOf, withRawBodies } from '../../../../shared/platform/http/app';
import type { Reconciler } from '../context/reconciler';
import { NO_FUND } from '../schema/tables';
import { record } from '../storage/audit';
import { BODIES } from '../storage/bodies';
import { savedMapping } from '../uploads/mappings';
import { act } from './act';

export function addMappingRoutes(app: App, reconciler: Reconciler): void {
  const about = { tags: ['files'], params: Type.Object({ name: Name }), response: { 200: SavedMapping } };
  const config = { roles: OPERATORS, allFunds: true };

  const list = {
    summary: 'Saved column mappings',
    tags: about.tags,
    response: { 200: listOf(SavedMapping) },
  };
  app.get('/v1/mappings', { config: { roles: READERS }, schema: list }, async () => {
    const rows = await reconciler.store.db.selectFrom('mappings').selectAll().orderBy('name').execute();
    return { items: rows.map(({ name, body }) => ({ name, mapping: BODIES.mappings.body.read(body) })) };
  });

  withRawBodies(app, '*', (scope) => {
    const schema = {
      summary: 'Save a column mapping',
      ...about,
      consumes: ['application/json', 'application/yaml'],
      body: ColumnMapping,
    };
    scope.put('/v1/mappings/:name', { config, schema }, (request) => {
      const { name } = request.params;
      const mapping = conform(ColumnMapping, parseDocuments(bytesOf(request))[0], 'mapping-invalid');
      const body = BODIES.mappings.body.write(mapping);
      return act(reconciler, request, NO_FUND, async (tx) => {
        const saved = tx.db.insertInto('mappings').values({ name, body });
        await saved.onConflict((conflict) => conflict.column('name').doUpdateSet({ body })).execute();
        await record(tx, 'mapping.saved', name, mapping);
        return { name, mapping };
      });
    });
  });

  app.delete('/v1/mappings/:name', { config, schema: { summary: 'Forget a column mapping', ...about } }, (request) =>
    act(reconciler, request, NO_FUND, async (tx) => {
      const { name } = request.params;
      const mapping = await savedMapping(tx, name);
      await tx.db.deleteFrom('mappings').where('name', '=', name).execute();
      await record(tx, 'mapping.deleted', name, {});
      return { name, mapping };
    }),
  );
}
