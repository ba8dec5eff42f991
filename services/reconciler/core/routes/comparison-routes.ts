import { Type } from '@sinclair/typebox';
import { READERS } from '../../../../contracts/api/access';
import { FILE_LIMITS } from '../../../../contracts/files/statements';
import { oneOf, type Side } from '../../../../contracts/primitives';
import type { UnreadFile } from '../../../../contracts/reports/comparison';
import { DayReport } from '../../../../contracts/reports/report';
import { InputError, quoted } from '../../../../shared/base/input-error';
import { type App, bytesOf, withRawBodies } from '../../../../shared/platform/http/app';
import { compareFiles } from '../../engine/tables/compare-files';
import { summarise } from '../../engine/tables/summarise';
import type { ReadFile } from '../../engine/tables/whole-statements';
import { comparisonGrids, comparisonTitle } from '../exports/comparison-grids';
import { readStatementsOffThread } from '../files/off-thread';
import { sendGrids } from './send-grids';

const FORM = 'multipart/form-data';

/** A side's only file must be readable. One of several that is not is listed, and stops no other. */
async function readSide(form: FormData | undefined, book: Side) {
  const parts = form?.getAll(book) ?? [];
  const sent = parts.filter((part) => typeof part !== 'string');
  if (sent.length === 0 || sent.length < parts.length)
    throw new InputError('request-invalid', `send a ${FORM} body with one or more files named ${book}`, book);
  const files: ReadFile[] = [];
  const unread: UnreadFile[] = [];
  for (const file of sent) {
    try {
      files.push({ name: file.name, ...(await readStatementsOffThread(Buffer.from(await file.arrayBuffer()))) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (sent.length === 1)
        throw new InputError(error.code, `the ${book}'s file ${quoted(file.name)}: ${error.message}`, book);
      unread.push({ book, file: file.name, reason: error.message });
    }
  }
  return { files, unread };
}

export function addComparisonRoutes(app: App): void {
  const schema = {
    summary: "Reconcile two sides' statement files, as `twinbook compare` does; nothing is kept",
    description: 'The form has one or more files named `manager`, and one or more named `custodian`.',
    tags: ['files'],
    consumes: [FORM],
    querystring: Type.Object({
      same: Type.Optional(Type.Boolean({ description: 'Compare them even if they name different funds or accounts.' })),
      format: Type.Optional(oneOf(['xlsx', 'html'], 'Answer with a workbook or a page to print, and not with JSON.')),
      language: Type.Optional(oneOf(['en', 'zh'], 'That of the workbook or the page.')),
    }),
    response: {
      200: Type.Object({
        days: Type.Array(DayReport),
        unpaired: Type.Array(Type.Unknown()),
        unreadable: Type.Array(Type.String()),
        summary: Type.Array(Type.Unknown(), { description: 'One line for each fund or unreadable file, worst first.' }),
      }),
    },
  };
  withRawBodies(app, [FORM], (scope) => {
    const options = { config: { roles: READERS }, bodyLimit: FILE_LIMITS.bytes, schema };
    scope.post('/v1/comparisons', options, async (request, reply) => {
      const headers = { 'content-type': request.headers['content-type'] ?? '' };
      const form = await new Response(bytesOf(request), { headers }).formData().catch(() => undefined);
      const [manager, custodian] = await Promise.all([readSide(form, 'manager'), readSide(form, 'custodian')]);
      const { same, format, language = 'en' } = request.query;
      const compared = compareFiles({ manager: manager.files, custodian: custodian.files }, same);
      const comparison = summarise(compared, [...manager.unread, ...custodian.unread]);
      if (!format) return comparison;
      return sendGrids(reply, comparisonTitle(language), format, comparisonGrids(comparison, language), language);
    });
  });
}
