import { FILE_LIMITS } from '../../../contracts/files/statements';
import { InputError } from '../../base/input-error';

const megabytes = (bytes: number): string => `${bytes / 1024 / 1024} MB`;
const count = (limit: number): string => limit.toLocaleString('en');

type Limits = Record<keyof typeof FILE_LIMITS, number>;
type Limit = keyof ReturnType<typeof excess>;

let limits: Limits = FILE_LIMITS;

/** Runs `read` with other limits than a statement's. `read` is synchronous, so no other file is read under them. */
export function withLimits<T>(others: Partial<Limits>, read: () => T): T {
  limits = { ...FILE_LIMITS, ...others };
  try {
    return read();
  } finally {
    limits = FILE_LIMITS;
  }
}

const excess = () => ({
  bytes: `is larger than ${megabytes(limits.bytes)}`,
  unpackedBytes: `unpacks to more than ${megabytes(limits.unpackedBytes)}`,
  parts: `has more than ${count(limits.parts)} parts`,
  rows: `has more than ${count(limits.rows)} rows`,
  columns: `has more than ${limits.columns} columns`,
  cells: `has more than ${count(limits.cells)} cells or elements`,
  cellLength: `has a cell of more than ${count(limits.cellLength)} characters`,
  nesting: `is nested more than ${limits.nesting} deep`,
});

export const overLimit = (limit: Limit): InputError =>
  new InputError('file-too-large', `the file ${excess()[limit]}, which is the limit; split it or export less`);

export function checkLimit(limit: Limit, found: number): void {
  if (found > limits[limit]) throw overLimit(limit);
}

export const truncated = (cause: string): InputError =>
  new InputError('file-truncated', `the file is cut short: ${cause}; get it again from its sender`);

export const damaged = (cause: string): InputError => new InputError('file-damaged', `the file is damaged: ${cause}`);

export const encrypted = (): InputError =>
  new InputError('file-encrypted', 'the file is encrypted; open it with its password and save a copy without one');

export const unknownFile = (cause: string): InputError =>
  new InputError('file-unknown', `the file is not a statement that Twinbook reads: ${cause}`);

export const invalidAt = (place: string, cause: string): InputError =>
  new InputError('value-invalid', `${place}: ${cause}`);

export const entitiesRefused = (): InputError =>
  new InputError('xml-doctype', 'the file has a DOCTYPE, which can declare entities; no statement needs one');
