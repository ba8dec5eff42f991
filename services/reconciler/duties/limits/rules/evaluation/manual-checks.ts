import type { SignOff } from '../../../../../../contracts/duties/limit-results';
import type { Evaluation } from './evaluate';

export interface SignedLimit {
  limit: string;
  signOff: SignOff;
}

/**
 * Adds the last sign-off to a manual check. A sign-off of `met` does not make it a pass, because no one has looked at
 * the closes since.
 */
export function signedOff(evaluation: Evaluation, signOff: SignOff | undefined): Evaluation {
  if (evaluation.verdict !== 'manual' || !signOff) return evaluation;
  if (signOff.outcome === 'met') return { ...evaluation, signOff };
  const fault = { code: 'by-hand', value: signOff.reason } as const;
  const findings = [{ subject: '', state: 'outside' as const, fault, holdings: [] }];
  return { ...evaluation, signOff, verdict: 'breach', findings };
}
