import type { ParserPlugin } from '@babel/parser';
import { fail } from '../../errors.js';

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

export async function parseProgram(text: string, path: string): Promise<JsNode> {
  const { parse } = await import('@babel/parser');
  // In a `.ts` file, `<T>x` is a cast and not JSX.
  const language = /\.[cm]?ts$/i.test(path)
    ? ['typescript']
    : /\.tsx$/i.test(path)
      ? ['typescript', 'jsx']
      : ['flow', 'jsx'];
  try {
    return parse(text, {
      sourceType: 'unambiguous',
      errorRecovery: true,
      attachComment: false,
      allowReturnOutsideFunction: true,
      allowAwaitOutsideFunction: true,
      plugins: [
        ...language,
        'decorators-legacy',
        'decoratorAutoAccessors',
        'explicitResourceManagement',
      ] as ParserPlugin[],
    }).program as unknown as JsNode;
  } catch (cause) {
    if (cause instanceof RangeError) fail('LIMIT_EXCEEDED', 'The code nests too deeply to read.', { cause });
    fail('INVALID_FILE', `This is not JavaScript or TypeScript: ${(cause as Error).message}.`, { cause });
  }
}
