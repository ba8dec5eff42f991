import { FormatRegistry, type Static, type TLiteral, type TProperties, type TUnion, Type } from '@sinclair/typebox';

/** What one input may hold. Each is far above real use. */
export const LIMITS = {
  eventBytes: 8 * 1024 * 1024,
  batchBytes: 128 * 1024 * 1024,
  batchEvents: 1_000_000,
  documentBytes: 1024 * 1024,
  nesting: 16,
  integerDigits: 30,
  decimals: 18,
  nameLength: 200,
} as const;

const DATE = /^(19|20|21)\d\d-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/;

/** Caches the valid dates, which a feed repeats often. It needs no limit: the pattern allows only about 110,000. */
const KNOWN_DATES = new Set<string>();

export function isDate(text: string): boolean {
  if (KNOWN_DATES.has(text)) return true;
  if (!DATE.test(text) || !new Date(`${text}T00:00:00Z`).toISOString().startsWith(text)) return false;
  KNOWN_DATES.add(text);
  return true;
}

FormatRegistry.Set('date', isDate);

const WHOLE = `\\d{1,${LIMITS.integerDigits}}`;
const FRACTION = `(\\.\\d{1,${LIMITS.decimals}})?`;
const FEN = `(\\.\\d{1,2}0{0,${LIMITS.decimals - 2}})?`;
const NOT_ZERO = '(?=.*[1-9])';

// A description completes "must be …" in an error message, and documents the field in OpenAPI.
const figure = (pattern: string, description: string, example: string) =>
  Type.String({ pattern: `^${pattern}$`, description, examples: [example], title: 'Decimal' });

export const Amount = figure(`-?${WHOLE}${FEN}`, 'a decimal string with at most 2 decimals', '-1234.50');
export const UnsignedAmount = figure(`${WHOLE}${FEN}`, 'a decimal string, 0 or more, with at most 2 decimals', '12.50');
export const PositiveAmount = figure(
  `${NOT_ZERO}${WHOLE}${FEN}`,
  'a decimal string above 0 with at most 2 decimals',
  '1234.50',
);
export const Signed = figure(`-?${WHOLE}${FRACTION}`, 'a decimal string', '1000');
export const Unsigned = figure(`${WHOLE}${FRACTION}`, 'a decimal string, 0 or more', '10.25');
export const Positive = figure(`${NOT_ZERO}${WHOLE}${FRACTION}`, 'a decimal string above 0', '1000');
export const Rate = figure(`0${FRACTION}`, 'a decimal string from 0 to below 1 (1.2% is "0.012")', '0.012');

/** A figure that Twinbook worked out. */
export const Figure = Type.String({ description: 'an exact decimal string', examples: ['1234.50'] });

export const BusinessDate = Type.String({
  format: 'date',
  description: 'a real date written YYYY-MM-DD',
  examples: ['2025-03-28'],
});

// A stray space would make two funds or securities that look like one.
export const NAME_PATTERN = '^[^\\s\\x00-\\x1f\\x7f]([^\\x00-\\x1f\\x7f]*[^\\s\\x00-\\x1f\\x7f])?$';
export const Name = Type.String({
  maxLength: LIMITS.nameLength,
  pattern: NAME_PATTERN,
  description: `text of 1 to ${LIMITS.nameLength} characters, with no control character and no space at either end`,
});

export const Remark = Type.String({ minLength: 1, maxLength: 4000, description: 'text of 1 to 4,000 characters' });

export const Currency = Type.String({
  pattern: '^[A-Z]{3}$',
  description: 'a three-letter currency code such as "CNY"',
});

export const TimeOfDay = Type.String({ pattern: '^([01]\\d|2[0-3]):[0-5]\\d$', description: 'a time written HH:MM' });

export const count = (minimum: number, maximum: number) =>
  Type.Integer({ minimum, maximum, description: `a whole number from ${minimum} to ${maximum}` });

export const YesOrNo = Type.Boolean({ description: 'a plain true or false' });

/** An object that refuses unknown keys, so that a misspelt one cannot fall back to its default unseen. */
export const closed = <P extends TProperties>(fields: P, description?: string) =>
  Type.Object(fields, { additionalProperties: false, ...(description ? { description } : {}) });

export function oneOf<const T extends readonly string[]>(values: T, description?: string) {
  const literals = values.map((value) => Type.Literal(value));
  return Type.Union(literals, description ? { description } : {}) as unknown as TUnion<TLiteral<T[number]>[]>;
}

export const SIDES = ['manager', 'custodian'] as const;
export const Side = oneOf(SIDES);
export type Side = Static<typeof Side>;
export type BothSides<T> = Record<Side, T>;

export const bothSides = <T>(make: (side: Side) => T): BothSides<T> => ({
  manager: make('manager'),
  custodian: make('custodian'),
});

export const otherSide = (side: Side): Side => (side === 'manager' ? 'custodian' : 'manager');
