import type { Waiting } from '../../../contracts/books/closed-day';
import { InputError } from '../../base/input-error';

/** Thrown when valuing a day would take a guess. The book keeps its events, and waits for what the message names. */
export class Unbookable extends InputError {
  constructor(
    readonly waitsFor: Waiting['code'],
    message: string,
  ) {
    super('unbookable', message);
  }
}
