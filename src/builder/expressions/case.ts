import type { Case, CaseBranch, Expression } from '../../ast/expressions.js';
import { COMPARISON_PRECEDENCE, PRECEDENCE, PREDICATE_PRECEDENCE } from '../../ast/operators.js';
import { concat, listIn, withList } from '../growing.js';
import { NODE, refuse, shapeOf } from '../node.js';
import { oneOf, orNull, type Shape } from '../scope/shape.js';
import { expr, Expr } from './expression.js';
import { shapeFor, toCondition, toNode } from './operand.js';
import type { Condition, Operand, Typed, ValueOf } from './types.js';

/** What `CASE subject WHEN` takes: a value, or a callback that tests the subject, as in `(n) => n.gt(3)`. */
type Test<V> =
  | ((subject: Expr<V>) => Typed<boolean | null>)
  | (unknown extends V ? object | string | number | bigint | boolean | null : Operand<V> | null);

/** What comes before a branch's result. A CASE without a subject has `never` for it. */
type Tests<Subject> = [Subject] extends [never] ? [condition: Condition] : [Test<Subject>, ...Test<Subject>[]];

interface Progress {
  readonly node: Case;
  readonly subject: Shape | undefined;
  /** Empty before the first branch, and then the shape that the results have together. */
  readonly results: readonly (Shape | undefined)[];
}

const PROGRESS: unique symbol = Symbol.for('cypherloom.case');

/**
 * A CASE that can take more branches. Without `else`, it is null when no branch matches.
 *
 * @example
 * ```ts
 * let size: CaseExpr<string> = caseWhen(variable('n').lt(10), 'small');
 * size = size.when(variable('n').lt(100), 'medium');
 * ```
 */
export class CaseExpr<out Result, Subject = never> extends Expr<Result | null> {
  /** @internal */
  declare readonly [PROGRESS]: Progress;

  /** @internal */
  constructor(progress: Progress) {
    super(progress.node, orNull(oneOf(progress.results)));
    this[PROGRESS] = progress;
  }

  /** `WHEN … THEN result`: the result comes last. */
  when<X>(...branch: [...Tests<Subject>, result: X]): CaseExpr<Result | ValueOf<X>, Subject> {
    return branched(this[PROGRESS], branch);
  }

  /** `ELSE result` */
  else<X>(result: X): Expr<Result | ValueOf<X>> {
    const otherwise = toNode(result, undefined, 'ELSE');
    return expr(
      { ...(this[NODE] as Case), otherwise },
      oneOf([...this[PROGRESS].results, shapeFor(result, otherwise)]),
    );
  }
}

function toTest(test: unknown, shape: Shape | undefined): Expression {
  if (typeof test !== 'function') {
    // `WHEN null` never matches; `.eq(null)` sets the meaning of a plain null.
    return test === null
      ? { kind: 'IsNull', operand: { kind: 'CaseSubject' }, negated: false }
      : toNode(test, shape, 'WHEN');
  }
  const node = toCondition(test(expr({ kind: 'CaseSubject' }, shape)), 'WHEN');
  const compares =
    node.kind === 'Binary' && [COMPARISON_PRECEDENCE, PREDICATE_PRECEDENCE].includes(PRECEDENCE[node.operator]);
  const tested = compares ? node.left : 'operand' in node && node.kind !== 'Unary' ? node.operand : undefined;
  return tested?.kind === 'CaseSubject'
    ? node
    : refuse(node, 'WHEN', 'one test of the subject, such as (n) => n.gt(3). For more, use caseWhen()');
}

function branched<Result, Subject>(
  { node, subject, results }: Progress,
  args: readonly unknown[],
): CaseExpr<Result, Subject> {
  if (args.length < 2 || (args.length > 2 && !node.subject)) refuse(args, 'WHEN', 'a test and then a result');
  const when = args.slice(0, -1).map((test) => (node.subject ? toTest(test, subject) : toCondition(test, 'WHEN')));
  const branch: CaseBranch = { kind: 'CaseBranch', when, result: toNode(args.at(-1), undefined, 'THEN') };
  return new CaseExpr({
    node: withList(node, 'branches', concat(listIn(node, 'branches'), [branch])),
    subject,
    results: [oneOf([...results, shapeFor(args.at(-1), branch.result)])],
  });
}

/**
 * `CASE WHEN condition THEN result …`
 *
 * @example
 * ```ts
 * const born = variable<number>('born');
 * caseWhen(born.lt(1960), 'early').when(born.lt(1990), 'middle').else('late');
 * ```
 */
export function caseWhen<X>(condition: Condition, result: X): CaseExpr<ValueOf<X>> {
  return branched({ node: { kind: 'Case', branches: [] }, subject: undefined, results: [] }, [condition, result]);
}

/**
 * `CASE subject WHEN value THEN result …`. A branch takes one value or several, or callbacks that test the subject.
 *
 * @example
 * ```ts
 * caseOf(variable<number>('n')).when(0, 'none').when(1, 2, 'few').when((n) => n.gt(9), 'many').else('some');
 * // CASE n WHEN $p1 THEN $p2 WHEN $p3, $p4 THEN $p5 WHEN > $p6 THEN $p7 ELSE $p8 END
 * ```
 */
export function caseOf<S>(subject: S): Pick<CaseExpr<never, ValueOf<S>>, 'when'> {
  const progress: Progress = {
    node: { kind: 'Case', subject: toNode(subject, undefined, 'CASE'), branches: [] },
    subject: shapeOf(subject),
    results: [],
  };
  return { when: (...branch) => branched(progress, branch) };
}
