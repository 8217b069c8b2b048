import { CONSTRAINT_TYPES, INDEX_TYPES, type ConstraintType, type IndexType } from '../ast/commands.js';
import type { Returned } from '../builder/clauses/types.js';
import { memberOf } from '../builder/node.js';
import { fromAst } from '../builder/query/from-ast.js';
import type { Query } from '../builder/query/query.js';

interface Shown {
  name: string;
  /** As the server spells it, such as `RANGE` or `UNIQUENESS`. */
  type: string;
  entityType: 'NODE' | 'RELATIONSHIP';
}

/**
 * A row of `showIndexes` on Neo4j, which also has the server's other default columns.
 *
 * @example
 * ```ts
 * const isReady = (index: IndexInfo) => index.state === 'ONLINE';
 * ```
 */
export interface IndexInfo extends Shown {
  state: string;
  populationPercent: number;
  /** Null for a lookup index, as are the properties. */
  labelsOrTypes: string[] | null;
  properties: string[] | null;
  owningConstraint: string | null;
}

/**
 * A row of `showConstraints` on Neo4j, which also has the server's other default columns.
 *
 * @example
 * ```ts
 * const isComposite = (constraint: ConstraintInfo) => constraint.properties.length > 1;
 * ```
 */
export interface ConstraintInfo extends Shown {
  labelsOrTypes: string[];
  properties: string[];
  ownedIndex: string | null;
  propertyType: string | null;
}

const CONSTRAINT_WORDS = { unique: 'UNIQUENESS', exists: 'EXISTENCE', key: 'KEY', type: 'PROPERTY TYPE' };

/** The default columns are in scope for WHERE without a YIELD. */
function showing<Row>(subject: string, columns: readonly (keyof Row & string)[]): Query<Returned<Row>, Row> {
  const shapes = new Map(
    ['name', 'type', 'entityType', 'labelsOrTypes', 'properties', ...columns].map((name) => [name, undefined]),
  );
  return fromAst({ kind: 'Query', clauses: [{ kind: 'Show', subject }] }, { shapes });
}

/**
 * `SHOW INDEXES`, of every type or of one, as a query that can go on with `where` or `yield`.
 *
 * @example
 * ```ts
 * const waiting = await db.all(showIndexes('vector').where(({ state }) => state.neq('ONLINE')));
 * ```
 */
export function showIndexes(type?: IndexType): Query<Returned<IndexInfo>, IndexInfo> {
  const word = type === undefined ? '' : `${memberOf(type, INDEX_TYPES, 'showIndexes').toUpperCase()} `;
  return showing<IndexInfo>(`${word}INDEXES`, ['state', 'populationPercent', 'owningConstraint']);
}

/**
 * `SHOW CONSTRAINTS`, of every type or of one, as a query that can go on with `where` or `yield`.
 *
 * @example
 * ```ts
 * for (const { name, properties } of await db.all(showConstraints('unique'))) console.log(name, properties);
 * ```
 */
export function showConstraints(type?: ConstraintType): Query<Returned<ConstraintInfo>, ConstraintInfo> {
  const word = type === undefined ? '' : `${CONSTRAINT_WORDS[memberOf(type, CONSTRAINT_TYPES, 'showConstraints')]} `;
  return showing<ConstraintInfo>(`${word}CONSTRAINTS`, ['ownedIndex', 'propertyType']);
}
