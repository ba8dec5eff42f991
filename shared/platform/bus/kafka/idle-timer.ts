interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests(this: RequestQueue): void;
}

const queue: RequestQueue = require('kafkajs/src/network/requestQueue').prototype;
const schedule = queue.scheduleCheckPendingRequests;

/**
 * kafkajs re-arms a 1 ms timer for each connection even when no request waits.
 * Queueing a request arms the timer too, so an empty queue needs none.
 */
export function mendIdleTimer(): void {
  queue.scheduleCheckPendingRequests = function () {
    if (this.pending.length > 0) schedule.call(this);
  };
}
