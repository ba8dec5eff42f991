const lastRecord = (test: string) =>
  `(select max(seq) from audit where audit.fund = days.fund and audit.subject = days.date and ${test})`;

/** The days that were restated before this format, and not attributed since, make one alert. */
export const PUBLISHING_TABLES_2 = `
  alter table funds add column worst_day TEXT;
  alter table days add column error_since INT;
  create index days_in_error on days (fund, date) where error_since is not null;
  create index days_by_error on days (error_since) where error_since is not null;
  update days set error_since = 0 where ${lastRecord("kind = 'nav.restated'")}
    > coalesce(${lastRecord(`kind = 'approval.approved' and detail like '%"kind":"attribute-error"%'`)}, 0);`;
