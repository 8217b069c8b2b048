// A view makes a query behave as if the graph held only some of its nodes. A plugin describes one, the passes each do
// one part of the job, and the traversal takes them through the query.
import type { Clause, Create, Delete, Merge, Query, Remove, SetClause } from '../../ast/clauses.js';
import type { Expression, MapEntry, Parameter, Variable } from '../../ast/expressions.js';
import type { LabelExpression, NodePattern, PatternElement, RelationshipPattern, Pattern } from '../../ast/patterns.js';
import type { Scope } from '../../ast/scope.js';
import type { AstNode } from '../../ast/walk.js';
import type { Occasion } from '../../print/plugin.js';
import type { Limits } from '../limits.js';
import type { Known, Reading } from './known.js';

export type Write = Create | Merge | SetClause | Remove | Delete;

/** What a clause turns into. The clauses after it run only for the rows that pass `when`, which comes before `then`. */
export interface Rewritten {
  readonly clauses: readonly Clause[];
  /** In FOREACH: a further one, over this list, that holds these clauses and all after them. */
  readonly loop?: readonly [Variable, Expression];
  readonly when?: Expression | undefined;
  readonly then?: readonly Clause[];
}

export interface View {
  readonly limits: Limits;
  /** Whether a node is in view, or nothing if the labels that it is known to have say so. */
  sees(node: Expression, labels?: LabelExpression): Expression | undefined;
  /** For a view in which DELETE only hides a node: whether one that a variable holds is still in view after a DELETE. */
  survives?(node: Expression): Expression;
  /** The same as an entry of a pattern's map, where that says it all. It needs no variable. */
  readonly entry?: MapEntry | undefined;
  /** An entry that shows a node to be in view, though some nodes in view lack it. */
  readonly proof?: MapEntry;
  /** An error must not show what is out of view. */
  readonly isSecret?: boolean;
  /** A vector index can test `sees` as it searches. */
  readonly filtersIndexes?: boolean;
  /** The most hits that a vector search reads. */
  readonly searchLimit: number;
  /** A name that only the view's own parameter may have, with its value. */
  readonly reserved?: Parameter;
  /** The write's expressions are rewritten already. */
  write(clause: Write, place: ClausePlace): Rewritten;
  /** Changes a clause that follows a lock on some variables. */
  afterLock?(clause: Clause, locked: readonly Expression[]): Clause;
}

/** One rewriting of one query. */
export interface Rewriting {
  readonly view: View;
  readonly passes: readonly Pass[];
  readonly occasion: Occasion;
  readonly root: Query;
  /** A variable that the query does not have. */
  newVariable(): Variable;
  /** Clauses, patterns and expressions hold each other, so each reaches the others through these two. */
  part<T extends AstNode>(node: T, place: Place): T;
  subquery(body: Query, place: Place): Query;
}

/** Where a part of the query stands. It is never changed: a part hands a new one to the parts inside it. */
export interface Place {
  readonly rewriting: Rewriting;
  readonly scope: Scope<Known>;
  readonly reading: Reading;
  /** False where servers differ on which variables can be seen. There every node is filtered, bound or not. */
  readonly trustsScope: boolean;
  /** A DELETE may have run by now, for this row or an earlier one. It is tracked for a view that has `survives`. */
  readonly mayFollowDelete: boolean;
  readonly depth: number;
}

/** The place of a clause, or of a pattern in an expression. */
export interface DeclaringPlace extends Place {
  /** The variables that it declares. A pass takes out each one as it meets its first mention. */
  readonly declared: Set<string>;
  /** The variables that passes have made it declare. */
  readonly helpers: string[];
}

export interface ClausePlace extends DeclaringPlace {
  readonly previous: Clause | undefined;
  readonly inForeach: boolean;
  /** It ends its body, or its part before NEXT. */
  readonly isLast: boolean;
}

/** The patterns of one MATCH or one comprehension. */
export interface Matching {
  readonly place: DeclaringPlace;
  /** For the WHERE that follows the patterns. */
  readonly conditions: Expression[];
}

/** Where a node or a relationship stands in a pattern that reads. */
export interface ElementPlace {
  readonly matching: Matching;
  readonly pattern: Pattern;
  readonly isInBrackets: boolean;
  /** A selector or a quantifier would not wait for the WHERE that follows, so a filter goes inside the pattern. */
  readonly filtersInline: boolean;
  /** It is the first node in brackets, and so the same as the node before them. */
  readonly repeatsNode: boolean;
  /** The pattern's own variable. It is given one if it has none. */
  pathVariable(): Variable;
}

/** One job of a view. The traversal calls each pass in turn, for the parts that the pass has a method for. */
export interface Pass {
  /** A call of a function, raw text or a named parameter. */
  inspect?(node: AstNode, rewriting: Rewriting): void;
  /** A clause as it was given, with the scope before it. */
  enterClause?(clause: Clause, place: ClausePlace): Clause;
  /** A node of a pattern that reads, or that a pass has put there. */
  node?(node: NodePattern, place: ElementPlace): NodePattern;
  relationship?(link: RelationshipPattern, place: ElementPlace): PatternElement;
  /** A condition that filters rows or paths. */
  condition?(condition: Expression, place: Place): Expression;
  /** A value that a pattern compares with. */
  value?(value: Expression, place: Place): Expression;
  /** A clause whose parts are rewritten, with its own variables in scope. The first pass that answers replaces it. */
  leaveClause?(clause: Clause, place: ClausePlace): Rewritten | undefined;
}
