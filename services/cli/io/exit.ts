export const EXIT = { agreed: 0, differs: 1, unusable: 2 } as const;
