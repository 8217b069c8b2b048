import { parse, type ParserPlugin } from '@babel/parser';
import { fail } from '../errors.js';

/** A node of the JavaScript parser's tree, as far as it is read here. */
export interface JsNode {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly loc: { readonly start: { readonly line: number } };
  readonly [field: string]: unknown;
}

export const SOURCE_FILE = /\.[cm]?[jt]sx?$/i;

const isNode = (value: unknown): value is JsNode => typeof (value as JsNode | null)?.type === 'string';

export function childrenOf(node: JsNode): JsNode[] {
  return Object.values(node).flat().filter(isNode);
}

/** The expression inside brackets and TypeScript's assertions. */
export function unwrapped(node: JsNode): JsNode {
  while (/^TS(?:As|Satisfies|NonNull)Expression$|^TSTypeAssertion$/.test(node.type)) node = node.expression as JsNode;
  return node;
}

/** The name of a variable, of a member or of a key. */
export function nameIn(node: unknown): string | undefined {
  if (!isNode(node)) return undefined;
  const inner = unwrapped(node);
  if (inner.type === 'Identifier') return inner.name as string;
  return /MemberExpression$/.test(inner.type) && !inner.computed ? nameIn(inner.property) : undefined;
}

function languageOf(path: string): string[] {
  // In a `.ts` file, `<T>x` is a cast and not JSX.
  if (/\.[cm]?ts$/i.test(path)) return ['typescript'];
  return /\.tsx$/i.test(path) ? ['typescript', 'jsx'] : ['flow', 'jsx'];
}

export function parseProgram(text: string, path: string): JsNode {
  try {
    return parse(text, {
      sourceType: 'unambiguous',
      errorRecovery: true,
      attachComment: false,
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: true,
      plugins: [
        ...languageOf(path),
        'decorators-legacy',
        'decoratorAutoAccessors',
        'explicitResourceManagement',
      ] as ParserPlugin[],
    }).program as unknown as JsNode;
  } catch (cause) {
    if (cause instanceof RangeError) fail('LIMIT_EXCEEDED', 'The code nests too deeply to read.', { cause });
    const { message, loc } = cause as Error & { loc?: { line: number; column: number } };
    const position = loc && { line: loc.line, column: loc.column + 1 };
    fail('INVALID_FILE', `This is not JavaScript or TypeScript: ${message}.`, { cause, ...position });
  }
}

/** Visits each node before its children, without recursion. Returning `false` skips them. */
export function walk(root: JsNode, visit: (node: JsNode, owner: string | undefined, parent: JsNode) => unknown): void {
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
