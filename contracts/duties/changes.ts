import { changeRequest } from '../api/change-request';
import { BusinessDate, Name, oneOf } from '../primitives';
import { NoticeFields } from './authorisations';
import { ConsentChange, ListChange, RulingChange, SignOffChange } from './limit-cases';

export const WaiverRequest = changeRequest('waive-register', { date: BusinessDate });
export const ListRequest = changeRequest('list', ListChange);
export const ConsentRequest = changeRequest('consent', ConsentChange);
export const RulingRequest = changeRequest('ruling', RulingChange);
export const SignOffRequest = changeRequest('sign-off', SignOffChange);
export const AuthorisationRequest = changeRequest('authorisation', NoticeFields);
export const InstructionRequest = changeRequest('instruction', {
  instruction: Name,
  action: oneOf(['release', 'recall']),
});

/** The duties' changes that need a second person. The console must have words for each. */
export const DUTY_CHANGES = [
  WaiverRequest,
  ListRequest,
  ConsentRequest,
  RulingRequest,
  SignOffRequest,
  AuthorisationRequest,
  InstructionRequest,
] as const;
