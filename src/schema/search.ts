import type { CallProcedure } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import type { Returned } from '../builder/clauses/types.js';
import { toNode } from '../builder/expressions/operand.js';
import type { Condition, Described, Flatten, Operand, PropertiesOf } from '../builder/expressions/types.js';
import { nameFor, nodeOf, refuse } from '../builder/node.js';
import { readOptions } from '../builder/options.js';
import type { SchemaCommand } from '../builder/query/command.js';
import { fromAst } from '../builder/query/from-ast.js';
import type { Query } from '../builder/query/query.js';
import { entityOf, shapeOfEntity, type NodeType, type RelationshipType } from '../builder/scope/entity.js';
import { administrationOf } from '../dialects/commands.js';
import { toDialect } from '../dialects/index.js';
import type { DialectName } from '../dialects/options.js';
import { fail } from '../errors.js';
import type { Dialect } from '../print/dialect.js';
import type { NodeValue, RelationshipValue, VectorValue } from '../values/graph.js';
import type { Fields } from './definition.js';
import type { Handle } from '../builder/expressions/expression.js';
import { conditionOn, filteredSearch, HIT, returningAlone, SCORE } from './filtered-search.js';
import { dimensionsOf, withModelOf } from './indexes.js';

/** Field values, of which a list means any; or a callback that takes the hit. */
export type Filter<Value> =
  | {
      readonly [K in keyof PropertiesOf<Value>]?:
        Operand<PropertiesOf<Value>[K]> | readonly PropertiesOf<Value>[K][] | null;
    }
  | ((hit: Handle<Value>) => Condition | readonly Condition[]);

/** The option `where`, for the model that the options name. */
export type Filtering<Model, Indexed = never> = {
  readonly node?: Model;
  readonly relationship?: Model;
  /** Only the hits that pass count towards `limit`. */
  readonly where?:
    | NoInfer<
        Filter<Model extends object ? Described<Model> : [Indexed] extends [never] ? NodeValue : Described<Indexed>>
      >
    | undefined;
};

/** The options that decide a search's variables. Inferred key by key, they stay known beside a callback. */
export type Chosen<O> = { readonly [K in keyof O]: K extends 'where' ? unknown : O[K] };

export interface SearchOptions {
  /** The model of the nodes that the index holds. */
  readonly node?: NodeType | undefined;
  /** For an index on relationships: their model, or `true`. */
  readonly relationship?: RelationshipType<unknown, unknown, unknown> | true | undefined;
  /** The variable for each hit: `node` or `relationship` by default. */
  readonly as?: string | undefined;
  /** The variable for its score: `score` by default. */
  readonly scoreAs?: string | undefined;
  readonly limit?: Operand<number> | undefined;
  /** Each database has its own procedures, scores and query syntax, so any but the default must be asked for. */
  readonly dialect?: DialectName | Dialect | undefined;
}

interface FulltextOptions extends SearchOptions {
  readonly skip?: Operand<number> | undefined;
  /** Reads the query with this analyzer, not the index's. */
  readonly analyzer?: string | undefined;
}

/** The value of each hit. */
// prettier-ignore
type Found<O> =
  O extends { relationship: true } ? RelationshipValue
  : O extends { relationship: infer Model extends object } | { node: infer Model extends object } ? Described<Model>
  : NodeValue;

/** The variable that holds each hit. */
// prettier-ignore
type FoundName<O> =
  O extends { as: infer Name extends string } ? Name
  : O extends { relationship: object | true } ? 'relationship'
  : 'node';

type Hit<O> = Flatten<
  Record<FoundName<O>, Found<O>> & Record<O extends { scoreAs: infer Name extends string } ? Name : 'score', number>
>;

/** The options, with the model of the index's command where they name none. */
type WithModel<O, Indexed> = [Indexed] extends [never]
  ? O
  : O extends { node: object } | { relationship: object | true }
    ? O
    : Flatten<
        Omit<O, 'node' | 'relationship'> & (Indexed extends NodeType ? { node: Indexed } : { relationship: Indexed })
      >;

export type Search<O, Indexed = never> = Query<Returned<Hit<WithModel<O, Indexed>>>, Hit<WithModel<O, Indexed>>>;

export type IndexName<Indexed = unknown> = Operand<string> | (SchemaCommand & { readonly '~indexed'?: Indexed });

const FIELDS = ['node', 'relationship', 'as', 'scoreAs', 'limit', 'where', 'dialect'] as const;

function readText(value: unknown, place: string): Expression {
  return typeof value === 'string' || nodeOf(value)
    ? toNode(value, undefined, place)
    : refuse(value, place, 'a string');
}

function readIndex(index: unknown, call: string): Expression {
  const ast = (index as Partial<SchemaCommand> | null | undefined)?.ast;
  const name = ast?.kind === 'CreateIndex' ? ast.name : index;
  return ast && typeof name === 'object' && name !== index
    ? (name as Expression)
    : readText(name, `The index of ${call}`);
}

export function readCount(value: unknown, field: string, least: number): unknown {
  const whole = typeof value === 'bigint' || Number.isSafeInteger(value);
  if (value === undefined || nodeOf(value) || (whole && (value as number) >= least)) return value;
  fail('INVALID_PAGING', `The ${field} of a search must be a whole number from ${least}.`);
}

function search(call: 'fulltextSearch' | 'vectorSearch', args: Expression[], fields: Fields): never {
  const isFiltered = fields.where !== undefined;
  const { searches } = administrationOf(fields.dialect as DialectName);
  const kind = fields.relationship === undefined ? 'node' : 'relationship';
  const entity = entityOf(fields[kind]);
  if (kind === 'relationship' && fields.node !== undefined) refuse(null, call, '`node` or `relationship`, not both');
  if (fields[kind] !== undefined && fields.relationship !== true && entity?.kind !== kind) {
    refuse(fields[kind], `\`${kind}\` in ${call}`, `a ${kind} model`);
  }
  const [forNodes, forRelationships, scoreField] = searches[call];
  const name = nameFor(fields.as ?? kind, '`as`');
  const scoreName = nameFor(fields.scoreAs ?? 'score', '`scoreAs`');
  const clause: CallProcedure = {
    kind: 'CallProcedure',
    optional: false,
    name: kind === 'node' ? forNodes : forRelationships,
    args,
    yields: [
      { kind: 'YieldItem', field: kind === 'node' ? kind : searches.relationship, name: isFiltered ? HIT.name : name },
      { kind: 'YieldItem', field: scoreField, name: isFiltered ? SCORE.name : scoreName },
    ],
  };
  const shapes = entity && new Map([[name, shapeOfEntity(entity)]]);
  if (!isFiltered) return fromAst({ kind: 'Query', clauses: [clause] }, { shapes }) as never;
  const [skip, limit] = [fields.skip, fields.limit].map((count) => (count === undefined ? undefined : toNode(count)));
  const page = { isVector: call === 'vectorSearch', skip, limit };
  const filtered = filteredSearch(clause, conditionOn(fields.where, entity), page, [name, scoreName]);
  return returningAlone(fromAst({ kind: 'Query', clauses: [filtered] }, { shapes }), [name, scoreName]);
}

/**
 * Starts a query with the hits of a full-text index, best first. `query` is in Lucene's syntax: pass what a user typed
 * through `escapeLucene`.
 *
 * @example
 * ```ts
 * const titles = fulltextSearch('titles', escapeLucene('matrix (1999)'), { node: Movie, as: 'm', limit: 5 })
 *   .return(({ m, score }) => ({ title: m.title, score }));
 * ```
 */
export function fulltextSearch<const O extends FulltextOptions = FulltextOptions, Model = true, Indexed = never>(
  index: IndexName<Indexed>,
  query: Operand<string>,
  options?: Chosen<O> & Filtering<Model, Indexed>,
): Search<O, Indexed> {
  const fields = withModelOf(index, readOptions(options, [...FIELDS, 'skip', 'analyzer'], 'fulltextSearch'));
  const { analyzer } = fields;
  const dialect = toDialect(fields.dialect as DialectName);
  const { takesOptions } = administrationOf(dialect).searches;
  const [skip, limit] = [readCount(fields.skip, 'skip', 0), readCount(fields.limit, 'limit', 0)];
  if (!takesOptions && (skip ?? analyzer) !== undefined) {
    fail(
      'UNSUPPORTED_FEATURE',
      `The skip and the analyzer of a search are not supported in the ${dialect.name} dialect.`,
    );
  }
  // With a filter, the page is cut after it.
  const own = fields.where === undefined ? { skip, limit, analyzer } : { analyzer };
  const more = Object.values(own).every((value) => value === undefined) ? [] : [takesOptions ? own : limit];
  const args = [readIndex(index, 'fulltextSearch'), readText(query, 'The query of fulltextSearch')];
  return search('fulltextSearch', [...args, ...more.map((value) => toNode(value))], fields);
}

/**
 * Starts a query with a vector's nearest neighbours in a vector index, nearest first: ten, unless `limit` says otherwise.
 *
 * @example
 * ```ts
 * const similar = vectorSearch('plots', [0.1, 0.9, 0], { node: Movie, limit: 3 })
 *   .return(({ node, score }) => ({ title: node.title, score }));
 * ```
 */
export function vectorSearch<const O extends SearchOptions = SearchOptions, Model = true, Indexed = never>(
  index: IndexName<Indexed>,
  vector: Operand<readonly number[]> | Operand<VectorValue>,
  options?: Chosen<O> & Filtering<Model, Indexed>,
): Search<O, Indexed> {
  const fields = withModelOf(index, readOptions(options, FIELDS, 'vectorSearch'));
  const items = Array.isArray(vector) || ArrayBuffer.isView(vector) ? Array.from(vector as Iterable<unknown>) : [];
  const numbers = items.length > 0 && items.every((item) => Number.isFinite(item) || typeof item === 'bigint');
  if (!numbers && !nodeOf(vector) && !items.some(nodeOf)) refuse(vector, 'vectorSearch', 'a list of finite numbers');
  const dimensions = dimensionsOf(index) ?? items.length;
  if (items.length > 0 && items.length !== dimensions)
    fail(
      'INVALID_VALUE',
      `The index of vectorSearch has ${dimensions} dimensions, and the vector has ${items.length}.`,
    );
  const limit = readCount(fields.limit, 'limit', 1) ?? 10;
  const floats = numbers ? Float64Array.from(items, Number) : vector;
  return search('vectorSearch', [readIndex(index, 'vectorSearch'), toNode(limit), toNode(floats)], fields);
}

/** Lucene's limit on the clauses of a query. */
const MAX_WORDS = 1024;
/** As the standard analyzer splits text. */
const WORD = /[\p{sc=Han}\p{sc=Hiragana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}])[\p{L}\p{N}\p{M}_]|\b['.]\b)+/gu;

/**
 * Makes text a Lucene query for its own words, with no operators, wildcards or fields. Blank text finds nothing, and
 * more than 1,024 words are refused.
 *
 * @example
 * ```ts
 * escapeLucene('AC/DC OR C++'); // AC\/DC \OR C\+\+
 * ```
 */
export function escapeLucene(text: string): string {
  if (typeof text !== 'string') refuse(text, 'escapeLucene', 'a string');
  if ((text.match(WORD)?.length ?? 0) > MAX_WORDS) {
    fail(
      'LIMIT_EXCEEDED',
      `A full-text search takes at most ${MAX_WORDS} words. Shorten the text, or search in parts.`,
    );
  }
  // Lucene refuses an empty query, and takes an empty phrase.
  return text.trim() ? text.replace(/[-+&|!(){}[\]^"~*?:\\/]|(?<!\S)(?:AND|OR|NOT)(?!\S)/g, '\\$&') : '""';
}
