import type { TObject, TSchema } from '@sinclair/typebox';
import { Channel, ENV_REFERENCE } from '../../contracts/api/channels';
import { parseDocuments } from '../../shared/base/document';
import { InputError } from '../../shared/base/input-error';
import { fits, requireDistinct } from '../../shared/base/schema';

type Environment = Readonly<Record<string, string | undefined>>;

const CODE = 'channels-invalid';
const REFERENCE = new RegExp(`^${ENV_REFERENCE}$`);
const SCHEMAS = new Map<unknown, TObject>(Channel.anyOf.map((schema) => [schema.properties.kind.const, schema]));

const fault = (field: string, cause: string) => new InputError(CODE, `${field} ${cause}`, field);

/** Reads the channels file. A secret can be typed in any place, so no error quotes a refused value. */
export function parseChannels(bytes: Uint8Array, env: Environment): Channel[] {
  const channels = entriesOf(bytes).map((entry, index) => channelOf(entry, `channels[${index}]`, env));
  const names = channels.map(({ name }) => name);
  requireDistinct(names, CODE, (index) => `channels[${index}].name`);
  return channels;
}

function entriesOf(bytes: Uint8Array): unknown[] {
  try {
    return parseDocuments(bytes);
  } catch (error) {
    // The YAML parser's own messages quote the text at fault.
    if (!(error instanceof InputError) || /^the (document|text) /.test(error.message)) throw error;
    const place = /^line \d+, column \d+: /.exec(error.message)?.[0] ?? '';
    const advice = 'check its indents, look for a repeated field, and put secrets in quotes';
    throw new InputError(error.code, `${place}the document is not valid JSON or YAML; ${advice}`);
  }
}

function channelOf(entry: unknown, at: string, env: Environment): Channel {
  if (typeof entry !== 'object' || entry === null || Array.isArray(entry)) {
    throw fault(at, 'must be an object with name, kind and url');
  }
  const given = new Map<string, unknown>(Object.entries(entry));
  if (given.has('channels')) throw fault(at, 'must be a channel: write the list at the top, with no "channels" key');
  const schema = SCHEMAS.get(given.get('kind'));
  if (!schema) throw fault(`${at}.kind`, `must be one of ${[...SCHEMAS.keys()].join(', ')}`);
  refuseUnknown([...given.keys()], Object.keys(schema.properties), at);
  for (const [key, field] of Object.entries(schema.properties)) {
    if (given.has(key)) given.set(key, fieldValue(given.get(key), field, `${at}.${key}`, env));
    else if (schema.required?.includes(key)) throw fault(`${at}.${key}`, 'is missing');
  }
  const channel = Object.fromEntries(given) as Channel;
  if (!URL.canParse(channel.url)) throw fault(`${at}.url`, 'is not a valid URL');
  if (given.has('token') && given.has('basicAuth')) throw fault(`${at}.token`, 'cannot be given with basicAuth');
  return channel;
}

function refuseUnknown(keys: string[], known: string[], at: string): void {
  const unknown = keys.find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const advice = `the fields here are ${known.join(', ')}`;
  // Without a space after its colon, YAML reads a field and its secret as one key.
  if (!/^[A-Za-z_-]{1,20}$/.test(unknown)) throw fault(at, `has an unknown field; ${advice}`);
  throw fault(`${at}.${unknown}`, `is not a known field; ${advice}`);
}

function fieldValue(value: unknown, schema: TSchema, field: string, env: Environment): unknown {
  if (!(schema.writeOnly && typeof value === 'string' && value.startsWith('env:'))) {
    if (fits(schema, value)) return value;
    throw fault(field, `must be ${schema.description}`);
  }
  const name = REFERENCE.exec(value)?.[1];
  if (!name) throw fault(field, 'must have the name of an environment variable straight after env:');
  // A value that came from a file often ends in a line break.
  const found = Object.hasOwn(env, name) ? env[name]?.trim() : undefined;
  if (!found) throw fault(field, `names the environment variable ${name}, which is not set or is empty`);
  if (fits(schema, found) && !REFERENCE.test(String(found))) return found;
  throw fault(field, `is read from ${name}, which must hold ${schema.description?.replace(', or env:NAME', '')}`);
}
