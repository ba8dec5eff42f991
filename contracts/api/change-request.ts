import { type TProperties, Type } from '@sinclair/typebox';
import { closed, Remark } from '../primitives';

/** The schema of one kind of change that needs a second person. */
export const changeRequest = <K extends string, P extends TProperties>(kind: K, fields: P) =>
  closed({ kind: Type.Literal(kind), ...fields, reason: Remark });
