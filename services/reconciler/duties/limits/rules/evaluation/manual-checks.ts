import type { SignOff } from '../../../../../../contracts/duties/limit-results';
import type { Evaluation } from './evaluate';

export interface SignedLimit {
  limit: string;
  signOff: SignOff;
}

/** A manual check with what people last found. It is never a pass, as they did not look at the closes since. */
export function signedOff(evaluation: Evaluation, signOff: SignOff | undefined): Evaluation {
  if (evaluation.verdict !== 'manual' || !signOff) return evaluation;
  if (signOff.outcome === 'met') return { ...evaluation, signOff };
  const fault = { code: 'by-hand', value: signOff.reason } as const;
  const findings = [{ subject: '', state: 'outside' as const, fault, holdings: [] }];
  return { ...evaluation, signOff, verdict: 'breach', findings };
}
