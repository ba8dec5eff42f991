import { isUtf8 } from 'node:buffer';
import type { TSchema } from '@sinclair/typebox';
import type { EventType } from '../../../contracts/events/event-roles';
import { BookEvent, type Refusal } from '../../../contracts/events/events';
import { LIMITS, Name } from '../../../contracts/primitives';
import type { Terms } from '../../../contracts/terms/terms';
import { indexBy } from '../../base/collections';
import { canonicalJson } from '../../base/digest';
import { NOT_UTF8 } from '../../base/encoding';
import { InputError, messageOf, quoted } from '../../base/input-error';
import { conform, fits } from '../../base/schema';
import { checkEvent } from './check-event';

export type Parsed = { event: BookEvent; text: string; refusal?: undefined } | { refusal: Refusal };

const SCHEMAS = indexBy(BookEvent.anyOf, (schema): unknown => schema.properties.type.const);
const CLASS_EVENTS = new Set<EventType>(
  BookEvent.anyOf.flatMap(({ properties }) => ('class' in properties ? properties.type.const : [])),
);
const CODE = 'event-invalid';

/** Every event enters a book through here, whether it came from a file, a route or a topic. */
export function parseEvent(content: string | Buffer): Parsed {
  let value: unknown;
  try {
    const text = textOf(content);
    value = jsonOf(text);
    return { event: eventOf(value, text), text };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: refusalOf(error, value) };
  }
}

function textOf(content: string | Buffer): string {
  if (content.length > LIMITS.eventBytes) {
    throw new InputError('event-too-large', `the event is over the limit of ${LIMITS.eventBytes} bytes`);
  }
  if (typeof content === 'string') return content;
  if (!isUtf8(content)) throw new InputError('event-unreadable', NOT_UTF8);
  return content.toString().trim();
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    let hint = 'each event is one JSON object on one line';
    if (text.includes('\0')) hint = 'it looks like UTF-16; save it as UTF-8';
    else if (text.includes('}\r{')) hint = 'the file ends its lines with CR alone; save it with LF or CRLF';
    const cause = messageOf(error).replace(/\p{C}/gu, '?');
    throw new InputError('event-unreadable', `this is not JSON (${cause}); ${hint}`);
  }
}

function eventOf(value: unknown, text: string): BookEvent {
  if (!isObject(value) || Array.isArray(value)) {
    throw new InputError(CODE, 'an event must be a JSON object; send one on each line, not a list');
  }
  const schema = SCHEMAS.get(value.type);
  if (!schema) {
    throw new InputError(
      CODE,
      `type must be one of ${[...SCHEMAS.keys()].join(', ')}, not ${quoted(value.type)}`,
      'type',
    );
  }
  // Most events skip this walk: nesting needs a second bracket, and half a surrogate pair needs an escape.
  if (text.includes('{', 1) || text.includes('[') || text.includes('\\u')) checkShape(value, 1);
  const event = fits(schema, value) ? value : conform(schema, withoutNulls(value), CODE);
  if (event.replaces === event.id) throw new InputError(CODE, 'replaces names the event itself', 'replaces');
  if (event.type === 'event.cancelled' && event.target === event.id) {
    throw new InputError(CODE, 'target names the event itself', 'target');
  }
  checkEvent(event);
  return event;
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Many serialisers write null for a field that has no value. */
const withoutNulls = (event: Record<string, unknown>) =>
  withoutKnownNulls(
    Object.fromEntries(Object.entries(event).filter(([, field]) => field !== null)),
    SCHEMAS.get(event.type),
  );

/**
 * Below the top level, nulls are dropped only from fields that the schema names. A null price stays, to be refused, and
 * so do the sender's own fields.
 */
function withoutKnownNulls(value: unknown, schema: TSchema | undefined): unknown {
  if (Array.isArray(value)) return value.map((item) => withoutKnownNulls(item, schema?.items));
  if (!isObject(value) || !schema?.properties) return value;
  const fields = Object.entries(value).flatMap(([name, field]) => {
    if (!Object.hasOwn(schema.properties, name)) return [[name, field]];
    return field === null ? [] : [[name, withoutKnownNulls(field, schema.properties[name])]];
  });
  return Object.fromEntries(fields);
}

function checkShape(value: unknown, depth: number): void {
  if (typeof value === 'string' && !value.isWellFormed()) {
    throw new InputError(CODE, `the text ${quoted(value)} holds half of a surrogate pair`);
  }
  if (!isObject(value)) return;
  if (depth > LIMITS.nesting) {
    throw new InputError('event-too-deep', `the event is nested deeper than the limit of ${LIMITS.nesting} levels`);
  }
  if (Array.isArray(value)) for (const inner of value) checkShape(inner, depth + 1);
  else
    for (const key in value) {
      checkShape(key, depth);
      checkShape(value[key], depth + 1);
    }
}

export function refusalOf({ code, field, message }: InputError, event: unknown): Refusal {
  const named = (key: string) => {
    const value = isObject(event) ? event[key] : undefined;
    return fits(Name, value) && value.isWellFormed() ? value : undefined;
  };
  return { eventId: named('id'), fund: named('fund'), code, field, reason: message };
}

/** Reads back an event that `parseEvent` accepted. */
export function storedEvent(text: string): BookEvent {
  const value = JSON.parse(text);
  return text.includes('null') ? (withoutNulls(value) as BookEvent) : value;
}

/** A refusal if an event has the id of one already held but other content. Key order and spacing are not content. */
export function conflictWith(held: BookEvent, event: BookEvent): Refusal | undefined {
  const fields = new Set([...Object.keys(held), ...Object.keys(event)]);
  const spelt = (from: BookEvent, field: string) => canonicalJson(Reflect.get(from, field) ?? null);
  const field = [...fields].sort().find((name) => spelt(held, name) !== spelt(event, name));
  if (field === undefined) return undefined;
  const message =
    `id ${quoted(event.id)} conflicts with an earlier event, which stays: ${quoted(field)} differs. ` +
    'To correct that event, send a new id with "replaces"';
  return refusalOf(new InputError('event-conflict', message, 'id'), event);
}

/** A refusal if the event names a class that the terms do not have. */
export function unknownClassIn(event: BookEvent, terms: Terms): Refusal | undefined {
  const check = (name: string | undefined, field: string) => {
    if (name === undefined || terms.classes.some(({ id }) => id === name)) return undefined;
    const message = `${field} ${quoted(name)} is not a class of the terms (${terms.classes.map(({ id }) => id).join(', ')})`;
    return refusalOf(new InputError('class-unknown', message, field), event);
  };
  if (CLASS_EVENTS.has(event.type) && 'class' in event) return check(event.class, 'class');
  if (event.type !== 'fund.opened' && event.type !== 'day.stated') return undefined;
  return event.classes.map((value, index) => check(value.class, `classes[${index}].class`)).find(Boolean);
}
