// What the executor adds to the dialect, so that functions and operators give Neo4j's answer for every value.
// It stands apart because the text of `toCypher({ dialect: 'falkordb' })` is stable, and this makes it much longer.
import type { Query } from '../../../ast/clauses.js';
import type { Expression } from '../../../ast/expressions.js';
import { childrenOf, transformTree, withChildren, type AstNode } from '../../../ast/walk.js';
import type { Dialect } from '../../../print/dialect.js';
import { administrationOf } from '../../commands.js';
import { plainCall } from '../../lowering/functions.js';
import { originalOf, ORIGINALS } from '../../lowering/known-types.js';
import { mayStoreMixedList, withStoredListsChecked } from '../../lowering/stored-lists.js';
import { printTemplate } from '../../lowering/templates.js';
import { lowerExpression, type Facts } from '../expressions.js';
import { falkordb, rewriteWith, withValuesIn } from '../index.js';
import { lowerEpochTest } from '../temporals.js';
import { basics } from './basics.js';
import { mendFunction } from './functions.js';
import { isArithmetic, mendArithmetic, unchecked, withGuardedBranches } from './operators.js';
import { mendComponent } from './temporals.js';

function standingFor(original: Expression, mended: Expression | undefined): Expression | undefined {
  if (mended && mended !== original) ORIGINALS.set(mended, original);
  return mended;
}

function mend(node: AstNode, facts: Facts): AstNode | undefined {
  if (isArithmetic(node)) {
    const sum = withChildren(node, (childrenOf(node) as Expression[]).map(unchecked)) as typeof node;
    return lowerExpression(sum, facts) ?? standingFor(sum, mendArithmetic(sum));
  }
  switch (node.kind) {
    case 'FunctionCall':
    case 'Trim': {
      const call = plainCall(node);
      return standingFor(call, mendFunction(call)) ?? lowerExpression(call, facts);
    }
    case 'Property': {
      const isOfEntity = node.subject.kind === 'Variable' && facts.entities.has(node.subject.name);
      return isOfEntity ? undefined : standingFor(node, mendComponent(node));
    }
    case 'Binary':
      return lowerEpochTest({ ...node, left: originalOf(node.left) }) ?? lowerExpression(node, facts);
    // A property that is written to is no value.
    case 'SetProperty': {
      const item = { ...node, target: originalOf(node.target) as typeof node.target };
      return lowerExpression(item, facts) ?? item;
    }
    case 'Remove':
      return { ...node, items: node.items.map((item) => originalOf(item as Expression) as typeof item) };
    default:
      return lowerExpression(node, facts);
  }
}

function rewrite(given: Query, values: Readonly<Record<string, unknown>>): Query {
  const query = withValuesIn(given, values);
  const guarded = transformTree(query, (node) =>
    node.kind === 'Case' ? withGuardedBranches(node) : undefined,
  ) as Query;
  const rewritten = rewriteWith(guarded, mend);
  return mayStoreMixedList(query) ? withStoredListsChecked(rewritten, basics) : rewritten;
}

export const executedFalkordb = {
  ...falkordb,
  rewrite,
  print: { ...falkordb.print, Raw: printTemplate },
  administration: administrationOf(falkordb),
} satisfies Dialect;
