import type { SchemaItem } from '../../ast/commands.js';
import { HISTORY_LABELS } from '../../migrate/history/records.js';
import { describeFailure, readCatalog } from '../../schema/catalog.js';
import { findEnds } from '../models/ends.js';
import { findModels, type FoundModel } from '../models/inheritance.js';
import { identifierOf, modelModule, nodeSource, relationshipSource } from '../models/model-source.js';
import { propertiesOf } from '../models/properties.js';
import { routinesModule } from '../models/routines.js';
import { factsOf, survey, type Survey } from '../models/survey.js';
import { note, warn, withProgress } from '../output.js';
import type { ProjectOptions } from '../project/config.js';
import { withDatabase } from '../project/connection.js';
import { loadProject } from '../project/index.js';
import { emit, refuseOverwrite, type OutputOptions } from '../project/write-file.js';
import { indexesOf } from '../models/indexes.js';

/** The source of each model. */
export function modelsOf(found: Survey, catalog: readonly SchemaItem[]): string[] {
  for (const item of catalog) if (item.failure !== undefined) warn(`${describeFailure(item)} It is left out.`);
  const items = catalog.filter(
    ({ labels, failure }) => labels.length === 1 && !HISTORY_LABELS.includes(labels[0]!) && failure === undefined,
  );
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
  const models = findModels(found, (label) => itemsOn('node', label));
  const identifiers = new Map(models.map((model) => [model, claim(model.label)]));
  const named = (some: readonly FoundModel[]): string[] => some.map((model) => identifiers.get(model)!);
  const nodes = models.map((model) =>
    nodeSource(
      identifiers.get(model)!,
      model.labels,
      model.properties,
      named(model.parents),
      indexesOf(itemsOn('node', model.label), model.fields),
    ),
  );
  const relationships = [...found.relationship.keys()].sort().map((type) => {
    const joined = found.ends.filter((end) => end.type === type);
    const pairs = findEnds(joined, models).map(({ from, to }) => ({ from: named(from), to: named(to) }));
    const properties = propertiesOf(found.relationship.get(type)!, itemsOn('relationship', type));
    return relationshipSource(
      claim(type),
      type,
      pairs,
      properties,
      indexesOf(itemsOn('relationship', type), properties),
    );
  });
  return [...nodes, ...relationships];
}

export async function introspect(
  flags: ProjectOptions & OutputOptions & { readonly procedures?: string[] },
): Promise<void> {
  await refuseOverwrite(flags.out, flags.force);
  const { procedures } = flags;
  if (procedures)
    return emit(await withDatabase(await loadProject(flags), flags, (db) => routinesModule(db, procedures)), flags);
  const models = await withDatabase(await loadProject(flags), flags, (db) =>
    withProgress('Reading the schema', async (update) => {
      const catalog = await readCatalog(db);
      return modelsOf(await survey(db, update), catalog);
    }),
  );
  if (!models.length) note('The database has no labelled nodes, relationships, indexes or constraints of its own.');
  await emit(modelModule(models), flags);
}
