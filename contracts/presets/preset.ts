import type { InstrumentKind } from '../events/instruments';
import type { Terms } from '../terms/terms';

/** A value, and where it comes from. Without a chapter it is a default, which the agreement leaves open. */
export class Setting<T> {
  constructor(
    readonly value: T,
    readonly note: string,
    readonly chapter?: string,
  ) {}
}

export const cited = <const T>(value: T, chapter: string, note: string) => new Setting(value, note, chapter);
export const open = <const T>(value: T, note: string) => new Setting(value, note);

type Frozen<T> = T extends object ? { readonly [K in keyof T]: Frozen<T[K]> } : T;

/** `T` with every part wrapped in a `Setting`, so that a value without its note does not compile. */
export type Noted<T> = Setting<Frozen<T>> | (T extends object ? NotedParts<T> : never);
export type NotedParts<T> = { readonly [K in keyof T]: Noted<T[K]> };

export type PresetTerms = Omit<Terms, 'fund' | 'name'>;

/** A starting point for a new fund's terms. */
export interface Preset {
  id: string;
  title: { en: string; zh: string };
  /** What the fund may hold. */
  scope: Setting<readonly InstrumentKind[]>;
  settings: NotedParts<PresetTerms>;
}

function plain(node: unknown): unknown {
  if (node instanceof Setting) return plain(node.value);
  if (Array.isArray(node)) return node.map(plain);
  if (typeof node !== 'object' || node === null) return node;
  return Object.fromEntries(Object.entries(node).map(([key, part]) => [key, plain(part)]));
}

/** A fresh copy of a preset's terms, without the notes. */
export const termsOf = ({ settings }: Preset): PresetTerms => plain(settings) as PresetTerms;
