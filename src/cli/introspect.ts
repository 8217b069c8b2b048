import { asDeclared, type SchemaItem } from '../ast/commands.js';
import { HISTORY_LABELS } from '../migrate/history.js';
import { readCatalog } from '../schema/catalog.js';
import { withDatabase } from './connection.js';
import { identifierOf, modelModule, nodeSource, relationshipSource, type PropertySource } from './model-source.js';
import { note, warn, withProgress } from './output.js';
import { loadProject, type ProjectOptions } from './project.js';
import { factsOf, propertyOf, survey, type Facts, type Survey } from './survey.js';
import { emit, refuseOverwrite, type OutputOptions } from './write-file.js';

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

function propertiesOf(facts: Facts, items: readonly SchemaItem[]): PropertySource[] {
  const alone = (name: string, type: string): SchemaItem | undefined =>
    items.find((item) => item.type === type && item.properties.length === 1 && item.properties[0] === name);
  const isRequired = (name: string): boolean => propertyOf(facts, name).count === facts.count;
  const keys = items.filter(({ type, properties }) => /^(?:key|unique)$/.test(type) && properties.every(isRequired));
  // A composite constraint has no other way to appear in a model.
  const key =
    keys.find(({ type }) => type === 'key') ??
    keys.find(({ properties }) => properties.length > 1) ??
    keys.find(({ properties }) => properties[0] === 'id') ??
    keys[0];
  const others = [...facts.properties.keys(), ...items.flatMap((item) => item.properties)].sort();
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
      remark: stored.length ? undefined : 'No value is stored, so the type is a guess.',
    };
  });
}

/** Labels that always come together make one model, named after the one that has the constraints. */
function groupLabels({ node, labelSets }: Survey, hasItems: (label: string) => boolean): string[][] {
  const groups = new Map<string, string[][]>();
  const inUse = [...new Set([...labelSets.flat(), ...node.keys()])];
  for (const label of inUse.sort((a, b) => Number(hasItems(b)) - Number(hasItems(a)))) {
    const company = labelSets.flatMap((labels, at) => (labels.includes(label) ? at : [])).join();
    const twins = groups.get(company) ?? [];
    if (company && twins.length && !hasItems(label)) twins[0]!.push(label);
    else groups.set(company, [...twins, [label]]);
  }
  return [...groups.values()].flat().sort((a, b) => (a[0]! < b[0]! ? -1 : 1));
}

/** The narrowest label that every node at one end has, or else the narrowest of each. None stands for any node. */
function endLabels(labelSets: readonly string[][], { node }: Survey, models: ReadonlyMap<string, string>): string[] {
  const narrowest = (labels: readonly string[]): string | undefined =>
    labels.filter((label) => models.has(label)).sort((a, b) => node.get(a)!.count - node.get(b)!.count)[0];
  const shared = narrowest(labelSets[0]?.filter((label) => labelSets.every((labels) => labels.includes(label))) ?? []);
  const each = shared ? [shared] : labelSets.map(narrowest);
  return each.includes(undefined) ? [] : [...new Set(each.map((label) => models.get(label!)!))].sort();
}

function modelsOf(found: Survey, catalog: readonly SchemaItem[]): string[] {
  const items = catalog.filter(({ labels }) => labels.length === 1 && !HISTORY_LABELS.includes(labels[0]!));
  for (const { entity, labels } of items) factsOf(found[entity], labels[0]!);
  const itemsOn = (entity: SchemaItem['entity'], name: string): SchemaItem[] =>
    items.filter((item) => item.entity === entity && item.labels[0] === name);
  const taken = new Set<string>();
  const claim = (name: string): string => {
    let identifier = identifierOf(name);
    for (let n = 2; taken.has(identifier); n++) identifier = `${identifierOf(name)}${n}`;
    taken.add(identifier);
    return identifier;
  };
  const models = new Map<string, string>();
  const nodes = groupLabels(found, (label) => itemsOn('node', label).length > 0).map((labels) => {
    const [label] = labels as [string];
    models.set(label, claim(label));
    return nodeSource(models.get(label)!, labels, propertiesOf(found.node.get(label)!, itemsOn('node', label)));
  });
  const relationships = [...found.relationship.keys()].sort().map((type) => {
    const ends = found.ends.filter((end) => end.type === type);
    const from = endLabels(
      ends.map((end) => end.source),
      found,
      models,
    );
    const to = endLabels(
      ends.map((end) => end.target),
      found,
      models,
    );
    const properties = propertiesOf(found.relationship.get(type)!, itemsOn('relationship', type));
    return relationshipSource(claim(type), type, { from, to }, properties);
  });
  return [...nodes, ...relationships];
}

export async function introspect(flags: ProjectOptions & OutputOptions): Promise<void> {
  await refuseOverwrite(flags.out, flags.force);
  const models = await withDatabase(await loadProject(flags), flags, (db) =>
    withProgress('Reading the schema', async (update) => {
      const catalog = await readCatalog(db);
      return modelsOf(await survey(db, update), catalog);
    }),
  );
  if (!models.length) note('The database has no labelled nodes, relationships, indexes or constraints of its own.');
  await emit(modelModule(models), flags);
}
