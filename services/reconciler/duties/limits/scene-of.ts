import type { BookState, ClosedDay } from '../../../../contracts/books/closed-day';
import { portfolioOf } from './portfolio';
import type { Scene, Surroundings, Turnover } from './scene';
import { rollTurnover } from './shapes/turnover';

export interface BookDay {
  day: ClosedDay;
  previous: BookState;
}

export function sceneOf({ day, previous }: BookDay, turnover: Turnover, around: Surroundings): Scene {
  const portfolio = portfolioOf(day, previous, around.terms.currency);
  return { ...around, portfolio, turnover: rollTurnover(turnover, previous.date, portfolio, around) };
}
