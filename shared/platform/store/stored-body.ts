import { packText, unpackText } from './packing';

/** The one reader and writer of a column that holds JSON text. */
export interface JsonColumn<T> {
  read(text: string): T;
  write(value: T): string;
}

/** The one reader and writer of a column that holds gzipped JSON. */
export interface PackedColumn<T> {
  read(bytes: Buffer): Promise<T>;
  write(value: T): Promise<Buffer>;
}

/**
 * Gives a column's body its type. Declare it once, beside the table. What is read is not validated, since only `write`
 * fills the column. Pass another serialiser where the text is hashed or compared.
 */
export const jsonColumn = <T>(serialise: (value: T) => string = JSON.stringify): JsonColumn<T> => ({
  read: (text) => JSON.parse(text),
  write: (value) => serialise(value),
});

export function packedColumn<T>(serialise?: (value: T) => string): PackedColumn<T> {
  const json = jsonColumn(serialise);
  return {
    read: async (bytes) => json.read(await unpackText(bytes)),
    write: (value) => packText(json.write(value)),
  };
}
