import { useSyncExternalStore } from 'react';
import { type Language, word } from '../../../contracts/words';

export type Pair = readonly [en: string, zh: string];

const STORED = 'twinbook.language';
const listeners = new Set<() => void>();
let current: Language = (localStorage.getItem(STORED) ?? navigator.language).startsWith('zh') ? 'zh' : 'en';

export const language = (): Language => current;

/** Each text is written in both languages where it is used, so neither can be missing. */
export const t = (en: string, zh: string): string => (current === 'en' ? en : zh);

/** A field's name or fixed value, as a heading. */
export const term = (name: string): string => word(name, current).replace(/^./, (first) => first.toUpperCase());

export function setLanguage(next: Language): void {
  current = next;
  localStorage.setItem(STORED, next);
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** The root component calls this, so that a change of language renders everything again. */
export const useLanguage = (): Language => useSyncExternalStore(subscribe, language);

/** Names for the values of a type. One that a newer service adds is shown as it comes. */
export function labels<K extends string>(pairs: Record<K, Pair>) {
  const known = new Map<string, Pair>(Object.entries(pairs));
  const label = (key: string): string => t(...(known.get(key) ?? [key, key]));
  return Object.assign(label, {
    has: (key: string) => known.has(key),
    options: () => [...known.keys()].map((key) => [key as K, label(key)] as const),
  });
}
