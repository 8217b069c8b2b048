import type { Rule, Scope } from 'eslint';
import { hasTypes, kindsAt, typedRule, type Node } from './kinds.js';

const isQuery = (context: Rule.RuleContext, node: unknown): boolean => kindsAt(context, node).includes('query');

export const noAwaitQuery = typedRule(
  'Disallow awaiting a query, which does not run it',
  { awaited: 'A query is not a promise, so this runs nothing. Pass it to an executor, as in `await db.all(query)`.' },
  (context) => ({
    AwaitExpression(node) {
      if (isQuery(context, node.argument)) context.report({ node, messageId: 'awaited' });
    },
    'CallExpression[callee.object.name="Promise"][callee.property.name=/^(all|allSettled|any|race)$/]'(node) {
      const [list] = node.arguments as Node[];
      if (list && kindsAt(context, list, true).includes('query')) context.report({ node: list, messageId: 'awaited' });
    },
  }),
);

/** The variable at the start of `q.where(…).limit(…)`, if it can be given the result. */
function reassignable(context: Rule.RuleContext, call: Node): string | undefined {
  let start = call;
  while (start.type === 'CallExpression' && start.callee.type === 'MemberExpression')
    start = start.callee.object as Node;
  if (start === call || start.type !== 'Identifier') return undefined;
  let scope: Scope.Scope | null = context.sourceCode.getScope(call);
  while (scope && !scope.set.has(start.name)) scope = scope.upper;
  const [definition] = scope?.set.get(start.name)?.defs ?? [];
  const isWritable = definition?.type === 'Variable' && definition.parent.kind !== 'const';
  return isWritable && kindsAt(context, start).join() === kindsAt(context, call).join() ? start.name : undefined;
}

export const noUnusedQuery = typedRule(
  'Disallow dropping a query, an expression or a pattern that was just built',
  {
    unused:
      'This {{kind}} is built and dropped. Calls return a new one and change nothing: keep the result, or run it.',
    assign: 'Assign it to `{{name}}`',
  },
  (context) => {
    const check = (node: Node): void => {
      if (node.type === 'LogicalExpression') return check(node.right as Node);
      if (node.type === 'ConditionalExpression')
        return [node.consequent as Node, node.alternate as Node].forEach(check);
      // `await query` has a rule of its own.
      const isMade =
        node.type === 'AwaitExpression'
          ? !isQuery(context, node.argument)
          : /^(?:Call|Chain)Expression$/.test(node.type);
      const kind = isMade && kindsAt(context, node).find(Boolean);
      if (!kind) return;
      const name = node.parent?.type === 'ExpressionStatement' ? reassignable(context, node) : undefined;
      const fix: Rule.ReportFixer = (fixer) => fixer.insertTextBefore(node, `${name} = `);
      context.report({
        node,
        messageId: 'unused',
        data: { kind },
        suggest: name ? [{ messageId: 'assign', data: { name }, fix }] : [],
      });
    };
    return {
      ExpressionStatement: (node) => check(node.expression as Node),
      'CallExpression[callee.property.name="forEach"] > ArrowFunctionExpression[expression=true]': (node) =>
        check(node.body as Node),
    };
  },
);

export const needsTypes: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Require the type information without which the other rules see nothing' },
    messages: {
      types: "cypherloom's rules need type information. Set languageOptions.parserOptions.projectService to true.",
    },
    schema: [],
  },
  create: (context) =>
    hasTypes(context) || !/\.[cm]?tsx?$/.test(context.filename)
      ? {}
      : {
          'ImportDeclaration:matches([source.value="cypherloom"], [source.value="cypherloom/core"])': (
            node: Rule.Node,
          ) => context.report({ node, messageId: 'types' }),
        },
};
