import type { InboxCause } from '../../../../contracts/inbox/causes';
import type { InboxFile } from '../../../../contracts/inbox/inbox';
import { isOfUnknownSide } from '../../../../contracts/inbox/unknown-side';
import { call } from '../../api/client';
import { useUser } from '../../api/session';
import { t } from '../../text/language';
import { ActionButton, Prompt, TextArea } from '../../ui/forms';
import { Place } from './place';

/** What is listed is the message itself, which no book can take. */
const isMessage = (cause?: InboxCause) => cause?.code.startsWith('mail-');

export function FileActions(file: InboxFile) {
  const { id, name, side, status, kind, cause, sha256, approval } = file;
  const { operates, books } = useUser();
  const isHeld = isOfUnknownSide(cause) || isMessage(cause);
  const isAnyones = isOfUnknownSide(cause) || (kind !== undefined && kind !== 'valuation');
  if (!(books.includes(side) || (operates && isAnyones))) return null;
  const path = `/v1/inbox/files/${id}`;
  const mayPlace = ['waiting', 'superseded', 'dismissed'].includes(status) && sha256 && !isMessage(cause);
  return (
    <div className="actions row">
      {mayPlace && <Place {...file} />}
      {status === 'waiting' && !isHeld && sha256 && !approval && (
        <ActionButton label={t('Try again', '重试')} run={() => call('POST', `${path}/retry`)} />
      )}
      {status === 'waiting' && (
        <Prompt
          label={t('Dismiss', '忽略')}
          run={(entered) => call('POST', `${path}/dismiss`, { reason: entered('reason') })}
        >
          <p className="written">
            {t(`${name} leaves the waiting list, and is not booked.`, `${name} 将移出待处理列表，不予入账。`)}
          </p>
          <TextArea label={t('Reason', '理由')} name="reason" required maxLength={4000} />
        </Prompt>
      )}
    </div>
  );
}
