import type { BookState, ClosedDay } from '../../../../../../contracts/books/closed-day';
import type { LimitContext, LimitInputs, Turnover } from '../model/limit-context';
import { portfolioOf } from '../model/portfolio';
import { rollTurnover } from '../shapes/turnover';

export interface BookDay {
  day: ClosedDay;
  previous: BookState;
}

export function buildContext({ day, previous }: BookDay, turnover: Turnover, inputs: LimitInputs): LimitContext {
  const portfolio = portfolioOf(day, previous, inputs.terms.currency);
  return { ...inputs, portfolio, turnover: rollTurnover(turnover, previous.date, portfolio, inputs) };
}
