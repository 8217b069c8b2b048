import type { Expression, MapExpression, Parameter, Reference } from './expressions.js';

export interface Label {
  readonly kind: 'Label';
  readonly name: string;
}

/** `%` */
export interface AnyLabel {
  readonly kind: 'AnyLabel';
}

/** `$(e)`, which needs all the labels that `e` gives, or `$any(e)`. */
export interface DynamicLabel {
  readonly kind: 'DynamicLabel';
  readonly any: boolean;
  readonly expression: Expression;
}

export interface LabelNot {
  readonly kind: 'LabelNot';
  readonly operand: LabelExpression;
}

/** Two or more operands. The printer chooses between `:A:B` and `:A&B`. */
export interface LabelJunction {
  readonly kind: 'LabelAnd' | 'LabelOr';
  readonly operands: readonly LabelExpression[];
}

export type LabelExpression = Label | AnyLabel | DynamicLabel | LabelNot | LabelJunction;

/** Whole numbers from 0. A missing bound is the server's default. */
export interface Range {
  readonly kind: 'Range';
  readonly min?: number | undefined;
  readonly max?: number | undefined;
}

interface ElementPattern {
  readonly variable?: Reference | undefined;
  /** The variable must be in scope already: it came from `node(p)` or `rel(r)`. */
  readonly bound?: boolean | undefined;
  readonly labels?: LabelExpression | undefined;
  readonly properties?: MapExpression | Parameter | undefined;
  readonly where?: Expression | undefined;
}

export interface NodePattern extends ElementPattern {
  readonly kind: 'NodePattern';
}

/** `(relationship, node | body)`, in a path search. */
export interface PathLambda {
  readonly kind: 'PathLambda';
  readonly relationship: Reference;
  readonly node: Reference;
  readonly body: Expression;
}

/** `*BFS`, `*WSHORTEST` and `*ALLSHORTEST`. The bounds are the relationship's `hops`. */
export interface PathSearch {
  readonly kind: 'PathSearch';
  readonly algorithm: 'BFS' | 'WSHORTEST' | 'ALLSHORTEST';
  readonly weight?: PathLambda | undefined;
  /** The variable that takes the total weight. */
  readonly total?: string | undefined;
  readonly filter?: PathLambda | undefined;
}

export interface RelationshipPattern extends ElementPattern {
  readonly kind: 'RelationshipPattern';
  readonly direction: 'out' | 'in' | 'both';
  /** `*1..3` */
  readonly hops?: Range | undefined;
  /** `{1,3}` */
  readonly quantifier?: Range | undefined;
  readonly search?: PathSearch | undefined;
}

export interface ParenthesizedPath {
  readonly kind: 'ParenthesizedPath';
  readonly pattern: Pattern;
  readonly where?: Expression | undefined;
  readonly quantifier?: Range | undefined;
}

export type PatternElement = NodePattern | RelationshipPattern | ParenthesizedPath;

export interface PathSelector {
  readonly kind: 'PathSelector';
  /** The last two are the functions, written around the pattern. */
  readonly form: 'ANY' | 'SHORTEST' | 'SHORTEST GROUPS' | 'ALL SHORTEST' | 'shortestPath' | 'allShortestPaths';
  /** A literal or a parameter, for the first three forms. */
  readonly count?: Expression | undefined;
}

export type PathMode = 'WALK' | 'TRAIL' | 'ACYCLIC';

export interface Pattern {
  readonly kind: 'Pattern';
  /** The path's name. */
  readonly variable?: string | undefined;
  readonly selector?: PathSelector | undefined;
  readonly mode?: PathMode | undefined;
  /** In written order. A relationship always stands between two nodes. */
  readonly elements: readonly PatternElement[];
}
