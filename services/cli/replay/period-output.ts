import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { ClosedDay } from '../../../contracts/books/closed-day';
import { PeriodId } from '../../../contracts/duties/periods';
import { type BothSides, bothSides, SIDES, type Side } from '../../../contracts/primitives';
import type { Language } from '../../../contracts/words';
import { type Period, periodNamed } from '../../../shared/accounting/calendar/period';
import type { Rules } from '../../../shared/accounting/terms/rules';
import { InputError, messageOf, quoted } from '../../../shared/base/input-error';
import { GRID_FILES } from '../../reconciler/core/exports/grid-files';
import { checkFees } from '../../reconciler/duties/fees/rules/check-fees';
import { feeGrid } from '../../reconciler/duties/fees/rules/grid';
import { addDay, type BookMonth } from '../../reconciler/duties/months/rules/book-month';
import { compareStatements } from '../../reconciler/duties/periods/rules/compare-statements';
import { periodGrids } from '../../reconciler/duties/periods/rules/grids';
import { feesText, statementsText } from './period-text';

export interface PeriodOptions {
  statements?: string;
  fees?: boolean;
  out?: string;
  book?: Side;
  showBook?: string;
  language?: Language;
}

const invalid = (message: string) => new InputError('option-invalid', message);

/** What `--statements` and `--fees` add to a replay. */
export class PeriodOutput {
  private readonly months = bothSides((): BookMonth[] => []);
  private readonly period: Period | undefined;

  constructor(private readonly options: PeriodOptions) {
    const { statements, fees, out, book } = options;
    this.period = periodNamed(statements ?? '');
    if (statements !== undefined && !this.period)
      throw invalid(`--statements must be ${PeriodId.description}, not ${quoted(statements)}`);
    if (out !== undefined && !statements && !fees) throw invalid('--out needs --statements or --fees');
    if (book && !statements && !options.showBook) throw invalid('--book needs --statements or --show-book');
    if (out !== undefined && !this.file) throw invalid(`--out must end in .xlsx, .csv or .html, not ${quoted(out)}`);
  }

  private get file() {
    const extension = extname(this.options.out ?? '');
    return GRID_FILES.get(extension.slice(1).toLowerCase());
  }

  take(days: Partial<BothSides<ClosedDay>>): void {
    for (const side of this.period || this.options.fees ? SIDES : [])
      if (days[side]) addDay(this.months[side], days[side]);
  }

  /** Writes the file, if one is wanted. A fault still leaves the days to be printed. */
  async finish(rules: Rules) {
    const { period, months, file } = this;
    const { out = '', book, language = 'en' } = this.options;
    const statements = period && compareStatements(months, period, rules);
    const fees = this.options.fees ? checkFees(months, rules) : undefined;
    const faults = period && !statements ? [`Neither file has a valuation day after take-on in ${period.id}`] : [];
    if (file && faults.length === 0) {
      const grids = [
        ...(statements ? periodGrids(statements, { book, language }) : []),
        ...(fees ? [feeGrid(fees, language)] : []),
      ];
      const content = await file.write(grids, `${rules.terms.latest.fund} ${period?.id ?? ''}`.trim(), language);
      await writeFile(out, content).catch((error) => faults.push(`${out}: cannot write it: ${messageOf(error)}`));
    }
    const unagreed = statements?.agreement === 'differs' || statements?.agreement === 'not-checked';
    return {
      json: { statements, fees },
      text: (statements ? statementsText(statements, book) : '') + (fees ? feesText(fees) : ''),
      differs: unagreed || fees?.some(({ problems }) => problems.length > 0) === true,
      faults,
    };
  }
}
