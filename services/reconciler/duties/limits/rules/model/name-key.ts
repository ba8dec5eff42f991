/** Case, spacing and the width of brackets differ between systems that mean the same firm. */
export const nameKey = (name: string): string => name.normalize('NFKC').replace(/\s+/g, '').toLowerCase();
