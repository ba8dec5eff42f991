import type { BookState } from '../../../../../contracts/books/closed-day';
import type { TrackedInstruction } from '../../../../../contracts/duties/instructions';
import { routineOf } from '../../../../../contracts/terms/terms';
import { todayFor } from '../../../../../shared/accounting/terms/deadlines';
import { termsAt } from '../../../../../shared/accounting/terms/rules';
import type { Db } from '../../../core/context/reconciler';
import { closedState } from '../../../core/storage/book-days';
import { booksOf, isRestating, requireRules } from '../../../core/storage/funds';
import { withDefinitions } from '../../../core/storage/markets';
import { inForce } from '../rules/authority';
import { settingsOn } from '../rules/instruction';
import type { InstructionContext } from '../rules/instruction-context';
import { noticesOf } from './notices';

export async function readContext(db: Db, fund: string, nowMs: number): Promise<InstructionContext> {
  const rules = await requireRules(db, fund);
  const book = (await booksOf(db, fund)).custodian;
  const today = todayFor(rules, nowMs);
  return {
    ...{ fund, nowMs, today, rules },
    calendar: rules.calendar,
    timeZone: routineOf(rules.terms.latest).timeZone,
    terms: termsAt(rules, today),
    settings: settingsOn(rules, today),
    notice: inForce(await noticesOf(db, fund), nowMs),
    state: (await closedState(db, fund, 'custodian', book.closed_through))?.state,
    digest: book.adopted,
    restating: isRestating(book) || book.digest !== book.adopted,
  };
}

/** Adds to a close the reference data of the securities that the instructions trade, which the fund may not hold. */
export async function withTradedSecurities(
  db: Db,
  state: BookState,
  items: readonly TrackedInstruction[],
): Promise<BookState> {
  const securities = items.flatMap(({ instruction }) => instruction.trade?.security ?? []);
  return securities.length > 0 ? withDefinitions(db, state, securities) : state;
}
