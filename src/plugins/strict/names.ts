import type { Clause } from '../../ast/clauses.js';
import type { NodeContext } from '../../ast/context.js';
import type { NodePattern, RelationshipPattern } from '../../ast/patterns.js';
import { declare, nameOf, opens } from '../../ast/declarations.js';
import { isElement } from '../../ast/guards.js';
import { holds, type AstNode } from '../../ast/walk.js';
import { SLIP } from '../../builder/node.js';
import type { Entity } from '../../builder/scope/entity.js';
import { isGenerated, type SlipRule } from './rule.js';

type Element = NodePattern | RelationshipPattern;

const quote = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

/** The clauses before a node's own, in its query and in those around it. */
function clausesBefore(node: AstNode, { ancestors }: NodeContext): Clause[] {
  return ancestors.flatMap((each, at) =>
    each.kind === 'Query' ? each.clauses.slice(0, each.clauses.indexOf((ancestors[at + 1] ?? node) as Clause)) : [],
  );
}

/** Whether the element declares its variable, and nothing in its clause gives that variable a label or a type. */
function isNewAndBare(node: Element, context: NodeContext): boolean {
  const name = nameOf(node.variable)!;
  return (
    !node.labels &&
    !node.bound &&
    !context.variables.has(name) &&
    !holds(context.clause, (other) =>
      isElement(other)
        ? other.labels && nameOf(other.variable) === name
        : other.kind === 'HasLabels' && other.operand.kind === 'Variable' && other.operand.name === name,
    ) &&
    !clausesBefore(node, context).some(opens)
  );
}

export const labelAsVariable: SlipRule = (node, context) => {
  if (node.kind !== 'NodePattern') return false;
  const name = nameOf(node.variable) ?? '';
  if (!/^\p{Lu}\P{N}/u.test(name)) return false;
  const meant = (variable: string): string => `Did you mean node(${quote(variable)}, ${quote(name)})?`;
  if (node.labels?.kind === 'Label' && /^\p{Ll}\d?$/u.test(node.labels.name))
    return `\`${name}\` is a variable here, and \`${node.labels.name}\` a label. ${meant(node.labels.name)}`;
  return (
    isNewAndBare(node, context) &&
    `\`${name}\` is a variable here, so the node may have any label. ${meant([...name][0]!.toLowerCase())}`
  );
};

export const typeAsVariable: SlipRule = (node, context) => {
  if (node.kind !== 'RelationshipPattern') return false;
  const name = nameOf(node.variable) ?? '';
  return (
    /^\p{Lu}\P{N}|^\p{Ll}+_\p{Lu}/u.test(name) &&
    isNewAndBare(node, context) &&
    `\`${name}\` is a variable here, so the relationship may have any type. Did you mean rel('r', ${quote(name)}), or .out(${quote(name)}, …)?`
  );
};

/** The names in `A:B` or `A|B`, as the builder takes them. */
function asArgument(text: string, isNode: boolean): string {
  const names = text
    .replace(/\*.*/, '')
    .split(/[:|&!]/)
    .map((name) => name.trim())
    .filter(Boolean)
    .map(quote);
  if (text.includes('!')) return `labelNot(${names.join(', ')})`;
  if (names.length < 2) return names[0] ?? 'null';
  return isNode && text.includes('|') ? `labelOr(${names.join(', ')})` : `[${names.join(', ')}]`;
}

export const syntaxInName: SlipRule = (node, context) => {
  const whole = (name: string): string => `\`${name}\` is printed as one quoted name.`;
  if (node.kind === 'Label' && SLIP in node) {
    const isNode = !context.ancestors.some(({ kind }) => kind === 'RelationshipPattern');
    const hops = node.name.includes('*') ? ', with .hops()' : '';
    return `${whole(node.name)} Did you mean ${asArgument(node.name, isNode)}${hops}?`;
  }
  if (!isElement(node) || node.bound) return false;
  const name = nameOf(node.variable) ?? '';
  if (!/[:|&*(){}[\]]/.test(name)) return false;
  const isNode = node.kind === 'NodePattern';
  const [, variable, rest] = /^[([]?(?:([^:]*):)?([^{)\]]*)/.exec(name)!;
  return `${whole(name)} Did you mean ${isNode ? 'node' : 'rel'}(${variable ? quote(variable) : 'null'}, ${asArgument(rest!, isNode)})?`;
};

export const emptyLabels: SlipRule = (node) =>
  node.kind === 'NodePattern' &&
  !node.bound &&
  SLIP in node &&
  'An empty list of labels matches every node. Give a label, or null for any node.';

export const droppedVariable: SlipRule = (node, context) => {
  if (!isElement(node) || node.labels || node.properties) return false;
  const name = nameOf(node.variable);
  if (name === undefined || isGenerated(name) || context.variables.has(name)) return false;
  const declares = (clause: Clause): boolean => declare(clause, false, (found, each) => found || each === name);
  return (
    clausesBefore(node, context).some(declares) &&
    isNewAndBare(node, context) &&
    `\`${name}\` is a new variable here, since a WITH dropped the earlier one, or a CALL did not import it. Add ${quote(name)} there, or choose another name.`
  );
};

/** How many letters of two names have no partner in the other. */
function distance(a: string, b: string): number {
  const left = [...b.toLowerCase()];
  const unmatched = [...a.toLowerCase()].filter(
    (letter) => !left.includes(letter) || !left.splice(left.indexOf(letter), 1),
  );
  return unmatched.length + left.length;
}

export const unknownProperty: SlipRule = (node) => {
  if ((node.kind !== 'Property' && node.kind !== 'PropertySelector') || !(SLIP in node)) return false;
  const [{ name, fields }, key] = [node[SLIP] as Entity, node.key!];
  if ([...fields.values()].some(({ stored }) => stored === key)) return false;
  const [closest] = [...fields.keys()].sort((a, b) => distance(a, key) - distance(b, key));
  const guess = closest !== undefined && distance(closest, key) <= 2 ? ` Did you mean \`${closest}\`?` : '';
  return `${name} has no property \`${key}\`, so it reads as null.${guess} It has: ${[...fields.keys()].join(', ')}.`;
};
