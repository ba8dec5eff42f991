/** Something that the user gave cannot be used. The message names the place, the cause and the remedy. */
export class InputError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly field?: string,
  ) {
    super(message);
    this.name = 'InputError';
  }
}

/** A user's value for a message: quoted, escaped and short. */
export function quoted(value: unknown): string {
  const text = JSON.stringify(value) ?? 'nothing';
  return text.length > 60 ? `${text.slice(0, 57).toWellFormed()}…` : text;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Gives a check that throws, with this code and the field's name, when its first argument is true. */
export const refusing =
  (code: string) =>
  (wrong: unknown, field: string, reason: string): void => {
    if (wrong) throw new InputError(code, `${field} ${reason}`, field);
  };
