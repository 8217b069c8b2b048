// Stored entities that lack what their model requires. Every read of one would fail.
import { invoke, labels, match, nodePattern, path, project, variable, type Entry } from '../../ast/constructors.js';
import type { Pattern } from '../../ast/patterns.js';
import { fromAst } from '../../builder/query/from-ast.js';
import type { Executor } from '../../execute/executor.js';
import type { Definition } from '../../model/definition/definition.js';
import { readField } from '../../model/input/subject.js';

const ENTITY = variable('entity');

function patternOf(model: Definition): Pattern {
  if (model.kind === 'node') return path(nodePattern(ENTITY, model.labels));
  const link = {
    kind: 'RelationshipPattern',
    variable: ENTITY,
    labels: labels(model.labels),
    direction: 'out',
  } as const;
  return path({ kind: 'NodePattern' }, link, { kind: 'NodePattern' });
}

async function gapsOf(db: Executor, model: Definition): Promise<string[]> {
  const required = model.fieldList.filter((field) => field.required);
  if (required.length === 0) return [];
  const counts = required.map((field, at): Entry => [`has${at}`, invoke('count', readField(ENTITY, field))]);
  const clauses = [match(patternOf(model)), project('Return', [['total', { kind: 'CountAll' }], ...counts])];
  const row = await db.one(fromAst<never, Record<string, number>>({ kind: 'Query', clauses }));
  return required.flatMap((field, at) => {
    const lacking = row.total! - row[`has${at}`]!;
    if (lacking === 0) return [];
    const where = field.label ? 'a label for it' : `\`${field.stored}\``;
    const cure = 'Fill it in with a data step, or make the field optional';
    return `${model.name}.${field.name} is required, but ${lacking} of ${row.total} stored ${model.kind}s lack ${where}. ${cure}.`;
  });
}

/** One sentence for each required field that some stored entities lack. It reads every entity of the models. */
export async function missingData(db: Executor, models: readonly Definition[]): Promise<string[]> {
  const gaps: string[] = [];
  for (const model of new Set(models)) gaps.push(...(await gapsOf(db, model)));
  return [...new Set(gaps)];
}
