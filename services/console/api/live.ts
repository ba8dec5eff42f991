import { useEffect, useState } from 'react';
import type { LiveUpdate } from '../../../contracts/api/live';
import { pause, queries, refresh, SESSION } from './queries';

const GATHER_MS = 150;
const REST_MS = 700;
const RECONNECT_MS = 2000;

/** Gathers updates, so that a thousand funds closing at once cost a screen about one read a second. */
function refresher(): (update: LiveUpdate) => Promise<void> {
  let funds = new Set<string | undefined>();
  let busy = false;
  return async ({ fund }) => {
    funds.add(fund);
    if (busy) return;
    for (busy = true; funds.size > 0; await pause(REST_MS)) {
      await pause(GATHER_MS);
      const changed = funds.has(undefined) ? undefined : funds;
      funds = new Set();
      // A refresh does not restart a first read in progress, whose answer may predate the update. So refresh twice.
      const reading = queries.isFetching() > 0;
      await Promise.race([refresh(changed), pause(5000)]);
      if (reading) await Promise.race([refresh(changed), pause(5000)]);
    }
    busy = false;
  };
}

/** Keeps what is on screen up to date, and says whether it can. */
export function useLive(): 'connecting' | 'live' | 'lost' {
  const [state, setState] = useState<ReturnType<typeof useLive>>('connecting');
  useEffect(() => {
    const take = refresher();
    let stream: EventSource | undefined;
    let timer: number | undefined;
    const close = () => {
      clearTimeout(timer);
      stream?.close();
    };
    // A browser allows six connections to a host, so a hidden tab gives its own up. Each new stream resyncs.
    const open = () => {
      close();
      if (document.hidden) return;
      stream = new EventSource('/v1/stream');
      stream.onmessage = ({ data }) => {
        setState('live');
        void take(JSON.parse(data));
      };
      stream.onerror = () => {
        close();
        setState('lost');
        void queries.invalidateQueries({ queryKey: [SESSION] });
        timer = setTimeout(open, RECONNECT_MS);
      };
    };
    open();
    document.addEventListener('visibilitychange', open);
    return () => {
      document.removeEventListener('visibilitychange', open);
      close();
    };
  }, []);
  return state;
}
