import type { Prefix } from './clauses.js';
import type { MapExpression, Parameter } from './expressions.js';

export const INDEX_TYPES = ['range', 'text', 'point', 'lookup', 'fulltext', 'vector'] as const;
export const CONSTRAINT_TYPES = ['unique', 'exists', 'key', 'type'] as const;

/** The keys of `indexConfig` that have a field of their own in a definition, in the order in which they are printed. */
export const INDEX_SETTINGS = {
  dimensions: 'vector.dimensions',
  metric: 'vector.similarity_function',
  quantized: 'vector.quantization.enabled',
  quantization: 'vector.quantization.type',
  analyzer: 'fulltext.analyzer',
  eventuallyConsistent: 'fulltext.eventually_consistent',
} as const;

export type IndexType = (typeof INDEX_TYPES)[number];
export type ConstraintType = (typeof CONSTRAINT_TYPES)[number];

/** What an index or a constraint covers: `FOR (n:A|B) ON (n.a, n.b)`. */
export interface SchemaTarget {
  readonly kind: 'SchemaTarget';
  readonly entity: 'node' | 'relationship';
  readonly variable: string;
  /** Labels or types. A lookup index may have none; only full-text and vector indexes have several. */
  readonly labels: readonly string[];
  readonly properties: readonly string[];
}

interface Command {
  readonly prefix?: Prefix | undefined;
  /** The parts of the dotted name after USE. */
  readonly use?: readonly string[] | undefined;
}

interface CreateCommand extends Command {
  readonly name?: string | Parameter | undefined;
  readonly ifNotExists: boolean;
  readonly target: SchemaTarget;
  /** Neo4j's OPTIONS. */
  readonly options?: MapExpression | Parameter | undefined;
}

export interface CreateIndex extends CreateCommand {
  readonly kind: 'CreateIndex';
  readonly type: IndexType;
  /** `WITH [n.a]`: what a vector index also holds, for filters in SEARCH. */
  readonly filterProperties?: readonly string[] | undefined;
  /** The number of vectors to make room for at first, where a database asks. */
  readonly capacity?: number | undefined;
}

export interface CreateConstraint extends CreateCommand {
  readonly kind: 'CreateConstraint';
  readonly type: ConstraintType;
  /** For a type constraint. It passes `isTypeName`. */
  readonly propertyType?: string | undefined;
}

/** Some databases drop by name, and others by definition. At least one of the two is present. */
export interface Drop extends Command {
  readonly kind: 'DropIndex' | 'DropConstraint';
  readonly name?: string | Parameter | undefined;
  readonly ifExists: boolean;
  readonly definition?: CreateIndex | CreateConstraint | undefined;
}

export interface DropAll extends Command {
  readonly kind: 'DropAllIndexes' | 'DropAllConstraints';
}

/**
 * The tree of a schema command: plain readonly data, told apart by `kind`.
 *
 * @example
 * ```ts
 * const tree: CommandNode = dropIndex('person_name').ast;
 * ```
 */
export type CommandNode = CreateIndex | CreateConstraint | Drop | DropAll;

/** An index or a constraint, as a database has it or a model needs it. Properties go by their stored names. */
export interface SchemaItem {
  readonly kind: 'index' | 'constraint';
  /** An `IndexType` or a `ConstraintType`, unless the server has a newer one. */
  readonly type: string;
  readonly name?: string | undefined;
  readonly entity: 'node' | 'relationship';
  readonly labels: readonly string[];
  readonly properties: readonly string[];
  readonly propertyType?: string | undefined;
  readonly dimensions?: number | undefined;
  /** What a vector index holds besides its vector. */
  readonly filterProperties?: readonly string[] | undefined;
  /** Neo4j's `indexConfig`. */
  readonly settings?: Readonly<Record<string, unknown>> | undefined;
  /** The server is still filling this index. */
  readonly isPopulating?: boolean | undefined;
  /** Why the server could not fill it. */
  readonly failure?: string | undefined;
}

/** A type in the spelling of a model's constraint. Neo4j shows `VECTOR<FLOAT64>(2)` as `VECTOR<FLOAT NOT NULL>(2)`. */
export function asDeclared(type: string): string {
  return type.replace(
    /VECTOR<(\w+)(?: NOT NULL)?>/g,
    (_, item: string) => `VECTOR<${/\d$/.test(item) ? item : `${item}64`}>`,
  );
}
