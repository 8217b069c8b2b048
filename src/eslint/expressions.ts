import type { Rule } from 'eslint';
import { kindsAt, typedRule, type Node } from './kinds.js';

/** Whether it is sure to be an expression or a pattern. One that may be `undefined` is fairly tested for that. */
function isBuilt(context: Rule.RuleContext, node: unknown): boolean {
  return kindsAt(context, node).every((kind) => kind === 'expression' || kind === 'pattern');
}

/** The operand that decides `flag && a`, whenever that gets so far. */
function lastOf(node: Node): Node {
  return node.type === 'LogicalExpression' && node.operator === '&&' ? lastOf(node.right as Node) : node;
}

export const noLogicalOperator = typedRule(
  'Disallow `&&`, `||`, `??` and `!` on an expression',
  {
    keepsOne: '`{{operator}}` keeps only one side, since an expression is an object. Use {{cure}}.',
    not: '`!` on an expression is always false. Use not().',
    method: 'Use .{{method}}()',
  },
  (context) => ({
    LogicalExpression(node) {
      const { left, right, operator } = node as Node & { left: Node; right: Node; operator: string };
      const dropped = operator === '&&' ? lastOf(left) : left;
      if (!isBuilt(context, dropped)) return;
      const { sourceCode } = context;
      const method = operator === '&&' ? 'and' : 'or';
      const isCondition = (side: Node): boolean => {
        const services = sourceCode.parserServices;
        const type = services.getTypeAtLocation(side).getProperty('~type');
        const checker = services.program.getTypeChecker();
        return !!type && /^(?:unknown|boolean(?: \| null)?)$/.test(checker.typeToString(checker.getTypeOfSymbol(type)));
      };
      const isSafe =
        operator !== '??' &&
        /^(?:Identifier|(?:Call|Member)Expression)$/.test(left.type) &&
        [left, right].every(isCondition);
      const fix: Rule.ReportFixer = (fixer) =>
        fixer.replaceText(node, `${sourceCode.getText(left)}.${method}(${sourceCode.getText(right)})`);
      context.report({
        node,
        messageId: 'keepsOne',
        data: {
          operator,
          cure: operator === '??' ? 'coalesce()' : operator === '&&' ? '.and()' : '.or(), or coalesce() for a default',
        },
        suggest: isSafe ? [{ messageId: 'method', data: { method }, fix }] : [],
      });
    },
    'UnaryExpression[operator="!"]'(node) {
      if (isBuilt(context, node.argument)) context.report({ node, messageId: 'not' });
    },
  }),
);

export const noExpressionTest = typedRule(
  'Disallow testing an expression in JavaScript',
  {
    test: 'An expression has no value until the query runs, so this is always true. Use caseWhen() or .where().',
    compared: '`{{operator}}` compares the expression itself, not its value. Use .eq(), .gt(), .isNull() and the like.',
  },
  (context) => ({
    'ConditionalExpression, IfStatement, WhileStatement, DoWhileStatement, ForStatement, SwitchStatement'(node) {
      const test = (node.test ?? node.discriminant) as Node | null;
      if (test && isBuilt(context, lastOf(test))) context.report({ node: lastOf(test), messageId: 'test' });
    },
    BinaryExpression(node) {
      const { operator } = node as { operator: string };
      if (!/^(?:[=!]==?|[<>]=?)$/.test(operator)) return;
      // Two expressions may be compared for identity, and one with `undefined` for a missing variable.
      const sides = [node.left, node.right] as Node[];
      const other = sides.find((side) => !kindsAt(context, side).some(Boolean));
      if (other && other.name !== 'undefined' && sides.some((side) => isBuilt(context, side)))
        context.report({ node, messageId: 'compared', data: { operator } });
    },
  }),
);

export const noExpressionInString = typedRule(
  'Disallow an expression inside a JavaScript string',
  {
    text: 'This gives the Cypher text of the expression, not its value. Use .plus() or .concat(), or String() for the text.',
  },
  (context) => {
    const check = (node: unknown): void => {
      if (kindsAt(context, node).includes('expression')) context.report({ node: node as Node, messageId: 'text' });
    };
    return {
      TemplateLiteral(node) {
        if (node.parent?.type !== 'TaggedTemplateExpression') (node.expressions as Node[]).forEach(check);
      },
      'BinaryExpression[operator="+"], AssignmentExpression[operator="+="]': (node) =>
        [node.left, node.right].forEach(check),
    };
  },
);
