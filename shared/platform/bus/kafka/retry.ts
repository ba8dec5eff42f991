export type KafkaError = Error & { retriable?: boolean; type?: string };

/** kafkajs wraps an error once for each layer that gave up on it. */
export function rootCause(error: unknown): KafkaError {
  const { cause, errors } = error as { cause?: unknown; errors?: unknown[] };
  const inner = cause ?? errors?.[0];
  return inner ? rootCause(inner) : (error as KafkaError);
}

/** kafkajs marks these as final, though joining the group again cures them. */
const CURED_BY_JOINING = ['REBALANCE_IN_PROGRESS', 'ILLEGAL_GENERATION', 'UNKNOWN_MEMBER_ID'];

export function isRetriable(error: unknown): boolean {
  const { retriable, type } = rootCause(error);
  return retriable === true || CURED_BY_JOINING.includes(type ?? '');
}

export function backOffMs(failures: number): number {
  return Math.min(100 * 2 ** failures, 3000);
}

/** Stops waiting after a while. The work itself goes on. */
export async function within<T>(timeoutMs: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const error = Object.assign(new Error('Kafka did not answer in time'), { retriable: true });
    timer = setTimeout(reject, Math.max(timeoutMs, 0), error);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
