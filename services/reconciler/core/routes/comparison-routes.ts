import { Type } from '@sinclair/typebox';
import { READERS } from '../../../../contracts/api/access';
import { FILE_LIMITS } from '../../../../contracts/files/statements';
import type { Side } from '../../../../contracts/primitives';
import { DayReport } from '../../../../contracts/reports/report';
import { InputError, quoted } from '../../../../shared/base/input-error';
import { type App, bytesOf, withRawBodies } from '../../../../shared/platform/http/app';
import { compareFiles } from '../../engine/tables/compare-files';
import type { ReadFile } from '../../engine/tables/whole-statements';
import { readStatementsOffThread } from '../files/off-thread';

const FORM = 'multipart/form-data';

async function readPart(form: FormData | undefined, side: Side): Promise<ReadFile> {
  const [file, another] = form?.getAll(side) ?? [];
  if (!file || typeof file === 'string' || another)
    throw new InputError('request-invalid', `send a ${FORM} body with one file named ${side}`, side);
  try {
    return { name: file.name, ...(await readStatementsOffThread(Buffer.from(await file.arrayBuffer()))) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.code, `the ${side}'s file ${quoted(file.name)}: ${error.message}`, side);
  }
}

export function addComparisonRoutes(app: App): void {
  const schema = {
    summary: 'Reconcile two statement files, as `twinbook compare` does; nothing is kept',
    description: 'The form has two files, `manager` and `custodian`.',
    tags: ['files'],
    consumes: [FORM],
    querystring: Type.Object({
      same: Type.Optional(Type.Boolean({ description: 'Compare them even if they name different funds or accounts.' })),
    }),
    response: { 200: Type.Object({ days: Type.Array(DayReport), unpaired: Type.Array(Type.Unknown()) }) },
  };
  withRawBodies(app, [FORM], (scope) => {
    const options = { config: { roles: READERS }, bodyLimit: FILE_LIMITS.bytes, schema };
    scope.post('/v1/comparisons', options, async (request) => {
      const headers = { 'content-type': request.headers['content-type'] ?? '' };
      const form = await new Response(bytesOf(request), { headers }).formData().catch(() => undefined);
      const [manager, custodian] = await Promise.all([readPart(form, 'manager'), readPart(form, 'custodian')]);
      return compareFiles({ manager: [manager], custodian: [custodian] }, request.query.same);
    });
  });
}
