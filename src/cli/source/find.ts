import { childrenOf, nameIn, unwrapped, type JsNode } from './syntax.js';

/** Text, and the expressions that stand between. */
export type Piece = string | JsNode;

/** Cypher in a program. */
export interface Found {
  readonly line: number;
  /** Of the variable or the function that holds it. */
  readonly name: string | undefined;
  readonly pieces: readonly Piece[];
  /** Why the pieces are not the whole query, if they are not. */
  readonly obstacle: string | undefined;
}

const STARTS = [
  String.raw`(?:OPTIONAL\s+)?MATCH\s*(?:\w+\s*=|\w*\(|\0)`,
  String.raw`(?:MERGE|CREATE)\s*(?:\w+\s*=\s*)?\(`,
  String.raw`(?:CREATE|DROP)\s+(?:\w+\s+)?(?:INDEX|CONSTRAINT)\b`,
  String.raw`UNWIND\s[^]*\sAS\s`,
  String.raw`CALL\s*(?:[{(]|\w+\.\w)`,
  String.raw`LOAD\s+CSV\b`,
  String.raw`SHOW\s+(?:\w+\s+)?(?:INDEX|CONSTRAINT|DATABASE|PROCEDURE|FUNCTION|TRANSACTION)`,
  String.raw`(?:WITH|USE|EXPLAIN|PROFILE|CYPHER|USING|START)\s[^]*\b(?:(?:MATCH|MERGE|CREATE)\s*\(|RETURN\s)`,
].join('|');
const lowered = (pattern: string): string => pattern.replace(/(?<!\\)[A-Z]/g, (letter) => letter.toLowerCase());

/** Prose has capitals only at the start of a word. `\0` stands for an expression. */
const CYPHER = new RegExp(
  String.raw`^(?:${STARTS}|${lowered(STARTS)}|(?:Match|Merge|Create)\s*\(\w*:|RETURN\s+\S|\0\s*(?:MATCH|WHERE|RETURN|SET|ORDER BY|LIMIT)\s)`,
);

function isCypher(pieces: readonly Piece[]): boolean {
  const text = pieces.map((piece) => (typeof piece === 'string' ? piece : '\0')).join('');
  return CYPHER.test(text.replace(/^(?:\s|\/\/.*|\/\*[^]*?\*\/)+/, ''));
}

/** Visits each node before its children, without recursion. Returning `false` skips them. */
function walk(root: JsNode, visit: (node: JsNode, owner: string | undefined, parent: JsNode) => unknown): void {
  const pending: [JsNode, string | undefined, JsNode][] = [[root, undefined, root]];
  for (let next; (next = pending.pop());) {
    const [node, outer] = next;
    if (visit(...next) === false) continue;
    const value = (node.init ?? node.value ?? node) as JsNode;
    const isFunction = /Function|Method/.test(value.type ?? '');
    const own = nameIn(node.id ?? node.key);
    const owner = isFunction ? (own ?? outer) : (outer ?? own);
    for (const child of childrenOf(node).reverse()) pending.push([child, owner, node]);
  }
}

/** What the program does with its variables, by name alone. A name that is declared twice says nothing. */
class Variables {
  readonly constants = new Map<string, JsNode | undefined>();
  /** Where each is added to. */
  readonly grown: [name: string, at: number][] = [];

  constructor(program: JsNode) {
    const declare = (target: unknown, value?: JsNode): void =>
      walk(target as JsNode, (node) => {
        const name = node.type === 'Identifier' && (node.name as string);
        if (name) this.constants.set(name, node === target && !this.constants.has(name) ? value : undefined);
      });
    walk(program, (node, _, parent) => {
      if (node.type === 'VariableDeclarator')
        declare(node.id, parent.kind === 'const' ? (node.init as JsNode) : undefined);
      for (const target of [node.params ?? [], node.param ?? [], node.local ?? []].flat()) declare(target);
      const name = node.type === 'AssignmentExpression' && nameIn(node.left);
      if (!name) return;
      let isGrown = node.operator === '+=';
      walk(node.right as JsNode, (part) => void (isGrown ||= part.type === 'Identifier' && part.name === name));
      if (isGrown) this.grown.push([name, node.start]);
    });
  }
}

/** The pieces of a string, a template, a sum that starts with text, or `[…].join(' ')`. Otherwise nothing. */
function piecesOf(given: JsNode, variables: Variables, depth = 0): Piece[] | undefined {
  const node = unwrapped(given);
  const inner = (part: JsNode): Piece[] => (depth < 20 && piecesOf(part, variables, depth + 1)) || [part];
  switch (node.type) {
    case 'StringLiteral':
      return [node.value as string];
    case 'Identifier': {
      const value = variables.constants.get(node.name as string);
      const pieces = value && depth > 0 ? inner(value) : undefined;
      // Another scope's variables mean nothing here.
      return pieces?.every((piece) => typeof piece === 'string') ? pieces : undefined;
    }
    case 'TemplateLiteral':
      return (node.quasis as { value: { cooked: string | null; raw: string } }[]).flatMap(({ value }, at) => {
        const expression = (node.expressions as JsNode[])[at];
        return [value.cooked ?? value.raw, ...(expression ? inner(expression) : [])];
      });
    case 'BinaryExpression': {
      const terms: JsNode[] = [];
      let left = node;
      for (; left.type === 'BinaryExpression' && left.operator === '+'; left = left.left as JsNode)
        terms.push(left.right as JsNode);
      const parts = terms.length ? [left, ...terms.reverse()].map(inner) : [];
      // Before the first text, `+` may add numbers.
      return parts.slice(0, 2).some((part) => part.some((piece) => typeof piece === 'string'))
        ? parts.flat()
        : undefined;
    }
    case 'CallExpression': {
      const { object } = node.callee as { object?: JsNode };
      const [first] = node.arguments as JsNode[];
      if (nameIn(node.callee) !== 'join' || object?.type !== 'ArrayExpression' || first?.type !== 'StringLiteral')
        return undefined;
      const items = (object.elements as (JsNode | null)[]).map((item) => (item ? inner(item) : ['']));
      return items.flatMap((item, at) => (at ? [first.value as string, ...item] : item));
    }
    default:
      return undefined;
  }
}

function obstacleAt(node: JsNode, parent: JsNode, { grown }: Variables, program: JsNode): string | undefined {
  if (parent.type === 'TaggedTemplateExpression') return 'its template has a tag, which may change it';
  if (parent.type === 'BinaryExpression' && parent.operator === '+') return 'it is a part of a longer text';
  const method = parent.type === 'MemberExpression' && parent.object === node && nameIn(parent);
  if (method && !/^trim/.test(method)) return `.${method} changes its text`;
  const name = nameIn(
    parent.type === 'VariableDeclarator' ? parent.id : parent.type === 'AssignmentExpression' && parent.left,
  );
  let end = program.end;
  if (name)
    walk(
      program,
      (each) =>
        each.start <= node.start &&
        node.end <= each.end &&
        void (/Function|Method/.test(each.type) && (end = each.end)),
    );
  const isGrown = grown.some(([each, at]) => each === name && at >= parent.start && at < end);
  return isGrown ? `it is built up in steps in \`${name}\`. Use ifGiven or .if() for the parts that vary` : undefined;
}

export function findCypher(program: JsNode): Found[] {
  const variables = new Variables(program);
  const found: Found[] = [];
  walk(program, (node, name, parent) => {
    if (/^(?:Import|TSLiteralType)/.test(node.type)) return false;
    const pieces = node === unwrapped(node) ? piecesOf(node, variables) : undefined;
    if (!pieces || !isCypher(pieces)) return true;
    found.push({ line: node.loc.start.line, name, pieces, obstacle: obstacleAt(node, parent, variables, program) });
    return false;
  });
  return found;
}
