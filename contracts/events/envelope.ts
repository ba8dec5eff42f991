import { type TProperties, Type } from '@sinclair/typebox';
import { BusinessDate, Name } from '../primitives';

const envelope = <T extends string>(type: T) => ({
  id: Name,
  type: Type.Literal(type),
  date: BusinessDate,
  replaces: Type.Optional(Name),
});

export const fundEvent = <T extends string, P extends TProperties>(type: T, description: string, fields: P) =>
  Type.Object({ ...envelope(type), fund: Name, ...fields }, { title: type, description });

/** An event that holds for every fund of a book when it names none. */
export const marketEvent = <T extends string, P extends TProperties>(type: T, description: string, fields: P) =>
  Type.Object({ ...envelope(type), fund: Type.Optional(Name), ...fields }, { title: type, description });
