// Copies topics into one PostgreSQL table, with an insert for each batch. It says when it has joined, and when it is done.
import { Kafka, logLevel } from 'kafkajs';
import { Pool } from 'pg';

const INSERT = 'insert into events select $1, $2, * from unnest($3::bigint[], $4::text[], $5::text[])';

async function main([broker = '', connectionString, expected, ...topics]: string[]): Promise<void> {
  const pool = new Pool({ connectionString });
  await pool.query('create table events (topic text, part integer, position bigint, key text, body text)');
  const consumer = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING }).consumer({ groupId: `${topics}` });
  await consumer.subscribe({ topics, fromBeginning: true });
  let left = Number(expected);
  await consumer.run({
    partitionsConsumedConcurrently: topics.length,
    async eachBatch({ batch: { topic, partition, messages } }) {
      const columns = (['offset', 'key', 'value'] as const).map((name) => messages.map((each) => String(each[name])));
      await pool.query(INSERT, [topic, partition, ...columns]);
      left -= messages.length;
      if (left === 0) process.send?.('done');
    },
  });
  process.send?.('joined');
}

process.on('disconnect', () => process.exit());
void main(process.argv.slice(2));
