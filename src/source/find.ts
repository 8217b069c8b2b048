// Finds the strings of a JavaScript or TypeScript program that look like Cypher.
import { looksLikeCypher } from './looks-like-cypher.js';
import { isText, piecesOf, type Piece } from './pieces.js';
import { nameIn, parseProgram, unwrapped, walk, type JsNode } from './syntax.js';
import { Variables } from './variables.js';

/** Cypher in a program. */
export interface Found {
  readonly line: number;
  /** The offset in the program. */
  readonly start: number;
  /** Of the variable or the function that holds it. */
  readonly name: string | undefined;
  readonly pieces: readonly Piece[];
  /** Why the pieces are not the whole query, if they are not. */
  readonly obstacle: string | undefined;
  /** Those of the whole program. */
  readonly variables: Variables;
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

/** `path` tells the language. It throws `INVALID_FILE` for a program that does not parse. */
export function findCypher(source: string, path: string): Found[] {
  const program = parseProgram(source, path);
  const variables = new Variables(program);
  const found: Found[] = [];
  walk(program, (node, name, parent) => {
    if (/^(?:ImportDeclaration|TSLiteralType)$/.test(node.type)) return false;
    const pieces = node === unwrapped(node) ? piecesOf(node, variables) : undefined;
    if (!pieces || !looksLikeCypher(pieces.map((piece) => (isText(piece) ? piece.text : '\0')).join(''))) return true;
    const obstacle = obstacleAt(node, parent, variables, program);
    found.push({ line: node.loc.start.line, start: node.start, name, pieces, obstacle, variables });
    return false;
  });
  return found;
}
