import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import type { Approval } from '../../../contracts/casework/approvals';
import { at, call } from '../api/client';
import { useUser } from '../api/session';
import { t } from '../text/language';
import { type Entered, Prompt, TextArea } from '../ui/forms';

interface AskApprovalProps {
  fund: string;
  label: string;
  primary?: boolean;
  change(entered: Entered): { kind: Approval['change']['kind']; [field: string]: unknown };
  children?: ReactNode;
}

/** Asks for a change that needs a second person, and goes to the request. Only operators are offered it. */
export function AskApproval({ fund, change, children, ...button }: AskApprovalProps) {
  const navigate = useNavigate();
  if (!useUser().operates) return null;
  const run = async (entered: Entered) => {
    const body = { ...change(entered), reason: entered('reason') };
    const { id } = await call<Approval>('POST', at`/v1/funds/${fund}/approvals`, body);
    await navigate(`/approvals/${id}`);
  };
  return (
    <Prompt {...button} submit={t('Send for approval', '提交复核')} run={run}>
      {children}
      <TextArea label={t('Reason', '理由')} name="reason" required maxLength={4000} />
      <p className="quiet">{t('Nothing changes until a second person approves.', '经第二人批准后方才生效。')}</p>
    </Prompt>
  );
}
