import type { Rule } from 'eslint';
import type { Type } from 'typescript';

/** A node of ESLint's tree, as far as it is read here. */
export type Node = Rule.Node & { readonly [field: string]: unknown };

/** What the builder makes. */
export type Kind = 'expression' | 'pattern' | 'query';

interface Services {
  readonly program?: unknown;
  getTypeAtLocation(node: Node): Type;
}

/** The members that carry the builder's types, which nothing else has. */
function kindOf(type: Type): Kind | undefined {
  const known = type.getConstraint() ?? type;
  if (known.getProperty('~type') && known.getProperty('~is')) return 'expression';
  if (known.getProperty('~pattern')) return 'pattern';
  return known.getProperty('~row') ? 'query' : undefined;
}

export function hasTypes(context: Rule.RuleContext): boolean {
  return !!(context.sourceCode.parserServices as Services | undefined)?.program;
}

/** The kind of each member of a node's type, or of its items'. A variable has the type of what it was given, so values are followed. */
export function kindsAt(context: Rule.RuleContext, node: unknown, ofItems = false): (Kind | undefined)[] {
  const whole = (context.sourceCode.parserServices as Services).getTypeAtLocation(node as Node);
  const type = (ofItems && whole.getNumberIndexType()) || whole;
  const known = type.getConstraint() ?? type;
  return (known.isUnion() ? known.types : [known]).map(kindOf);
}

/** A rule that needs types, and is silent without them. */
export function typedRule(
  description: string,
  messages: Record<string, string>,
  create: (context: Rule.RuleContext) => Record<string, (node: Node) => void>,
): Rule.RuleModule {
  return {
    meta: { type: 'problem', docs: { description }, hasSuggestions: true, messages, schema: [] },
    create: (context) => (hasTypes(context) ? (create(context) as Rule.RuleListener) : {}),
  };
}
