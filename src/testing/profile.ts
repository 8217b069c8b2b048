import { INSPECT } from '../builder/node.js';
import { preparedOf } from '../builder/query/stamp.js';
import { fail } from '../errors.js';
import type { Executor, Runnable } from '../execute/executor.js';
import type { CallOptions } from '../execute/options.js';
import { describeOperator, hitsOf, operatorsIn, planned, planTree } from '../execute/results/plan-tree.js';
import { Plugged } from '../execute/statements/source.js';
import type { Plan } from '../execute/results/summary.js';
import type { Plugin } from '../print/plugin.js';
import { isObject } from '../values/driver-values.js';
import { withRollback } from './rollback.js';

/**
 * What a query cost the server.
 *
 * @example
 * ```ts
 * const staysOnIndex = ({ scans, indexes }: Profile) => scans.length === 0 && indexes.length > 0;
 * ```
 */
export interface Profile {
  /** Database hits, which are the same on any machine. */
  readonly hits: number;
  /** How many rows it gave. */
  readonly rows: number;
  /** The indexes that it read, each as in `Person(name)`. */
  readonly indexes: string[];
  /** The operators that read all nodes or relationships, or all of a label or a type. */
  readonly scans: string[];
  readonly cartesianProducts: string[];
  /** `String(plan)` is a tree. */
  readonly plan: Plan & { toString(): string };
}

const PROFILING: Plugin = {
  name: 'profile',
  stage: 4,
  rewrite: (query) => ({ ...query, prefix: { ...query.prefix, kind: 'Prefix', plan: 'PROFILE' } }),
};

const FULL_SCAN = /^(?!.*Index)\w*(?:All(?:Nodes|Relationships)|Labels?|Types?)Scan\b/;
const INDEX = /\b(?:INDEX|UNIQUE) .*?:((?:`[^`]*`|[^\s(`])+\((?:`[^`]*`|[^)`])+\))/g;

function isProduct({ operatorType, children }: Plan): boolean {
  // One of two lookups by key is no cause for worry.
  return operatorType.startsWith('CartesianProduct') && children.every(({ rows = 0 }) => rows > 1);
}

/**
 * Runs a query under PROFILE, as the executor would send it, and rolls back what it wrote.
 *
 * @example
 * ```ts
 * const { hits, scans, plan } = await profile(db, Person.findMany({ limit: 20 }));
 * if (scans.length) console.log(`${hits} hits:\n${plan}`);
 * ```
 */
export async function profile(db: Executor, query: Runnable, options?: CallOptions): Promise<Profile> {
  const isText = isObject(query) && 'text' in query && typeof query.text === 'string' && !preparedOf(query);
  const sent = isText ? { ...query, text: planned('PROFILE', query.text as string) } : new Plugged(query, [PROFILING]);
  const { plan } = await withRollback(db, (tx) => tx.run(sent), options);
  if (plan?.dbHits === undefined)
    fail('UNSUPPORTED_FEATURE', 'The database gave no profile. Only a query on Neo4j has one.');
  const operators = operatorsIn(plan);
  // A branch that was never needed has no hits.
  const used = operators.filter(({ dbHits }) => dbHits).map(describeOperator);
  const tree = (): string => planTree(plan);
  return {
    hits: hitsOf(plan),
    rows: plan.rows ?? 0,
    indexes: [...new Set(used.flatMap((each) => Array.from(each.matchAll(INDEX), ([, index]) => index!)))],
    scans: used.filter((each) => FULL_SCAN.test(each)),
    cartesianProducts: operators
      .filter(isProduct)
      .map(({ children }) => children.map(({ identifiers }) => identifiers.join(', ')).join(' × ')),
    plan: Object.defineProperties({ ...plan }, { toString: { value: tree }, [INSPECT]: { value: tree } }),
  };
}
