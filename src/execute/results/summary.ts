/**
 * What a query did.
 *
 * @example
 * ```ts
 * const { counters }: Summary = await db.run(Person.create({ name: 'Ann' }));
 * console.log(counters.nodesCreated); // 1
 * ```
 */
export interface Summary {
  counters: {
    nodesCreated: number;
    nodesDeleted: number;
    relationshipsCreated: number;
    relationshipsDeleted: number;
    propertiesSet: number;
    labelsAdded: number;
    labelsRemoved: number;
    indexesAdded: number;
    indexesRemoved: number;
    constraintsAdded: number;
    constraintsRemoved: number;
  };
  /** The server's warnings and advice. */
  notifications: {
    code: string;
    title: string;
    description: string;
    severity: string;
    category: string;
    position?: { offset: number; line: number; column: number };
  }[];
  /** After EXPLAIN or PROFILE. */
  plan: Plan | undefined;
  /** For another executor's `bookmarks` option. Empty inside a transaction, which has committed nothing yet. */
  bookmarks: string[];
}

/**
 * One operator of a query's plan, with those that feed it.
 *
 * @example
 * ```ts
 * const operators = (plan: Plan): string[] => [plan.operatorType, ...plan.children.flatMap(operators)];
 * ```
 */
export interface Plan {
  operatorType: string;
  identifiers: string[];
  arguments: Record<string, unknown>;
  /** After PROFILE. */
  rows?: number;
  dbHits?: number;
  children: Plan[];
}

/**
 * A summary with these counters, and zero for the others.
 *
 * @example
 * ```ts
 * summaryOf({ nodesCreated: 2 }).counters.nodesDeleted; // 0
 * ```
 */
export function summaryOf(counters?: Partial<Summary['counters']>): Summary {
  return {
    counters: {
      nodesCreated: 0,
      nodesDeleted: 0,
      relationshipsCreated: 0,
      relationshipsDeleted: 0,
      propertiesSet: 0,
      labelsAdded: 0,
      labelsRemoved: 0,
      indexesAdded: 0,
      indexesRemoved: 0,
      constraintsAdded: 0,
      constraintsRemoved: 0,
      ...counters,
    },
    notifications: [],
    plan: undefined,
    bookmarks: [],
  };
}

export function changedAnything({ counters }: Summary): boolean {
  return Object.values(counters).some((count) => count > 0);
}
