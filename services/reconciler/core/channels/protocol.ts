import type { AlertNotice } from '../../../../contracts/api/alerts';
import type { ChannelKind, ChannelOf } from '../../../../contracts/api/channels';

export interface Attempt {
  /** The same for every retry of one notice to one channel. */
  deliveryId: string;
  nowMs: number;
  timeoutMs?: number;
}

/** A `reason` is made of our own words and numbers, since a receiver's text can echo a secret. */
export type Delivery =
  | { outcome: 'delivered' }
  | { outcome: 'retry'; reason: string; retryAfterMs?: number }
  | { outcome: 'rejected'; reason: string };

export interface Pacing {
  /** The least time between two attempts on one channel. */
  minIntervalMs: number;
  /** How often a firing alert must be sent again. */
  repeatEveryMs?: number;
}

export interface Post {
  url: string;
  headers?: Record<string, string>;
  body: string;
}

export interface Answer {
  status: number;
  body: string;
}

/** How one service is spoken to. */
export interface Protocol<K extends ChannelKind> {
  pacing: Pacing;
  post(channel: ChannelOf<K>, notice: AlertNotice, attempt: Attempt): Post;
  read(answer: Answer): Delivery;
}
