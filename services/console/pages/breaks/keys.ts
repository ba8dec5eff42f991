import { useEffect } from 'react';

function press(key: string): boolean {
  const rows = [...document.querySelectorAll('tbody tr')];
  const row = document.activeElement?.closest('tbody tr');
  if (key === 'j' || key === 'k') {
    rows[row ? rows.indexOf(row) + (key === 'j' ? 1 : -1) : 0]?.querySelector<HTMLElement>('.wide a')?.focus();
    return true;
  }
  const target =
    key === 'x' ? row?.querySelector('input') : document.querySelector<HTMLElement>(`[aria-keyshortcuts="${key}"]`);
  target?.click();
  return !!target;
}

/** `j` and `k` move the focus through the rows, `x` selects one, and a button's own key presses it. */
export function useKeys(): void {
  useEffect(() => {
    const listen = (event: KeyboardEvent) => {
      const typing = (event.target as Element).closest('dialog, textarea, select, input:not([type=checkbox])');
      if (typing || event.ctrlKey || event.metaKey || event.altKey || !/^[a-z]$/.test(event.key)) return;
      if (press(event.key)) event.preventDefault();
    };
    addEventListener('keydown', listen);
    return () => removeEventListener('keydown', listen);
  }, []);
}
