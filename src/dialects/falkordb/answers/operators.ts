import { binary, caseOf, invoke, joined, literal } from '../../../ast/constructors.js';
import type { Binary, Case, Expression, Unary } from '../../../ast/expressions.js';
import { isAggregate } from '../../../ast/functions.js';
import { aggregates, childrenOf, holds, withChildren, type AstNode } from '../../../ast/walk.js';
import { constantOf, plainCase } from '../../lowering/expressions.js';
import { knownType, mayBe, originalOf } from '../../lowering/known-types.js';
import { cypher, isSmall } from '../../lowering/templates.js';
import { REFUSER, unlessFlat } from '../refusal.js';
import { basics, hasType } from './basics.js';

type Arithmetic = (Binary & { readonly operator: '+' | '-' | '*' }) | (Unary & { readonly operator: '-' });

export function isArithmetic(node: AstNode): node is Arithmetic {
  if (node.kind === 'Unary') return node.operator === '-';
  return node.kind === 'Binary' && (node.operator === '+' || node.operator === '-' || node.operator === '*');
}

/** An operand without the check of its own arithmetic, since one check serves the whole sum. */
export function unchecked(operand: Expression): Expression {
  return isArithmetic(originalOf(operand)) ? originalOf(operand) : operand;
}

function mapOperands(node: Expression, change: (operand: Expression) => Expression): Expression {
  if (!isArithmetic(node)) return change(node);
  if (node.kind === 'Unary') return { ...node, operand: mapOperands(node.operand, change) };
  return { ...node, left: mapOperands(node.left, change), right: mapOperands(node.right, change) };
}

function operandsOf(node: Expression): Expression[] {
  return isArithmetic(node) ? (childrenOf(node) as Expression[]).flatMap(operandsOf) : [node];
}

const isRandom = (node: AstNode): boolean => node.kind === 'FunctionCall' && /^rand/i.test(node.name);
const isRepeatable = (node: Expression): boolean => isSmall(node) && !holds(node, isRandom);

/** The terms of `a + b + c`, with Neo4j's text for each FLOAT that is joined to a string. */
function withFloatsAsText(sum: Expression): Expression {
  const terms: Expression[] = [];
  let first = sum;
  for (; first.kind === 'Binary' && first.operator === '+'; first = first.left) terms.unshift(first.right);
  terms.unshift(first);
  const joinable = terms.map((term, at) => {
    const partners = (at === 0 ? terms.slice(1, 2) : terms.slice(0, at)).filter(
      (each) => !isArithmetic(each) && mayBe(each, 'string'),
    );
    const isSure = partners.some((each) => knownType(each) === 'string');
    if (partners.length === 0 || !mayBe(term, 'float') || (!isSure && aggregates(sum))) return term;
    const isJoined = joined('AND', [
      basics.isFloat(term),
      isSure ? undefined : joined('OR', partners.map(basics.isString)),
    ])!;
    // Most sums are of numbers, so this stays flat and cheap, and leaves out Neo4j's form with an exponent.
    const float = invoke('toFloatOrNull', term);
    return cypher`CASE WHEN ${isJoined} THEN toJSON(${float}) + CASE WHEN floor(${float}) = ${float} THEN '.0' ELSE '' END ELSE ${term} END`;
  });
  return joinable.reduce((left, right) => binary(left, '+', right));
}

/** FalkorDB's integers wrap round. The same sum in floats does not, and then lies at least 2^63 away. */
function overflows(sum: Expression): Expression {
  const inFloats = mapOperands(sum, (operand) => invoke('toFloatOrNull', operand));
  const gap = invoke('abs', binary(inFloats, '-', invoke('toFloatOrNull', sum)));
  return binary(hasType(sum, 'Integer'), 'AND', binary(gap, '>', literal(9e18)));
}

export function mendArithmetic(sum: Arithmetic): Expression {
  if (!isRepeatable(sum)) return sum;
  const operands = operandsOf(sum);
  if (operands.some((operand) => !mayBe(operand, 'string', 'count', 'integer', 'float'))) return sum;
  const value = withFloatsAsText(sum);
  const checks: Expression[] = [];
  if (sum.kind === 'Binary' && sum.operator !== '*' && operands.every((each) => knownType(each) === undefined))
    checks.push(
      unlessFlat(cypher`${basics.isString(sum.left)} AND ${hasType(sum.right, 'Duration')}`, 'text plus duration'),
    );
  if (operands.every((each) => mayBe(each, 'count', 'integer')) && operands.some((each) => mayBe(each, 'integer')))
    checks.push(unlessFlat(overflows(sum), 'overflow'));
  if (checks.length === 0 || aggregates(sum)) return value;
  return caseOf([[joined('AND', checks)!, value]]);
}

const MAY_FAIL = /^(?:date|localtime|localdatetime|substring|left|right)$/i;

/** Gives null for a divisor, or for an argument that may be refused, unless its branch of a CASE is the one that counts. */
function guarded(node: Expression, isTaken: Expression): Expression {
  const guard = (operand: Expression): Expression => (constantOf(operand) ? operand : caseOf([[isTaken, operand]]));
  if (node.kind === 'FunctionCall' && isAggregate(node.name)) return node;
  if (!['Binary', 'Unary', 'FunctionCall', 'Property', 'List', 'Case', 'CaseBranch'].includes(node.kind)) return node;
  const inner = withChildren(
    node,
    childrenOf(node).map((child) => guarded(child as Expression, isTaken)),
  );
  if (inner.kind === 'Binary' && isDivision(inner)) return { ...inner, right: guard(inner.right) };
  if (inner.kind === 'FunctionCall' && MAY_FAIL.test(inner.name)) return { ...inner, args: inner.args.map(guard) };
  return inner as Expression;
}

const isDivision = (node: Binary): boolean => node.operator === '/' || node.operator === '%';

function mayFail(node: AstNode): boolean {
  if (node.kind === 'Binary') return isDivision(node) && !constantOf(node.right);
  return (
    node.kind === 'FunctionCall' &&
    MAY_FAIL.test(node.name) &&
    node.args.some((each) => each.kind !== 'Map' && !constantOf(each))
  );
}

/** FalkorDB works out every branch of a CASE, so one that is not taken could fail the statement. */
export function withGuardedBranches(given: Case): Case {
  if (!isSmall(given, 200) || !holds(given, mayFail) || holds(given, isRandom)) return given;
  const { branches, otherwise } = plainCase(given, REFUSER, () => false);
  let isReached: Expression | undefined;
  const mended = branches.map((branch) => {
    const condition = isReached ? guarded(branch.when[0]!, isReached) : branch.when[0]!;
    const result = guarded(branch.result, joined('AND', [isReached, condition])!);
    isReached = joined('AND', [isReached, cypher`NOT coalesce(${condition}, false)`]);
    return { ...branch, when: [condition], result };
  });
  const result: Case = { kind: 'Case', branches: mended, otherwise: otherwise && guarded(otherwise, isReached!) };
  return isSmall(result, 5000) ? result : given;
}
