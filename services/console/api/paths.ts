import type { Side } from '../../../contracts/primitives';
import { at, withQuery } from './client';

export const SIDES: readonly Side[] = ['manager', 'custodian'];

export interface DayKey {
  fund: string;
  date: string;
}

export const fundPage = (fund: string) => at`/funds/${fund}`;
export const dayPage = ({ fund, date }: DayKey) => at`/funds/${fund}/days/${date}`;
export const accountPage = (day: DayKey, code: string) => dayPage(day) + at`/accounts/${code}`;
export const breakPage = (id: string) => at`/breaks/${id}`;
export const eventPage = (fund: string, side: Side, id: string, market?: boolean) =>
  withQuery(at`/funds/${fund}/events/${side}`, { id, market: market || undefined });
export const correctTogetherPage = (fund: string) => `${fundPage(fund)}/correct`;
export const pricesPage = (fund: string) => `${fundPage(fund)}/agreed-prices`;
export const tailsPage = (fund: string) => `${fundPage(fund)}/tail-differences`;
export const distributionsPage = (fund: string) => `${fundPage(fund)}/distributions`;
export const periodsPage = (fund: string) => `${fundPage(fund)}/periods`;
export const periodPage = (fund: string, period: string) => periodsPage(fund) + at`/${period}`;
export const feesPage = (fund: string) => `${fundPage(fund)}/fees`;
export const limitsPage = (fund: string) => at`/funds/${fund}/limits`;
export const breachPage = (id: string) => at`/breaches/${id}`;
export const registerPage = ({ fund, date }: DayKey) => at`/funds/${fund}/registers/${date}`;
export const instructionPage = (fund: string, id: string) => at`/funds/${fund}/instruction?id=${id}`;

export const dayApi = (day: DayKey) => `/v1${dayPage(day)}`;
export const bookDayApi = (side: Side, day: DayKey, part: string, version?: number) =>
  withQuery(`/v1/books/${side}${dayPage(day)}/${part}`, { version });
export const instructionApi = (fund: string, id: string) => at`/v1/funds/${fund}/instructions/${id}`;
