import {
  INDEX_SETTINGS,
  type CommandNode,
  type CreateConstraint,
  type CreateIndex,
  type Drop,
} from '../../ast/commands.js';
import type { Expression, Parameter } from '../../ast/expressions.js';
import type { Printer } from '../../print/dialect.js';

const DEFAULT_CAPACITY = 1000;
const METRICS = new Map([
  ['cosine', 'cos'],
  ['euclidean', 'l2sq'],
]);
/** Neo4j's names of the types that Memgraph can require. Its LIST says nothing of the items. */
const PROPERTY_TYPE =
  /^(?:BOOLEAN|STRING|INTEGER|FLOAT|DATE|LOCAL TIME|LOCAL DATETIME|ZONED DATETIME|DURATION|POINT|MAP|LIST<ANY>)$/;

export function isMemgraphType(type: string): boolean {
  return PROPERTY_TYPE.test(type);
}

function knownValue(node: Expression, out: Printer): unknown {
  if ((node.kind === 'Literal' || node.kind === 'Parameter') && node.value !== undefined) return node.value;
  return out.unsupported('An expression in a schema command', 'Give a plain value.');
}

function printName(name: string | Parameter | undefined, what: string, out: Printer): string {
  if (name === undefined) out.unsupported(`A ${what} index without a name`, 'Give `name`.');
  return out.name(typeof name === 'string' ? name : (knownValue(name, out) as string));
}

/** The entries of `indexConfig`. Any other option, and any setting outside `known`, has no translation. */
function settingsOf(
  command: CreateIndex | CreateConstraint,
  known: readonly string[],
  out: Printer,
): Map<string, unknown> {
  const { options } = command;
  const settings = new Map<string, unknown>();
  if (options?.kind === 'Parameter') out.unsupported('OPTIONS as a parameter', 'Give a plain object.');
  for (const { key, value } of options?.entries ?? []) {
    if (key !== 'indexConfig' || value.kind !== 'Map') out.unsupported(`The option ${key}`, 'Leave it out.');
    for (const setting of value.entries) {
      if (!known.includes(setting.key)) out.unsupported(`The setting ${setting.key}`, 'Leave it out.');
      settings.set(setting.key, knownValue(setting.value, out));
    }
  }
  return settings;
}

function printVectorConfig(command: CreateIndex, out: Printer): string {
  const { dimensions, metric, quantized, quantization } = INDEX_SETTINGS;
  const settings = settingsOf(command, [dimensions, metric, quantized, quantization], out);
  const dimension = settings.get(dimensions);
  if (typeof dimension !== 'bigint') out.unsupported('A vector index without dimensions', 'Give `dimensions`.');
  if (settings.get(quantized) || String(settings.get(quantization) ?? 'none').toLowerCase() !== 'none') {
    out.unsupported('Quantization', 'Leave it out.');
  }
  // The default metric is Neo4j's, since Memgraph's own is another.
  const name = METRICS.get(String(settings.get(metric) ?? 'cosine').toLowerCase());
  if (!name) out.unsupported('This metric', 'Use cosine or euclidean.');
  return ` WITH CONFIG {"dimension": ${dimension}, "capacity": ${command.capacity ?? DEFAULT_CAPACITY}, "metric": "${name}"}`;
}

/** What follows CREATE, and for an index without a name, DROP too. */
function printIndex(command: CreateIndex, out: Printer): string {
  const { type, target } = command;
  const edge = target.entity === 'relationship' ? 'EDGE ' : '';
  if (!target.labels.length) out.unsupported('A lookup index on every label or type', 'Name one label or type.');
  if (target.labels.length > 1) out.unsupported('An index on several labels or types', 'Make one index for each.');
  if (command.filterProperties) out.unsupported('A vector index with filter properties');
  const properties = target.properties.map((key) => out.name(key)).join(', ');
  const on = `ON :${out.name(target.labels[0]!)}${properties && `(${properties})`}`;
  if (type !== 'vector') settingsOf(command, [], out);
  switch (type) {
    case 'range':
    case 'lookup':
      if (edge && target.properties.length > 1) out.unsupported('A composite index on relationships');
      return `${edge}INDEX ${on}`;
    case 'text':
      return out.unsupported('A text index', "Use a range index, or 'fulltext', which Memgraph calls a text index.");
    case 'point':
      if (edge) out.unsupported('A point index on relationships');
      return `POINT INDEX ${on}`;
    case 'fulltext':
      return `TEXT ${edge}INDEX ${printName(command.name, 'full-text', out)} ${on}`;
    case 'vector':
      return `VECTOR ${edge}INDEX ${printName(command.name, type, out)} ${on}${printVectorConfig(command, out)}`;
  }
}

function printConstraint(command: CreateConstraint, out: Printer): string {
  const { type, target, propertyType = '' } = command;
  if (target.entity === 'relationship') out.unsupported('A constraint on relationships');
  settingsOf(command, [], out);
  const head = `CONSTRAINT ON (${out.variable(target.variable)}:${out.name(target.labels[0]!)}) ASSERT`;
  const properties = target.properties.map((key) => `${out.variable(target.variable)}.${out.name(key)}`).join(', ');
  switch (type) {
    case 'unique':
      return `${head} ${properties} IS UNIQUE`;
    case 'exists':
      return `${head} EXISTS (${properties})`;
    case 'key':
      return out.unsupported(
        'A key constraint',
        'Make a unique constraint, and an exists constraint for each property.',
      );
    case 'type':
      if (!isMemgraphType(propertyType)) out.unsupported(`A constraint on the type ${propertyType}`);
      return `${head} ${properties} IS TYPED ${propertyType.replace(/ |<ANY>/, '')}`;
  }
}

/** Memgraph has no IF [NOT] EXISTS. Repeating a command does no harm there, except for these. */
function refuseRepeat(command: CreateIndex | CreateConstraint, clause: string, out: Printer): void {
  const creating = clause === 'IF NOT EXISTS';
  const what = { type: 'type constraint', fulltext: 'full-text index', vector: creating ? '' : 'vector index' };
  const refused = (what as Record<string, string>)[command.type];
  if (refused) out.unsupported(`${clause} on a ${refused}`, 'Leave it out.');
}

function printDrop({ kind, name, ifExists, definition }: Drop, out: Printer): string {
  if (!definition) {
    const call = kind === 'DropIndex' ? 'dropIndex' : 'dropConstraint';
    out.unsupported('Dropping by name alone', `Give ${call} the definition that created it.`);
  }
  if (ifExists) refuseRepeat(definition, 'IF EXISTS', out);
  if (definition.kind === 'CreateConstraint') return `DROP ${printConstraint(definition, out)}`;
  if (definition.type === 'fulltext') return `DROP TEXT INDEX ${printName(name, 'full-text', out)}`;
  if (definition.type === 'vector') return `DROP VECTOR INDEX ${printName(name, 'vector', out)}`;
  return `DROP ${printIndex({ ...definition, options: undefined }, out)}`;
}

/** The native forms, which every release from 3.7 takes. Only full-text and vector indexes keep their names. */
export function printMemgraphCommand(command: CommandNode, out: Printer): string {
  switch (command.kind) {
    case 'CreateIndex':
    case 'CreateConstraint':
      if (command.ifNotExists) refuseRepeat(command, 'IF NOT EXISTS', out);
      return `CREATE ${command.kind === 'CreateIndex' ? printIndex(command, out) : printConstraint(command, out)}`;
    case 'DropIndex':
    case 'DropConstraint':
      return printDrop(command, out);
    case 'DropAllIndexes':
      return 'DROP ALL INDEXES';
    case 'DropAllConstraints':
      return 'DROP ALL CONSTRAINTS';
    default:
      return out.unsupported((command satisfies never as CommandNode).kind);
  }
}
