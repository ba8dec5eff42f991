import { tableOf } from '../../services/cli/demo/tables/table';

/** Sets a fund's terms and uploads each side's tables. A side's first takes its book on. */
export async function sendTables(admin, { terms, ...sides }) {
  await admin.put(`/v1/funds/${terms.fund}/terms`, terms);
  for (const [book, tables] of Object.entries(sides)) {
    for (const [at, table] of tables.entries())
      await sendTable(admin, terms.fund, book, table, at === 0 ? 'take-on' : 'day');
  }
}

export const sendTable = (admin, fund, book, table, use = 'day') =>
  admin.post(
    `/v1/funds/${fund}/uploads?use=${use}&book=${book}&apply=true&accept=unbalanced`,
    Buffer.isBuffer(table) ? table : tableOf(table),
    { 'content-type': 'application/octet-stream' },
  );
