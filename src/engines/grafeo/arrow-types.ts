/** The type of a column, of a list's items (its one child) or of a map's key. */
export interface ArrowField {
  readonly name: string;
  readonly isTimestamp: boolean;
  readonly children: readonly ArrowField[];
}

const TIMESTAMP = 10;

/** Reads the schema at the start of an Arrow IPC stream, which is a FlatBuffer. */
export function arrowFields(bytes: Buffer): ArrowField[] {
  const follow = (at: number): number => at + bytes.readUInt32LE(at);
  /** Where a table keeps a field, or 0 if it has none. */
  const slot = (table: number, index: number): number => {
    const layout = table - bytes.readInt32LE(table);
    const entry = 4 + 2 * index;
    const offset = entry < bytes.readUInt16LE(layout) ? bytes.readUInt16LE(layout + entry) : 0;
    return offset && table + offset;
  };
  const text = (at: number): string =>
    at ? bytes.toString('utf8', follow(at) + 4, follow(at) + 4 + bytes.readUInt32LE(follow(at))) : '';
  const fields = (at: number): ArrowField[] =>
    Array.from({ length: at && bytes.readUInt32LE(follow(at)) }, (_, index) => {
      const field = follow(follow(at) + 4 + 4 * index);
      return {
        name: text(slot(field, 0)),
        isTimestamp: bytes[slot(field, 2)] === TIMESTAMP,
        children: fields(slot(field, 5)),
      };
    });
  const message = follow(8);
  const schema = follow(slot(message, 2));
  return fields(slot(schema, 1));
}
