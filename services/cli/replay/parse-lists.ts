import { ListsFile } from '../../../contracts/duties/limit-cases';
import { orderBy } from '../../../shared/base/collections';
import { parseDocuments } from '../../../shared/base/document';
import { InputError } from '../../../shared/base/input-error';
import { conform, requireDistinct } from '../../../shared/base/schema';
import { Lists } from '../../reconciler/duties/limits/rules/model/lists';

const CODE = 'lists-invalid';

/** Reads a fund's lists and consents, from JSON or YAML. */
export function parseLists(bytes: Uint8Array): Lists {
  const documents = parseDocuments(bytes, ListsFile);
  if (documents.length !== 1) throw new InputError(CODE, 'the file must be one object, with versions and consents');
  const { versions = [], consents = [] } = conform(ListsFile, documents[0], CODE);
  const keys = versions.map(({ list, effectiveFrom }) => `${list} ${effectiveFrom}`);
  requireDistinct(keys, CODE, (index) => `versions[${index}]`);
  for (const [index, { from, until }] of consents.entries()) {
    const field = `consents[${index}].until`;
    if (until < from) throw new InputError(CODE, `${field} is before its from, ${from}`, field);
  }
  return new Lists({ versions: versions.sort(orderBy(({ effectiveFrom }) => effectiveFrom)), consents });
}
