import { SIDES } from '../../contracts/primitives';
import type { Job } from '../../shared/platform/runtime/job';
import type { Reconciler } from './core/context/reconciler';
import { alertsJob } from './core/inbox/alerts-job';
import { folderSource } from './core/inbox/folder/folder-source';
import { mailSource } from './core/inbox/mail/mail-source';
import { placingJob } from './core/inbox/placing-job';
import { type InboxSource, sourceJob } from './core/inbox/source';

/** Every source that the settings name. */
function sourcesOf(reconciler: Reconciler): InboxSource[] {
  const { folder, mailbox } = reconciler.inbox ?? {};
  const folders = folder ? SIDES.map((side) => folderSource(reconciler, side, folder)) : [];
  return mailbox ? [...folders, mailSource(reconciler, mailbox)] : folders;
}

export const inboxJobs = (reconciler: Reconciler): Record<string, Job> => ({
  inbox: placingJob(reconciler),
  'inbox alerts': alertsJob(reconciler),
  ...Object.fromEntries(sourcesOf(reconciler).map((source) => [source.name, sourceJob(reconciler, source)])),
});
