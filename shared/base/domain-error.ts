import { InputError } from './input-error';

/**
 * The input is well formed, but what it names is missing or forbidden, it conflicts with the current state, or it is
 * too large.
 */
export class DomainError extends InputError {
  constructor(
    readonly kind: 'not-found' | 'forbidden' | 'conflict' | 'too-large',
    code: string,
    message: string,
  ) {
    super(code, message);
  }
}

export const notFound = (message: string) => new DomainError('not-found', 'not-found', message);
export const forbidden = (message: string) => new DomainError('forbidden', 'forbidden', message);
export const conflict = (code: string, message: string) => new DomainError('conflict', code, message);

export function found<T>(value: T | undefined, otherwise: string): T {
  if (value === undefined) throw notFound(otherwise);
  return value;
}
