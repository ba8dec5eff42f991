import { Type } from '@sinclair/typebox';
import { Approval } from '../../../../contracts/casework/approvals';
import { Name } from '../../../../contracts/primitives';
import { InputError, quoted } from '../../../../shared/base/input-error';

// Terms and calendars are both sent as whole documents, in JSON or YAML.
export const consumes = ['application/json', 'application/yaml'];
export const Asked = Type.Object({ approval: Approval }, { description: 'It waits for a second person.' });
export const ReasonQuery = Type.Object({ reason: Type.Optional(Name) });

export function requireNamed(field: string, inBody: readonly string[], inPath: string): void {
  const other = inBody.find((name) => name !== inPath);
  if (inBody.length > 0 && other === undefined) return;
  throw new InputError(
    'request-invalid',
    `${field} is ${quoted(other)} in the body, but ${quoted(inPath)} in the path`,
    field,
  );
}
