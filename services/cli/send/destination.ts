import type { Receipt } from '../../../contracts/events/events';
import type { Line } from '../../../shared/base/lines';

export interface Destination {
  name: string;
  /** Resolves once the destination has stored the lines. Each refusal carries its line's number in the file. */
  take(lines: Line[]): Promise<Receipt>;
  close(): Promise<void>;
}
