#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { PRESETS } from '../../contracts/presets';
import { SIDES } from '../../contracts/primitives';
import { version } from '../../package.json';
import { InputError } from '../../shared/base/input-error';
import { SERVICES } from '../../shared/platform/runtime/environment';
import { addCompareCommand } from './compare/command';
import { EXIT } from './io/exit';
import { addReadCommand } from './read/command';
import { addTermsCommand } from './terms/command';

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const presetOption = (description: string) =>
  new Option('--preset <name>', description).choices(PRESETS.map(({ id }) => id));

// Each command loads its own code when it runs, so that none pays for another's libraries.
const program = new Command('twinbook')
  .description("Keeps a fund's two books, the manager's and the custodian's, and reconciles them every day.")
  .version(version)
  .showHelpAfterError('(add --help for usage)')
  .addHelpText('after', '\nExit status: 0 nothing differs, 1 breaks are open, 2 unusable input.')
  .exitOverride();

program
  .command('replay')
  .description('run both books and the reconciler over two event files')
  .requiredOption('--terms <file>', "the fund's terms, as JSON or YAML")
  .requiredOption('--manager <file>', "the manager's events, one JSON object a line")
  .requiredOption('--custodian <file>', "the custodian's events")
  .option('--calendar <file>', 'extend a calendar or add one; may be repeated', collect)
  .option('--lists <file>', 'the lists and consents that the limits are judged by, as JSON or YAML')
  .option('--all', 'list every break, not only the first root causes')
  .option('--statements <period>', "add both books' statements for 2025-03, 2025-Q1, 2025-H1 or 2025")
  .option('--fees', "add each period's fees and their payment")
  .option('--out <file>', 'also write those to an .xlsx, .csv or .html file')
  .option('--show-book <date>', "add both books' positions, cash, dues, rates, reference data and journal of a day")
  .addOption(new Option('--book <side>', "only this book's statements or day").choices(SIDES))
  .addOption(new Option('--language <code>', 'of that file (default: en)').choices(['en', 'zh']))
  .option('--json', 'print one JSON document')
  .action(async (options) => {
    process.exitCode = await (await import('./replay/replay.js')).replay(options);
  });

addCompareCommand(program);
program
  .command('serve')
  .description('run all three services on a data folder, or one of them in a cluster')
  .option('--data <dir>', 'the folder of the embedded store; it is made if need be')
  .addOption(new Option('--service <name>', 'run one service, set up by TWINBOOK_ variables').choices(SERVICES))
  .option('--inbox <dir>', 'take every file that appears in its folders manager and custodian')
  .option('--port <n>', 'the port to listen on; 0 takes a free one', wholeNumber, 8080)
  .option('--host <address>', 'the address to listen on', '127.0.0.1')
  .action(async (options) => (await import('./serve/serve.js')).serve(options));

program
  .command('send')
  .description("put an event file on a book's topic, set up by TWINBOOK_KAFKA_ variables, or on its route")
  .argument('<file>', 'events, one JSON object a line')
  .addOption(new Option('--book <side>', 'whose events they are').choices(SIDES).makeOptionMandatory())
  .option('--url <address>', 'use the route of the service there, with the token in TWINBOOK_TOKEN')
  .option('--json', 'print one JSON document')
  .action(async (file, options) => {
    process.exitCode = await (await import('./send/send.js')).send(file, options);
  });

program
  .command('demo')
  .description('write seeded, made-up funds with planted faults, as events and as valuation tables')
  .argument('[dir]', 'the same as --out')
  .option('--out <dir>', 'where to write them (default: twinbook-demo)')
  .addOption(presetOption('funds with all that this agreement allows; by default one, clean, for a year'))
  .option('--seed <text>', 'the same seed gives the same funds')
  .option('--funds <n>', 'how many funds (default: 3)', wholeNumber)
  .option('--days <n>', 'valuation days (default: 10)', wholeNumber)
  .option('--orders <n>', 'orders for each fund and day (default: 20)', wholeNumber)
  .option('--holdings <n>', 'securities in each fund (default: 30)', wholeNumber)
  .option('--faults <n>', 'faults in every fund (default: none, small and large in turn)', wholeNumber)
  .option('--start <date>', 'the first valuation day')
  .option('--serve', 'load them into a scratch service and serve it')
  .option('--port <n>', 'with --serve (default: 8080, or a free one)', wholeNumber)
  .option('--json', 'print one JSON document')
  .action(async (dir, options) => (await import('./demo/command.js')).demo({ out: dir, ...options }));

addTermsCommand(program, presetOption('the custody agreement to start from'));
addReadCommand(program);

const onStores = (command: Command) =>
  command
    .option('--data <dir>', 'the embedded store in this folder')
    .option(
      '--cluster',
      'the databases of TWINBOOK_MANAGER_, TWINBOOK_CUSTODIAN_ and TWINBOOK_RECONCILER_DATABASE_URL',
    );

onStores(program.command('verify'))
  .description('recompute the hash chains, rebuild the books from their events, and name the first altered record')
  .option('--heads <file>', 'also check that the chains still hold the heads that an earlier `verify --json` printed')
  .option('--json', 'print one JSON document')
  .action(async (options) => {
    process.exitCode = await (await import('./upkeep/verify.js')).verify(options);
  });

onStores(program.command('backup'))
  .description('copy all three stores, running or not, to a new data folder')
  .requiredOption('--out <dir>', 'the folder to write')
  .action(async (options) => (await import('./upkeep/backup.js')).backup(options));

onStores(program.command('restore'))
  .description('fill empty stores from a back-up or from any data folder')
  .requiredOption('--from <dir>', 'the folder to read')
  .option('--new-topics', 'forget the Kafka offsets, because the topics are not the ones that they count')
  .action(async (options) => (await import('./upkeep/backup.js')).restore(options));

program
  .command('accept-loss')
  .description('let a service go on after a topic lost messages unread, once they have been sent again')
  .argument('<topic>', 'as /healthz names it; the database is that of TWINBOOK_DATABASE_URL')
  .option('--data <dir>', 'the data folder of the single process, which must be stopped')
  .action(async (topic, options) => (await import('./upkeep/accept-loss.js')).acceptLoss(topic, options));

program
  .command('dossier')
  .description("print a fund-day's whole evidence as JSON, with both books' events as they were sent")
  .argument('<fund>')
  .argument('<date>', 'a day; or a period such as 2025-Q1, for its statements, sign-off and fees')
  .requiredOption('--url <address>', 'the service; the token is TWINBOOK_TOKEN')
  .option('--manager-url <address>', "the manager's book, if it has another address")
  .option('--custodian-url <address>', "the custodian's book, if it has another address")
  .action(async (fund, date, options) => (await import('./upkeep/dossier.js')).dossier(fund, date, options));

program
  .command('test-alerts')
  .description('send a test alert, and its resolution, to the channels in the file that TWINBOOK_ALERT_CHANNELS names')
  .option('--channel <name>', 'only this channel')
  .action(async (options) => {
    process.exitCode = await (await import('./upkeep/test-alerts.js')).testAlerts(options);
  });

// It is no error if the reader closes the pipe early, as `head` does.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.unusable;
    return;
  }
  // Node's own status for a crash is 1, which a script would read as "breaks are open".
  process.exitCode = EXIT.unusable;
  console.error('twinbook:', error instanceof InputError ? error.message : error);
});
