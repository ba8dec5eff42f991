import { hostname } from 'node:os';
import { messageOf } from '../../../../shared/base/input-error';
import { type Job, watching } from '../../../../shared/platform/runtime/job';
import { setCondition } from '../alerts/conditions';
import { type Db, fundTransaction, type Reconciler } from '../context/reconciler';
import { NO_FUND } from '../schema/tables';
import { BODIES } from '../storage/bodies';

/** A place from which files come by themselves, such as a folder or a mailbox. */
export interface InboxSource {
  /** As alerts name it, such as "the manager's folder". */
  name: string;
  /** The pause after a look that took nothing, or failed. */
  everyMs: number;
  /**
   * Hands over what is new with `receiveFile`, and returns whether to look again at once. It throws if the source
   * cannot be read, which alerts until a look succeeds. Every instance calls it, so take files under `store.exclusively`.
   */
  look(): Promise<boolean>;
}

const SUBJECT = 'inbox-source ';
/** An instance that still fails renews its alert, so the alert of one that is gone ends by itself. */
const LASTS_MS = 10 * 60_000;
const SILENCE_MS = 2 * 60_000;

/** The sources that some instance cannot read. */
export async function sourcesDown({ db }: Db) {
  const held = db.selectFrom('conditions').select(['subject', 'body']).where('fund', '=', NO_FUND);
  const rows = await held.where('subject', 'like', `${SUBJECT}%`).orderBy('subject').execute();
  return rows.map(({ subject, body }) => {
    const { details, untilMs = 0 } = BODIES.conditions.body.read(body);
    return { subject, source: subject.slice(SUBJECT.length), reason: details.join('; '), untilMs };
  });
}

export function sourceJob(reconciler: Reconciler, source: InboxSource): Job {
  const { store, now, log } = reconciler;
  // One instance may have lost its way to a source that the others still read.
  const subject = `${SUBJECT}${source.name} on ${hostname()}`;
  let nextMs = 0;
  let reported: { reason: string | undefined; atMs: number } | undefined;

  async function report(reason: string | undefined): Promise<void> {
    if (reported && reported.reason === reason && (!reason || now() < reported.atMs + LASTS_MS / 2)) return;
    if (reason) log.warn({ source: source.name, reason }, 'a source of the inbox cannot be read');
    await store.transaction(async (tx) => {
      await tx.lock(['inbox-alerts']);
      await setCondition(
        fundTransaction(tx, reconciler, NO_FUND),
        subject,
        reason === undefined
          ? undefined
          : {
              fund: NO_FUND,
              bundle: subject,
              page: 'inbox',
              severity: 'critical',
              reasons: ['inbox-unreachable'],
              title: `Files cannot be taken from ${source.name}`,
              details: [reason],
              untilMs: now() + LASTS_MS,
            },
      );
    });
    reported = { reason, atMs: now() };
  }

  return watching('inbox_marks', async () => {
    if (performance.now() < nextMs) return false;
    // A lost NFS mount does not fail. It never answers.
    const silence = setInterval(() => report('it does not answer').catch(() => {}), SILENCE_MS);
    const { more, reason } = await source.look().then(
      (found) => ({ more: found, reason: undefined }),
      (error) => ({ more: false, reason: messageOf(error) }),
    );
    clearInterval(silence);
    nextMs = more ? 0 : performance.now() + source.everyMs;
    await report(reason);
    return more;
  });
}
