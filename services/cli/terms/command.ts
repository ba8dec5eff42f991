import type { Command, Option } from 'commander';
import { InputError } from '../../../shared/base/input-error';
import { addReadOptions } from '../io/read-options';
import type { FromTableFlags } from './from-table';

export function addTermsCommand(program: Command, preset: Option): void {
  const init = program
    .command('terms')
    .description("make a fund's terms")
    .command('init')
    .description("print a new fund's terms, from its valuation table, from a preset, or from both")
    .option('--from <table>', 'the valuation table that gives its name, classes, decimals and cash accounts')
    .addOption(preset)
    .option('--fund <id>', "the fund's code", 'F001')
    .option('--json', 'print plain JSON, without the comments');
  addReadOptions(init).action(async ({ from, ...flags }: Omit<FromTableFlags, 'from'> & { from?: string }) => {
    if (from !== undefined) {
      const { text, notices } = await (await import('./from-table.js')).termsFromTable({ from, ...flags });
      process.stdout.write(text);
      for (const line of notices) process.stderr.write(`${line}\n`);
    } else if (flags.preset !== undefined) {
      process.stdout.write((await import('./init.js')).initTerms({ ...flags, preset: flags.preset }));
    } else {
      throw new InputError('option-invalid', 'give --from <table>, --preset <name>, or both');
    }
  });
}
