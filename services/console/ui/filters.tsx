import { useEffect, useState } from 'react';
import { useSearchParams } from 'react-router';
import { t } from '../text/language';
import { Input, type Options, Select } from './forms';

const TYPING_MS = 300;

/** Filters live in the address, so a view can be bookmarked, shared and come back to. */
export function useFilters<const K extends string>(...names: K[]) {
  const [params, setParams] = useSearchParams();
  const values = Object.fromEntries(names.map((name) => [name, params.get(name) ?? ''])) as Record<K, string>;
  const set = (name: K, value: string) => {
    const next = new URLSearchParams(location.search);
    if (value) next.set(name, value);
    else next.delete(name);
    setParams(next, { replace: true });
  };
  return { values, set, bind: (name: K) => ({ value: values[name], set: (value: string) => set(name, value) }) };
}

interface Bound {
  label: string;
  value: string;
  set(value: string): void;
}

export const SelectFilter = ({ label, value, set, options, any }: Bound & { options: Options; any?: string }) => (
  <Select
    label={label}
    value={value}
    onChange={({ target }) => set(target.value)}
    options={[['', any ?? t('Any', '全部')], ...options]}
  />
);

/** A text filter, which takes effect once the typing pauses. */
export function TextFilter({ label, value, set, type = 'search' }: Bound & { type?: 'search' | 'date' }) {
  const [draft, setDraft] = useState<string>();
  useEffect(() => {
    if (draft === undefined || draft.trim() === value) return;
    const timer = setTimeout(() => set(draft.trim()), TYPING_MS);
    return () => clearTimeout(timer);
  }, [draft, value, set]);
  return (
    <Input
      label={label}
      type={type}
      value={draft ?? value}
      onChange={({ target }) => setDraft(target.value)}
      onBlur={() => {
        if (draft !== undefined) set(draft.trim());
        setDraft(undefined);
      }}
    />
  );
}
