import { type Static, type TSchema, Type } from '@sinclair/typebox';
import { type TypeCheck, TypeCompiler } from '@sinclair/typebox/compiler';
import { type ValueError, ValueErrorType } from '@sinclair/typebox/errors';
import { LIMITS } from '../../contracts/primitives';
import { InputError, quoted } from './input-error';

const compiled = new WeakMap<TSchema, TypeCheck<TSchema>>();

function checkerOf(schema: TSchema): TypeCheck<TSchema> {
  let checker = compiled.get(schema);
  if (!checker) {
    checker = TypeCompiler.Compile(schema);
    compiled.set(schema, checker);
  }
  return checker;
}

export const fits = <S extends TSchema>(schema: S, value: unknown): value is Static<S> =>
  checkerOf(schema).Check(value);

/** Returns the value, or throws an error that names the first wrong field and how to mend it. */
export function conform<S extends TSchema>(schema: S, value: unknown, code: string): Static<S> {
  if (fits(schema, value)) return value;
  const error = firstError(checkerOf(schema).Errors(value).First());
  const field = fieldOf(error?.path ?? '', value);
  throw new InputError(
    code,
    `${field || 'the document'} ${error ? faultOf(error) : 'is not valid'}`,
    field || undefined,
  );
}

/** In a union of objects told apart by a constant field, the fault is that of the member which the value names. */
function firstError(error: ValueError | undefined): ValueError | undefined {
  const members: TSchema[] = error?.type === ValueErrorType.Union ? error.schema.anyOf : [];
  const tag = Object.keys(members[0]?.properties ?? {}).find((key) =>
    members.every((member) => member.properties?.[key]?.const),
  );
  if (!error || !tag || typeof error.value !== 'object' || error.value === null) return error;
  const value = Reflect.get(error.value, tag);
  const named = members.findIndex((member) => member.properties[tag].const === value);
  if (named >= 0) return firstError(error.errors[named]?.First()) ?? error;
  const schema = Type.Union(members.map((member) => member.properties[tag]));
  return { ...error, path: `${error.path}/${tag}`, schema, value };
}

/** `/positions/3/cost` as `positions[3].cost`. */
function fieldOf(pointer: string, root: unknown): string {
  let field = '';
  let at = root;
  for (const escaped of pointer.split('/').slice(1)) {
    const key = escaped.replaceAll('~1', '/').replaceAll('~0', '~');
    const shown = /^[^\p{C}\s]{1,60}$/u.test(key) ? key : quoted(key);
    field += Array.isArray(at) ? `[${key}]` : `${field ? '.' : ''}${shown}`;
    at = typeof at === 'object' && at !== null ? Reflect.get(at, key) : undefined;
  }
  return field;
}

function faultOf({ type, schema, value, message }: ValueError): string {
  if (type === ValueErrorType.ObjectRequiredProperty) return 'is missing';
  if (type === ValueErrorType.ObjectAdditionalProperties) {
    return schema.properties
      ? `is not a known field; the fields here are ${Object.keys(schema.properties).join(', ')}`
      : schema.keys
        ? `is not ${schema.keys}`
        : 'is not a usable name: it is empty, too long, or has a control character or a space at one end';
  }
  if (schema.title === 'Decimal' && typeof value === 'number') {
    return `is a JSON number, which can lose digits; send it as a string in quotes, such as "${schema.examples[0]}"`;
  }
  if (schema.title === 'Decimal' && typeof value === 'string' && tooManyDigits(value)) {
    return `has too many digits: the limit is ${LIMITS.integerDigits} before the point and ${LIMITS.decimals} after it`;
  }
  if (schema.type === 'integer' && typeof value === 'string' && /^\d{1,9}$/.test(value)) {
    return `is text; write it as the number ${Number(value)}, without quotes`;
  }
  if (type === ValueErrorType.ArrayMinItems) return `must have at least ${schema.minItems} entry`;
  if (type === ValueErrorType.ArrayMaxItems) return `must have at most ${schema.maxItems} entries`;
  const wanted = wantedBy(schema);
  return wanted ? `must be ${wanted}, not ${quoted(value)}` : `is ${quoted(value)}: ${message.toLowerCase()}`;
}

const tooManyDigits = (text: string): boolean =>
  new RegExp(`^-?\\d{${LIMITS.integerDigits + 1}}|^[^.]*\\.\\d{${LIMITS.decimals + 1}}`).test(text);

function wantedBy(schema: TSchema): string | undefined {
  if (schema.anyOf?.every((option: TSchema) => 'const' in option)) {
    return `one of ${schema.anyOf.map((option: TSchema) => option.const).join(', ')}`;
  }
  if (schema.type === 'object') return 'an object';
  if (schema.type === 'array') return 'a list';
  return /^(a|an|text) /.test(schema.description ?? '') ? schema.description : undefined;
}

/** Throws if two entries of a list have the same key. */
export function requireDistinct(keys: readonly string[], code: string, fieldAt: (index: number) => string): void {
  const seen = new Set<string>();
  keys.forEach((key, index) => {
    if (seen.has(key)) throw new InputError(code, `${fieldAt(index)} repeats ${quoted(key)}`, fieldAt(index));
    seen.add(key);
  });
}
