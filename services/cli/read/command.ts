import type { Command } from 'commander';
import { addReadOptions } from '../io/read-options';
import type { ReadFlags } from '../io/statement-files';

export function addReadCommand(program: Command): void {
  const command = program
    .command('read')
    .description('show what was understood of a valuation table or a bank, depository or broker statement')
    .argument('<file...>', 'the file; of several, the pages of one statement are joined')
    .option('--join', 'join the pages of a statement within one file too')
    .option('--all', 'list every row, not only the first')
    .option('--json', 'print one JSON document');
  addReadOptions(command).action(
    async (paths: string[], flags: ReadFlags & Partial<Record<'join' | 'all' | 'json', boolean>>) => {
      const { readOptionsOf, readStatementFile, readStatementFiles } = await import('../io/statement-files.js');
      const options = await readOptionsOf(flags);
      const [path = ''] = paths;
      const reading = await (paths.length > 1 || flags.join
        ? readStatementFiles(paths, options)
        : readStatementFile(path, options));
      const text = flags.json
        ? JSON.stringify(reading, null, 2)
        : (await import('./statement-text.js')).renderReading(reading, flags.all);
      process.stdout.write(`${text}\n`);
    },
  );
}
