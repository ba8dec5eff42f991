/** The console page that an alert about a day's register links to. */
export const pageOfRegister = (fund: string, date: string): string =>
  `funds/${encodeURIComponent(fund)}/registers/${date}`;
