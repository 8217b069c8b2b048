import type { Prefix } from '../ast/clauses.js';
import type { SchemaTarget } from '../ast/commands.js';
import type { Expression, MapEntry, MapExpression, Parameter } from '../ast/expressions.js';
import type { Expr } from '../builder/expressions/expression.js';
import { toNode } from '../builder/expressions/operand.js';
import { literal } from '../builder/expressions/values.js';
import { memberOf, nameFor, nodeOf, refuse } from '../builder/node.js';
import { isRecord, readFlag, readOptions, toList } from '../builder/options.js';
import { entityOf, type Entity, type NodeType, type RelationshipType } from '../builder/scope/entity.js';
import { fail } from '../errors.js';

type OneOrMore<T> = T | readonly T[];

export type AnyModel = NodeType | RelationshipType<unknown, unknown, unknown>;

/** The declared properties of a model; for a label or a type, any name. */
// prettier-ignore
export type PropertyName<Of> =
  Of extends NodeType<infer P> ? keyof P & string
  : Of extends RelationshipType<infer P, unknown, unknown> ? keyof P & string
  : string;

export type PropertyNames<Of> = OneOrMore<NoInfer<PropertyName<Of>>>;

export type Covered<Of> =
  { readonly node: Of; readonly relationship?: undefined } | { readonly relationship: Of; readonly node?: undefined };

/** What stands before any command. */
export interface Preamble {
  /** Prints `USE database`. An executor's own `database` option is usually the better way. */
  readonly database?: string | undefined;
  /** Prints `CYPHER 25`, its options, or `EXPLAIN`. */
  readonly prefix?: Omit<Prefix, 'kind'> | undefined;
}

export interface Common extends Preamble {
  /** Without one, Neo4j makes one up. It may be a `param`. */
  readonly name?: string | Expr<unknown> | undefined;
  readonly ifNotExists?: boolean | undefined;
  /** The variable in the printed pattern: `n` or `r` by default. */
  readonly variable?: string | undefined;
  /** Neo4j's OPTIONS, as an object or a `param`. */
  readonly options?: Readonly<Record<string, unknown>> | Expr<unknown> | undefined;
}

export interface DropOptions extends Preamble {
  readonly ifExists?: boolean | undefined;
}

export type Fields = Readonly<Record<string, unknown>>;

export const PREAMBLE_FIELDS = ['database', 'prefix'] as const;
export const COMMON_FIELDS = [
  ...['type', 'name', 'node', 'relationship', 'properties', 'ifNotExists', 'variable', 'options'],
  ...PREAMBLE_FIELDS,
] as const;

export function readName(name: unknown, call: string): string | Parameter | undefined {
  if (name === undefined || typeof name === 'string') return name;
  const node = nodeOf(name);
  if (node?.kind === 'Parameter' && typeof (node.value ?? '') === 'string') return node;
  return refuse(name, call, 'a name as a string or a param()');
}

export function readPreamble({ database, prefix }: Fields, call: string): { prefix?: Prefix; use?: string[] } {
  const { plan, version, options } = readOptions(prefix, ['plan', 'version', 'options'], `the prefix of ${call}`);
  if (version !== undefined && version !== 5 && version !== 25) refuse(version, `${call}'s version`, '5 or 25');
  const pairs = toList(options).map((pair) => toList(pair).map(String) as [string, string]);
  return {
    ...(database !== undefined && { use: nameFor(database, `${call}'s database`).split('.') }),
    ...(prefix !== undefined && {
      prefix: {
        kind: 'Prefix',
        plan: plan === undefined ? plan : memberOf(plan, ['EXPLAIN', 'PROFILE'] as const, `${call}'s plan`),
        version,
        options: pairs.length ? pairs : undefined,
      },
    }),
  };
}

function coveredBy(fields: Fields): readonly unknown[] {
  return toList(fields.node ?? fields.relationship);
}

function storedName(name: string, models: readonly Entity[]): string {
  const declared = models.flatMap((model) => model.fields.get(name) ?? []);
  if (declared.some((field) => field.label)) {
    fail('INVALID_ARGUMENT', `\`${name}\` is stored as a label, so it takes no index or constraint.`);
  }
  if (declared.some((field) => field.stored !== declared[0]!.stored)) {
    fail('INVALID_ARGUMENT', `The models store \`${name}\` under different names. Give labels and stored names.`);
  }
  return declared[0]?.stored ?? name;
}

/** Stored names, for names as the models declare them. */
export function readProperties(given: unknown, fields: Fields, place: string): string[] {
  const models = coveredBy(fields).flatMap((item) => entityOf(item) ?? []);
  const onlyModels = models.length === coveredBy(fields).length;
  const names = Array.from(toList(given), (item) => {
    const name = nameFor(item, place);
    if (onlyModels && !models.some((model) => model.fields.has(name))) {
      const declared = models.flatMap((model) => [...model.fields.keys()]).join(', ');
      fail('INVALID_ARGUMENT', `${models[0]!.name} has no property \`${name}\`. It has: ${declared}.`);
    }
    return storedName(name, models);
  });
  const repeated = names.find((name, at) => names.indexOf(name) < at);
  if (repeated !== undefined) fail('INVALID_ARGUMENT', `${place} names \`${repeated}\` twice.`);
  return names;
}

/** How many labels and properties a kind of index or constraint covers. */
export interface Arity {
  readonly labels: 'any or one' | 'one' | 'several';
  readonly properties: 'none' | 'one' | 'several';
}

export function readTarget(fields: Fields, arity: Arity, what: string): SchemaTarget {
  if ((fields.node === undefined) === (fields.relationship === undefined)) {
    fail('INVALID_ARGUMENT', `${what} needs either \`node\` or \`relationship\`: a label, a type or a model.`);
  }
  const entity = fields.node === undefined ? 'relationship' : 'node';
  const all = arity.labels === 'any or one' && fields[entity] === true;
  const labels = Array.from(all ? [] : coveredBy(fields), (item) => {
    const model = entityOf(item);
    if (model?.kind === entity) return model.labels[0]!;
    return typeof item === 'string' ? item : refuse(item, `\`${entity}\``, `a name or a ${entity} model`);
  });
  if (!all && (!labels.length || (labels.length > 1 && arity.labels !== 'several'))) {
    fail('INVALID_ARGUMENT', `${what} covers ${arity.labels === 'several' ? 'at least ' : ''}one label or type.`);
  }
  const properties = readProperties(fields.properties, fields, '`properties`');
  const [least, most] = { none: [0, 0], one: [1, 1], several: [1, Infinity] }[arity.properties];
  if (properties.length < least! || properties.length > most!) {
    const wanted = { none: 'no property', one: 'exactly one property', several: 'at least one property' };
    fail('INVALID_ARGUMENT', `${what} covers ${wanted[arity.properties]}, and got ${properties.length}.`);
  }
  const variable = nameFor(fields.variable ?? entity[0], '`variable`');
  return { kind: 'SchemaTarget', entity, variable, labels, properties };
}

/** Plain values are written into the text, so that a printed command stands on its own in a script. */
function optionNode(value: unknown, depth = 0): Expression {
  // Past this depth `literal` takes over, and reports a cycle.
  if (isRecord(value) && depth < 10) return { kind: 'Map', entries: optionEntries(value, depth + 1) };
  return toNode(literal(value));
}

function optionEntries(options: Fields, depth: number): MapEntry[] {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return given.map(([key, value]) => ({ kind: 'MapEntry', key, value: optionNode(value, depth) }));
}

/** The OPTIONS of a command, with `settings` at the start of their `indexConfig`. */
export function readCommandOptions(options: unknown, settings: Fields = {}): MapExpression | Parameter | undefined {
  const named = Object.keys(settings).filter((key) => settings[key] !== undefined);
  if (named.length) {
    const { indexConfig = {}, ...rest } = (options ?? {}) as Fields;
    if ((options !== undefined && !isRecord(options)) || !isRecord(indexConfig)) {
      fail('INVALID_ARGUMENT', `${named[0]} cannot be added to these options. Put it inside their indexConfig.`);
    }
    const repeated = named.find((key) => indexConfig[key] !== undefined);
    if (repeated) fail('INVALID_ARGUMENT', `${repeated} is given twice. Take it out of \`options\`.`);
    const own = named.map((key) => [key, settings[key]]);
    return readCommandOptions({ indexConfig: { ...Object.fromEntries(own), ...indexConfig }, ...rest });
  }
  if (options === undefined) return undefined;
  const node = optionNode(options);
  return node.kind === 'Map' || node.kind === 'Parameter'
    ? node
    : refuse(options, '`options`', 'an object or a param()');
}

export function readCommon(
  fields: Fields,
  call: string,
): { name: string | Parameter | undefined; ifNotExists: boolean; prefix?: Prefix; use?: string[] } {
  const ifNotExists = readFlag(fields.ifNotExists, 'ifNotExists', call, false);
  return { name: readName(fields.name, call), ifNotExists, ...readPreamble(fields, call) };
}
