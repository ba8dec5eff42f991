import type { FastifyReply, FastifyRequest } from 'fastify';

/** A sender that has been let in and falls silent for this long is cut off, so that it cannot keep the others out. */
const SILENCE_MS = 60_000;

/**
 * Limits the bytes of bodies that one route holds at once. A request beyond the limit is left unread until others are
 * done, so its body takes none of our memory.
 */
export class BodyBudget {
  private readonly waiting = new Map<FastifyRequest, () => void>();
  private readonly held = new Map<FastifyRequest, number>();
  private readonly inUse = new Set<FastifyRequest>();

  constructor(private freeBytes: number) {}

  /** The route's `preParsing` hook. */
  readonly admit = (request: FastifyRequest, reply: FastifyReply): Promise<void> =>
    new Promise((resolve) => {
      const { bodyLimit } = request.routeOptions;
      const declared = Number(request.headers['content-length'] ?? bodyLimit);
      // One that is over the limit is refused unread, and one whose sender has gone is never read.
      if (declared > bodyLimit || reply.raw.destroyed) return resolve();
      reply.raw.once('close', () => this.inUse.has(request) || this.release(request));
      this.waiting.set(request, () => {
        if (declared > this.freeBytes) return;
        this.freeBytes -= declared;
        this.held.set(request, declared);
        this.waiting.delete(request);
        request.raw.socket.setTimeout?.(SILENCE_MS);
        resolve();
      });
      this.waiting.get(request)?.();
    });

  /** Runs the route's work. The body counts until that ends, even if its sender has gone by then. */
  async use<T>(request: FastifyRequest, work: () => Promise<T>): Promise<T> {
    request.raw.socket.setTimeout?.(0);
    this.inUse.add(request);
    try {
      return await work();
    } finally {
      this.inUse.delete(request);
      this.release(request);
    }
  }

  private release(request: FastifyRequest): void {
    this.freeBytes += this.held.get(request) ?? 0;
    this.held.delete(request);
    this.waiting.delete(request);
    for (const tryAgain of this.waiting.values()) tryAgain();
  }
}
