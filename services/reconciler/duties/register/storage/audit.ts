import type { RegisterDay, Snapshot } from '../../../../../contracts/duties/register';
import type { RegisterOccasion } from '../../../../../contracts/terms/register';

/** How holders were read, and which ones. */
export type HolderRead =
  | { by: 'page'; from: number; holders: number }
  | { by: 'search'; ranks: number[] }
  | { by: 'download'; holders: number };

declare module '../../../core/storage/audit' {
  interface AuditDetails {
    'register.called': { occasion: RegisterOccasion };
    'register.received': Pick<Snapshot, 'version' | 'sha256' | 'holders' | 'units' | 'largeHolders'> & {
      digest: string;
    };
    'register.checked': { version: number | null } & Pick<RegisterDay, 'status' | 'units'>;
    'register.read': { version: number } & HolderRead;
  }
}

/** The subject of a day's audit records, of its waiver and of its condition. */
export const subjectOfRegister = (date: string): string => `register/${date}`;
