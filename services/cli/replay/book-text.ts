import type { ClosedDay } from '../../../contracts/books/closed-day';
import { type BothSides, isDate, SIDES, type Side } from '../../../contracts/primitives';
import { grouped } from '../../../contracts/words';
import type { Rules } from '../../../shared/accounting/terms/rules';
import { InputError, quoted } from '../../../shared/base/input-error';
import { bookGrids } from '../../reconciler/core/exports/book-grids';
import { section, table } from '../io/text-layout';

export interface BookOptions {
  showBook?: string;
  book?: Side;
  all?: boolean;
}

/** What `--show-book` adds to a replay. Without it, it does nothing. */
export class ShownBooks {
  readonly days: Partial<BothSides<ClosedDay>> = {};

  constructor(private readonly options: BookOptions) {
    const { showBook } = options;
    if (showBook !== undefined && !isDate(showBook))
      throw new InputError('option-invalid', `--show-book must be a date written YYYY-MM-DD, not ${quoted(showBook)}`);
  }

  take(days: Partial<BothSides<ClosedDay>>): void {
    const { showBook, book } = this.options;
    for (const side of book ? [book] : SIDES)
      if (showBook && days[side]?.date === showBook) this.days[side] = days[side];
  }

  faults(): string[] {
    const { showBook } = this.options;
    return showBook && Object.keys(this.days).length === 0 ? [`--show-book: no book closed ${showBook}`] : [];
  }

  text({ terms }: Rules): string {
    const lines = Object.entries(this.days).flatMap(([side, day]) => [
      '',
      `The ${side}'s book at the close of ${day.date}`,
      ...bookGrids(day, terms.on(day.date), 'en').flatMap(({ name, rows }) => {
        const cells = rows.map((row) => row.map((cell) => (typeof cell === 'string' ? cell : grouped(cell.figure))));
        return section(name, table(cells), this.options.all ?? false);
      }),
    ]);
    return lines.map((line) => `${line.trimEnd()}\n`).join('');
  }
}
