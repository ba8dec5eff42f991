import { Type } from '@sinclair/typebox';
import { sql } from 'kysely';
import { READERS } from '../../../../contracts/api/access';
import { listOf } from '../../../../contracts/api/api';
import { isRecordArea } from '../../../../contracts/books/record-areas';
import { Suggestion } from '../../../../contracts/casework/breaks';
import { Name } from '../../../../contracts/primitives';
import type { App } from '../../../../shared/platform/http/app';
import { callersFunds } from '../../../../shared/platform/http/guard';
import { suggestPairings } from '../../engine/matching/suggestions';
import { filteredBreaks } from '../breaks/break-query';
import { bodyOf } from '../breaks/tracked-break';
import type { Reconciler } from '../context/reconciler';
import { visibleBreak } from './break-routes';

const BREAKS_SEARCHED = 2000;
const tags = ['breaks'];
const params = Type.Object({ id: Name });

/** What could be done about a break. None of these changes anything. */
export function addSuggestionRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const config = { roles: READERS };

  const suggestions = {
    summary: 'Likely counterparts, best first',
    tags,
    params,
    response: { 200: listOf(Suggestion) },
  };
  app.get('/v1/breaks/:id/suggestions', { config, schema: suggestions }, async (request) => {
    const row = await visibleBreak(reconciler, request, request.params.id);
    const { fund, area } = row;
    if (!isRecordArea(area)) return { items: [] };
    const open = filteredBreaks(store, { fund, area }, callersFunds(store, request)).clearOrderBy();
    const nearest = await open
      .orderBy(sql`case when key = ${row.key} then 0 else 1 end`)
      .orderBy('first_seen', 'desc')
      .limit(BREAKS_SEARCHED)
      .execute();
    return {
      items: nearest.some(({ id }) => id === row.id) ? suggestPairings(bodyOf(row), area, nearest.map(bodyOf)) : [],
    };
  });
}
