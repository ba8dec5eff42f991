import { type Command, Option } from 'commander';

/** Adds the options that say how to read an ambiguous file. */
export function addReadOptions(command: Command): Command {
  return command
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2025').choices(['dmy', 'mdy', 'ymd']))
    .addOption(new Option('--decimal-mark <mark>', 'how to read 1.234 and 1,234').choices(['point', 'comma']))
    .addOption(new Option('--delimiter <mark>', 'what parts the cells').choices(['comma', 'semicolon', 'tab', 'pipe']))
    .addOption(new Option('--kind <kind>', 'what a plain list holds').choices(['trades', 'cash', 'holdings']))
    .option('--encoding <name>', 'the encoding of a text file, such as gb18030 or big5')
    .option('--sheet <name>', 'read only this sheet, even if it is hidden or a forecast')
    .option('--date <date>', 'the date of a table that states none, as YYYY-MM-DD')
    .option('--account <name>', 'the account of a list that has no column for it')
    .option('--currency <code>', 'the currency of a list that has no column for it')
    .option('--mapping <file>', 'a saved column mapping, as JSON or YAML');
}
