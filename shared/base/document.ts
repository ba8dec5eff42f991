import type { TSchema } from '@sinclair/typebox';
import { LineCounter, parseAllDocuments } from 'yaml';
import { LIMITS } from '../../contracts/primitives';
import { markedEncoding, NOT_UTF8 } from './encoding';
import { InputError, messageOf } from './input-error';

/** Reads a JSON or YAML text as its documents. A list at the top counts as several. */
export function parseDocuments(bytes: Uint8Array, schema?: TSchema): unknown[] {
  if (bytes.length > LIMITS.documentBytes) {
    throw new InputError('document-too-large', `the document is over the limit of ${LIMITS.documentBytes} bytes`);
  }
  const text = decode(bytes).trimEnd();
  if (!text) throw new InputError('document-invalid', 'the document is empty');
  if (/([[{]\s*){64}/.test(text)) throw new InputError('document-invalid', 'the document is nested too deeply');
  const isJson = /^\s*[[{]/.test(text) && parsesAsJson(text);
  const lineCounter = new LineCounter();
  // JSON goes through the YAML parser too, which finds repeated keys and names the line of a fault.
  // In YAML every scalar is read as text, so that 0.012 and 000001 reach us as they were typed.
  const documents = parseAllDocuments(text, { schema: isJson ? 'json' : 'failsafe', lineCounter, prettyErrors: false });
  return documents.flatMap((document) => {
    const [error] = document.errors;
    if (error) {
      const { line, col } = lineCounter.linePos(error.pos[0]);
      const cause = `this is not valid JSON or YAML (${error.message})`;
      throw new InputError('document-invalid', `line ${line}, column ${col}: ${cause}`);
    }
    try {
      if (isJson) return JSON.parse(text);
      return [document.toJS() || []].flat().map((value) => withSchemaTypes(value, schema ? [schema] : []));
    } catch (cause) {
      throw new InputError('document-invalid', messageOf(cause));
    }
  });
}

const BOOLEANS = new Map(Object.entries({ true: true, false: false }));

const optionsOf = (schema: TSchema): TSchema[] => schema.anyOf?.flatMap(optionsOf) ?? [schema];

/** Turns YAML's text into whole numbers and booleans, only where the schema asks for them. */
function withSchemaTypes(value: unknown, schemas: readonly TSchema[]): unknown {
  const options = schemas.flatMap(optionsOf);
  if (options.length === 0) return value;
  if (Array.isArray(value)) {
    const items = options.flatMap((option) => option.items ?? []);
    return value.map((item) => withSchemaTypes(item, items));
  }
  if (typeof value === 'object' && value !== null) {
    const schemasOf = (key: string) =>
      options.flatMap(({ properties = {} }) => (Object.hasOwn(properties, key) ? properties[key] : []));
    return Object.fromEntries(
      Object.entries(value).map(([key, field]) => [key, withSchemaTypes(field, schemasOf(key))]),
    );
  }
  const wants = (...types: string[]) => options.some(({ type }) => types.includes(type));
  if (wants('integer', 'number') && /^\d{1,9}$/.test(String(value))) return Number(value);
  return wants('boolean') && typeof value === 'string' ? (BOOLEANS.get(value.toLowerCase()) ?? value) : value;
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(markedEncoding(bytes), { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    throw new InputError('document-invalid', NOT_UTF8);
  }
}

function parsesAsJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
