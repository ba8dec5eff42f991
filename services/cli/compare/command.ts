import { type Command, Option } from 'commander';
import { addReadOptions } from '../io/read-options';

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('reconcile two valuation tables or other statements of one kind, or two folders of them')
    .argument('<manager>', "the manager's file or folder")
    .argument('<custodian>', "the custodian's file or folder")
    .option('--same', 'the two are of one fund or account, though they name it differently')
    .option(
      '--terms <files...>',
      "funds' terms, by which to say whose fee or interest accrual is the expected one; give it last",
    )
    .option('--all', 'list every break and every agreed pair, not only the first root causes')
    .option('--out <file>', 'also write a workbook (.xlsx) or a page to print (.html)')
    .addOption(new Option('--language <code>', 'of the text and of that file (default: en)').choices(['en', 'zh']))
    .option('--json', 'print one JSON document');
  addReadOptions(command)
    .option('--manager-mapping <file>', "a column mapping for the manager's files only")
    .option('--custodian-mapping <file>', "a column mapping for the custodian's files only")
    .action(async (manager: string, custodian: string, flags) => {
      (await import('../../reconciler/core/files/off-thread.js')).prepareToRead();
      process.exitCode = await (await import('./compare.js')).compare({ manager, custodian }, flags);
    });
}
