// Only matches two feeds' trades: by reference, and what is left by daily totals. It prints where they differ.
import { DuckDBInstance } from '@duckdb/node-api';

const tradesIn = (file: string, sign: number) => `
  select ${sign} as sign, ref, date, security, side, settleDate, ${sign} * quantity as quantity,
    ${sign} * coalesce(amount, round(quantity * price, 2)) as gross, ${sign} * fees as fees
  from read_json(${file}, format = 'newline_delimited', columns = {
    type: 'varchar', ref: 'varchar', date: 'date', security: 'varchar', side: 'varchar', settleDate: 'date',
    quantity: 'decimal(14, 2)', price: 'decimal(14, 4)', amount: 'decimal(18, 2)', fees: 'decimal(18, 2)' })
  where type = 'trade.executed'`;

// The custodian's figures are negated, so what agrees sums to nothing.
const UNMATCHED = `
  with trades as (${tradesIn('$manager', 1)} union all ${tradesIn('$custodian', -1)}),
  refs as (
    select date, security, side, settleDate, case when min(sign) < max(sign) then ref end as shared_ref,
      sum(quantity) as quantity, sum(gross) as gross, sum(fees) as fees
    from trades group by ref, date, security, side, settleDate
    having sum(quantity) <> 0 or sum(gross) <> 0 or sum(fees) <> 0)
  select date::varchar as date, security from refs
  group by shared_ref, date, security, side, settleDate
  having sum(quantity) <> 0 or sum(gross) <> 0 or sum(fees) <> 0`;

async function main([manager = '', custodian = '']: string[]): Promise<void> {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
  const result = await (await instance.connect()).runAndReadAll(UNMATCHED, { manager, custodian });
  process.stdout.write(JSON.stringify(result.getRowObjectsJson()));
}

void main(process.argv.slice(2));
