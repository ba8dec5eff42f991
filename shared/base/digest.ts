import { hash } from 'node:crypto';
import { byCodePoint } from './collections';

export const sha256 = (content: string | Uint8Array): string => hash('sha256', content, 'hex');

const isComposite = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Keys that are whole numbers come first, in the order of their value, as they do in any JavaScript object. */
function sortedKeys(value: object): string[] {
  const keys = Object.keys(value).sort(byCodePoint);
  const mayHaveNumbers = (keys[0] ?? 'a') < 'A';
  return mayHaveNumbers ? Object.keys(Object.fromEntries(keys.map((key) => [key, 0]))) : keys;
}

let lastShape: { keys: string[]; fields: { key: string; label: string }[] } = { keys: [], fields: [] };

/** The sorted keys, each with its JSON. The rows of a list mostly have the same keys, so the last answer is kept. */
function fieldsOf(value: object) {
  const keys = Object.keys(value);
  if (keys.length !== lastShape.keys.length || keys.some((key, at) => key !== lastShape.keys[at]))
    lastShape = { keys, fields: sortedKeys(value).map((key) => ({ key, label: `${JSON.stringify(key)}:` })) };
  return lastShape.fields;
}

/** JSON with sorted keys, so that the same content gives the same text. Stored digests rest on it, so it cannot change. */
export function canonicalJson(value: unknown): string {
  if (!isComposite(value)) return JSON.stringify(value);
  if (Array.isArray(value)) {
    return value.some(isComposite) ? `[${value.map((item) => canonicalJson(item ?? null))}]` : JSON.stringify(value);
  }
  if (typeof value.toJSON === 'function') return canonicalJson(value.toJSON());
  let text = '';
  for (const { key, label } of fieldsOf(value)) {
    if (value[key] !== undefined) text += `${text && ','}${label}${canonicalJson(value[key])}`;
  }
  return `{${text}}`;
}

export const sameContent = (one: unknown, other: unknown): boolean => canonicalJson(one) === canonicalJson(other);

const SHOWN_CHARACTERS = 120;

interface Difference {
  path: string;
  one: string;
  other: string;
}

/** The first place at which two JSON values differ, with what each has there. The order of keys is no difference. */
export function firstDifference(one: unknown, other: unknown, path = ''): Difference | undefined {
  if (one === other) return undefined;
  if (isComposite(one) && isComposite(other) && Array.isArray(one) === Array.isArray(other)) {
    for (const key of Object.keys({ ...one, ...other })) {
      const place = Array.isArray(one) ? `${path}[${key}]` : path ? `${path}.${key}` : key;
      const found = firstDifference(one[key], other[key], place);
      if (found) return found;
    }
    return undefined;
  }
  const shown = (value: unknown) => (canonicalJson(value) ?? 'nothing').slice(0, SHOWN_CHARACTERS);
  return { path, one: shown(one), other: shown(other) };
}
