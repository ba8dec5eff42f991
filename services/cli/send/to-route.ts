import { Receipt } from '../../../contracts/events/events';
import type { Side } from '../../../contracts/primitives';
import { restClient } from '../io/rest-client';
import type { Destination } from './destination';

const LF = Buffer.from('\n');

export function toRoute(address: string, side: Side): Destination {
  const { base, call } = restClient(address);
  const path = `/v1/books/${side}/events`;
  return {
    name: `${base}${path}`,
    async take(lines) {
      const receipt = await call(
        path,
        Receipt,
        Buffer.concat(lines.flatMap(({ content }) => [Buffer.from(content), LF])),
      );
      // The book counts lines from the start of the batch.
      const refusals = receipt.refusals.map((refusal) => ({
        ...refusal,
        line: lines[(refusal.line ?? 0) - 1]?.number,
      }));
      return { ...receipt, refusals };
    },
    close: async () => {},
  };
}
