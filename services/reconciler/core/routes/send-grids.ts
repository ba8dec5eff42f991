import type { FastifyReply } from 'fastify';
import type { Language } from '../../../../contracts/words';
import { must } from '../../../../shared/base/collections';
import type { Grid } from '../../../../shared/formats/grids/grid';
import { PAGE_POLICY } from '../../../../shared/formats/grids/printed-page';
import { download } from '../../../../shared/platform/http/download';
import { GRID_FILES } from '../exports/grid-files';

/** Answers with tables as a file to save, or as a page to print. */
export async function sendGrids(
  reply: FastifyReply,
  name: string,
  extension: string,
  grids: Grid[],
  language: Language,
) {
  const { type, write } = must(GRID_FILES.get(extension), 'a kind of file');
  const content = await write(grids, name, language);
  const labelled = type.startsWith('text/') ? `${type}; charset=utf-8` : type;
  if (extension === 'html') return reply.type(labelled).header('content-security-policy', PAGE_POLICY).send(content);
  return download(reply, `${name}.${extension}`, labelled).send(content);
}
