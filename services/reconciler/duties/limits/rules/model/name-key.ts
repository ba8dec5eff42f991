/** A key for comparing names. Systems differ in the case, spacing and bracket width of the same firm's name. */
export const nameKey = (name: string): string => name.normalize('NFKC').replace(/\s+/g, '').toLowerCase();
