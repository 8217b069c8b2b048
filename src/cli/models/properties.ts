// The properties of a model, from what its entities hold and from their constraints and indexes.
import { asDeclared, type SchemaItem } from '../../ast/commands.js';
import { warn } from '../output.js';
import type { PropertySource } from './model-source.js';
import { propertyOf, type Facts } from './survey.js';

/** By the type's letters alone, since a server may write LOCAL_DATE_TIME for LOCAL DATETIME. */
const TYPES = new Map([
  ...[
    'string',
    'integer',
    'bigint',
    'float',
    'boolean',
    'date',
    'duration',
    'point',
    'bytes',
    'localTime',
    'localDateTime',
  ].map((name) => [name.toUpperCase(), `t.${name}()`] as const),
  ['ZONEDTIME', 't.time()'],
  ['ZONEDDATETIME', 't.datetime()'],
  ['ISODATETIME', "t.datetime('iso')"],
]);

function typeSource(stored: readonly string[]): string | undefined {
  const types = new Set(stored.map((type) => asDeclared(type).replace(/ NOT NULL|[ _]/g, '')));
  // An empty list fits any list, and a float or a bigint property reads small integers too.
  if ([...types].some((type) => type !== 'LIST<NOTHING>' && /^LIST|^BYTES/.test(type))) types.delete('LIST<NOTHING>');
  if (types.has('FLOAT') || types.has('BIGINT')) types.delete('INTEGER');
  if (types.has('LIST<FLOAT>') || types.has('LIST<BIGINT>')) types.delete('LIST<INTEGER>');
  if (types.has('ISODATETIME')) types.delete('ZONEDDATETIME');
  if (types.has('LIST<ISODATETIME>')) types.delete('LIST<ZONEDDATETIME>');
  const [type = ''] = types;
  if (types.size !== 1) return undefined;
  const [, coordinates, dimension] = /^VECTOR<(\w+)>\((\d+)\)$/.exec(type) ?? [];
  if (dimension) return `t.vector(${dimension}, { native: '${coordinates}' })`;
  const item = TYPES.get(/^LIST<(.*)>$/.exec(type)?.[1] ?? '');
  return item ? `t.list(${item})` : TYPES.get(type);
}

/** `names` are the stored properties to declare. With `hasKey`, the model inherits its key. */
export function propertiesOf(
  facts: Facts,
  items: readonly SchemaItem[],
  names: readonly string[] = [...facts.properties.keys()],
  hasKey = false,
): PropertySource[] {
  const alone = (name: string, type: string): SchemaItem | undefined =>
    items.find((item) => item.type === type && item.properties.length === 1 && item.properties[0] === name);
  const isRequired = (name: string): boolean => propertyOf(facts, name).count === facts.count;
  const keys = hasKey
    ? []
    : items.filter(({ type, properties }) => /^(?:key|unique)$/.test(type) && properties.every(isRequired));
  // A composite constraint has no other way to appear in a model.
  const key =
    keys.find(({ type }) => type === 'key') ??
    keys.find(({ properties }) => properties.length > 1) ??
    keys.find(({ properties }) => properties[0] === 'id') ??
    keys[0];
  const others = [...names, ...items.flatMap((item) => item.properties)].sort();
  return [...new Set([...(key?.properties ?? []), ...others])].map((name) => {
    const declared = alone(name, 'type')?.propertyType;
    const seen = [...propertyOf(facts, name).types].sort();
    const stored = declared && !seen.length ? [declared] : seen;
    const dimensions = alone(name, 'vector')?.dimensions;
    const guess = dimensions ? `t.vector(${dimensions})` : alone(name, 'point') ? 't.point()' : 't.string()';
    const found = stored.length ? typeSource(stored) : guess;
    if (!found)
      return { name, type: undefined, remark: `${name} is left out, since no one type fits: ${stored.join(', ')}` };
    const { lengths } = propertyOf(facts, name);
    const isVector =
      dimensions && found === 't.list(t.float())' && [...lengths].every((length) => length === dimensions);
    const type = isVector ? guess : found;
    if (/float/.test(type) && seen.some((each) => each.includes('INTEGER')))
      warn(`${name} holds both INTEGER and FLOAT values. Its model writes a whole number back as an equal FLOAT.`);
    const inKey = key?.properties.includes(name);
    const unique = (alone(name, 'unique') ?? alone(name, 'key')) && !(inKey && key!.properties.length === 1);
    const indexed = alone(name, type.startsWith('t.vector') ? 'vector' : type === 't.point()' ? 'point' : 'range');
    const modifiers = { optional: !isRequired(name), key: inKey, unique, index: indexed };
    const calls = Object.entries(modifiers).map(([modifier, applies]) => (applies ? `.${modifier}()` : ''));
    return {
      name,
      type: type + calls.join(''),
      isKey: inKey,
      remark: stored.length ? undefined : 'No value is stored, so the type is a guess.',
    };
  });
}
