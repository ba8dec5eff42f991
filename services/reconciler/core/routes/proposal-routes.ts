import { Type } from '@sinclair/typebox';
import { READERS } from '../../../../contracts/api/access';
import { FundParams, listOf } from '../../../../contracts/api/api';
import { breaksOf } from '../../../../contracts/books/correction-parts';
import { Correction, MOST_BREAKS, MOST_BYTES } from '../../../../contracts/books/corrections';
import { isRecordArea } from '../../../../contracts/books/record-areas';
import { Preview, Proposal } from '../../../../contracts/casework/proposals';
import { Name, SIDES, type Side } from '../../../../contracts/primitives';
import { sortedUnion } from '../../../../shared/base/collections';
import { conflict, DomainError } from '../../../../shared/base/domain-error';
import { InputError } from '../../../../shared/base/input-error';
import type { App } from '../../../../shared/platform/http/app';
import { type BreakRow, bodyOf, breakRow } from '../breaks/tracked-break';
import type { Db, Reconciler } from '../context/reconciler';
import { previewCorrection } from '../corrections/preview';
import { proposeCorrection } from '../corrections/proposals';
import { checkedParts } from '../corrections/request';
import { requireRules } from '../storage/funds';
import { visibleBreak } from './break-routes';

const Proposals = Type.Object({
  ...listOf(Proposal).properties,
  unavailable: Type.Optional(Type.String({ description: 'Why there is none for a book, or none just now.' })),
});
const idsFor = (book: Side) =>
  Type.Optional(
    Type.String({
      maxLength: 20 * MOST_BREAKS,
      description: `Ids of the breaks in which the ${book} is wrong, with commas between.`,
    }),
  );

/** The breaks in which each book is the one to correct. */
type WrongBooks = { book: Side; rows: BreakRow[] }[];

const hasEnded = ({ status, area }: BreakRow) => status === 'corrected' || (status === 'closed' && isRecordArea(area));
const firstSeen = (rows: readonly BreakRow[]) => sortedUnion(rows.map((row) => row.first_seen))[0];

async function breaksIn(db: Db, fund: string, ids: readonly string[]): Promise<BreakRow[]> {
  const rows: BreakRow[] = [];
  for (const id of ids) {
    const row = await breakRow(db, id);
    if (row.fund !== fund) throw conflict('wrong-fund', `break ${id} is not of fund ${fund}`);
    rows.push(row);
  }
  return rows;
}

/** A proposal for each choice of which book is wrong in which breaks. */
async function proposalsFor({ store: db, duties }: Reconciler, fund: string, choices: readonly WrongBooks[]) {
  const follower = choices
    .flat()
    .flatMap(({ rows }) => rows)
    .find(({ root }) => !root);
  if (follower)
    return { items: [], unavailable: `break ${follower.id} follows from others; correct those in its causedBy` };
  const rules = await requireRules(db, fund);
  const items: Proposal[] = [];
  const reasons: string[] = [];
  try {
    for (const wrong of choices) {
      const parts = [];
      for (const { book, rows } of wrong) parts.push({ book, ...(await proposeCorrection(db, rules, rows, book)) });
      reasons.push(...parts.flatMap(({ instead }) => instead ?? []));
      const [own, other] = parts;
      if (!own || parts.some(({ events }) => events.length === 0)) continue;
      const rows = wrong.flatMap((each) => each.rows);
      const breaks = rows.map(({ id }) => id);
      const preview = await previewCorrection(db, duties, rules, { fund, parts, from: firstSeen(rows), breaks });
      // A table shows no records, so events for its breaks are a guess, and are offered only if they work.
      if (
        rows.some((row) => bodyOf(row).cause) &&
        (preview.waits || preview.days.length === 0 || preview.days.at(-1)?.remains)
      ) {
        reasons.push(`no events that can be worked out would mend it in the ${own.book}'s book`);
        continue;
      }
      items.push({ book: own.book, events: own.events, otherBookEvents: other?.events, breaks, preview });
    }
  } catch (error) {
    // An open screen asks again at every change, also in the middle of a restatement, and should not get an error.
    if (error instanceof DomainError && error.kind === 'conflict') return { items: [], unavailable: error.message };
    throw error;
  }
  return { items, unavailable: reasons.join('; ') || undefined };
}

/** Corrections as they could be asked for. None of these changes anything. */
export function addProposalRoutes(app: App, reconciler: Reconciler): void {
  const { store } = reconciler;
  const config = { roles: READERS };
  const tags = ['breaks'];

  const one = {
    summary: 'The correcting events for either book, with both NAVs as they would be',
    tags,
    params: Type.Object({ id: Name }),
    response: { 200: Proposals },
  };
  app.get('/v1/breaks/:id/proposals', { config, schema: one }, async (request) => {
    const row = await visibleBreak(reconciler, request, request.params.id);
    if (hasEnded(row)) return { items: [] };
    return proposalsFor(
      reconciler,
      row.fund,
      SIDES.map((book) => [{ book, rows: [row] }]),
    );
  });

  const several = {
    summary: 'One correction for several root causes, in one book or both',
    tags,
    params: FundParams,
    querystring: Type.Object({ manager: idsFor('manager'), custodian: idsFor('custodian') }),
    response: { 200: Proposals },
  };
  app.get('/v1/funds/:fund/proposals', { config, schema: several }, async ({ params: { fund }, query }) => {
    const wrong: WrongBooks = [];
    for (const book of SIDES) {
      const rows = await breaksIn(store, fund, query[book]?.split(',').filter(Boolean) ?? []);
      if (rows.length > 0) wrong.push({ book, rows });
    }
    const all = wrong.flatMap(({ rows }) => rows);
    if (all.length === 0 || all.length > MOST_BREAKS || new Set(all.map(({ id }) => id)).size < all.length) {
      throw new InputError('request-invalid', `name 1 to ${MOST_BREAKS} breaks in manager and custodian, each once`);
    }
    const ended = all.find(hasEnded);
    return ended ? { items: [], unavailable: `break ${ended.id} has ended` } : proposalsFor(reconciler, fund, [wrong]);
  });

  const preview = {
    summary: 'Both NAVs as they would be with some events added to one book, or to both',
    tags,
    params: FundParams,
    body: Type.Object(Correction),
    response: { 200: Preview },
  };
  app.post(
    '/v1/funds/:fund/previews',
    { config, bodyLimit: MOST_BYTES, schema: preview },
    async ({ params: { fund }, body }) => {
      const rules = await requireRules(store, fund);
      const breaks = breaksOf(body);
      const from = firstSeen(await breaksIn(store, fund, breaks));
      return previewCorrection(store, reconciler.duties, rules, {
        fund,
        parts: checkedParts(body, rules),
        from,
        breaks,
      });
    },
  );
}
