import type { BookState, ClosedDay } from '../../../../../../contracts/books/closed-day';
import type { Scene, Surroundings, Turnover } from '../model/limit-context';
import { portfolioOf } from '../model/portfolio';
import { rollTurnover } from '../shapes/turnover';

export interface BookDay {
  day: ClosedDay;
  previous: BookState;
}

export function sceneOf({ day, previous }: BookDay, turnover: Turnover, around: Surroundings): Scene {
  const portfolio = portfolioOf(day, previous, around.terms.currency);
  return { ...around, portfolio, turnover: rollTurnover(turnover, previous.date, portfolio, around) };
}
