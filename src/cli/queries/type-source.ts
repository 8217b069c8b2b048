// What the analysis knows of a parameter or a column, as the source of its type.
import type { Candidates } from '../../analysis/graph.js';
import { isEntity, type Slot, type Type } from '../../analysis/types.js';
import { array, object, render, type Code } from '../../codegen/code.js';
import { entry, quote } from '../../codegen/text.js';
import { isKindOf } from '../../model/definition/ends.js';
import type { Definition } from '../../model/definition/definition.js';

const CALLS: Readonly<Record<string, string>> = {
  STRING: 't.string()',
  INTEGER: 't.integer()',
  FLOAT: 't.float()',
  NUMBER: 't.float()',
  BOOLEAN: 't.boolean()',
  DATE: 't.date()',
  'ZONED DATETIME': 't.datetime()',
  'LOCAL DATETIME': 't.localDateTime()',
  'ZONED TIME': 't.time()',
  'LOCAL TIME': 't.localTime()',
  DURATION: 't.duration()',
  POINT: 't.point()',
};

export const UNKNOWN_SOURCE = 't.unknown()';

/** The `t.*` call for a value that holds no node, or nothing. */
function valueSource(type: Type): string | undefined {
  const optional = type.nullable ? '.optional()' : '';
  if (type.kind === 'list') {
    const item = valueSource(type.item);
    return item && `t.list(${item})${optional}`;
  }
  if (type.kind !== 'scalar') return undefined;
  const { name, storage } = type;
  if (name === 'STRING' && storage?.choices)
    return `t.enum([${storage.choices.map((choice) => quote(String(choice))).join(', ')}])${optional}`;
  if (storage?.isoText) return `t.datetime('iso')${optional}`;
  // The models may come from another copy of the package, so their storage is told by what it reads.
  const isBig = name === 'INTEGER' && storage && readsBigint(storage);
  const call = isBig ? 't.bigint()' : CALLS[name];
  return call && call + optional;
}

function readsBigint({ read }: { read(stored: unknown): unknown }): boolean {
  try {
    return typeof read(1n) === 'bigint';
  } catch {
    return false;
  }
}

function slotSource({ type, item, fields, isOptional, isWhole }: Slot): string | undefined {
  if (type) return valueSource({ ...type, nullable: type.nullable || isOptional });
  const optional = isOptional ? '.optional()' : '';
  if (item) {
    const each = slotSource(item);
    return each && `t.list(${each})${optional}`;
  }
  if (!fields || isWhole) return undefined;
  const entries = Array.from(fields, ([key, field]) => [key, slotSource(field)] as const);
  if (entries.some(([, source]) => source === undefined)) return undefined;
  return `t.map(${render(object(entries.map(([key, source]) => entry(key, source!))))})${optional}`;
}

export function parameterSource(slot: Slot | undefined): string {
  return (slot && slotSource(slot)) ?? UNKNOWN_SOURCE;
}

/** The model that all the candidates are a kind of, if it is one of them. */
function widest(models: Candidates | undefined): Definition | undefined {
  return models?.find((base) => models.every((model) => isKindOf(model, base)));
}

/** In the notation of `typedRows`. `importModel` gives a model's identifier, if it can be imported. */
export function columnSource(type: Type, importModel: (model: Definition) => string | undefined): Code {
  const plain = valueSource(type);
  if (plain) return plain;
  let code: Code | undefined;
  if (type.kind === 'list') code = array([columnSource(type.item, importModel)]);
  else if (type.kind === 'map')
    code = object(Array.from(type.fields, ([key, field]) => entry(key, columnSource(field, importModel))));
  else if (isEntity(type) && widest(type.models)) code = importModel(widest(type.models)!);
  if (code === undefined) return UNKNOWN_SOURCE;
  return type.nullable ? array([code, 'null']) : code;
}

/** The type in a comment `// @param name: type`: a name from `t`, with `[]` for a list and `?` if it may be left out. */
export function statedSource(stated: string): string | undefined {
  const [, name, list, optional] = /^(\w+)(\[\])?(\?)?$/.exec(stated) ?? [];
  const call = [...Object.values(CALLS), 't.bigint()', 't.bytes()'].find(
    (each) => each.toLowerCase() === `t.${name?.toLowerCase()}()`,
  );
  return call && (list ? `t.list(${call})` : call) + (optional ? '.optional()' : '');
}
