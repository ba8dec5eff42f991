export const CEILING_TABLES = `
  create table over_ceiling (fund TEXT not null, date TEXT not null, net_assets TEXT not null, allowed INT not null,
    primary key (fund, date));`;

export const daysOverCeiling = ({ db }, fund) =>
  db.selectFrom('over_ceiling').select(['date', 'net_assets', 'allowed']).where('fund', '=', fund).orderBy('date');
