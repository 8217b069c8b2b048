import { walkTree } from '../ast/walk.js';
import type { Token } from '../parse/lexer.js';
import { parseToAst } from '../parse/statement.js';

/** What a fragment or an expression may lack before it, to be a whole query. */
const FRAMES = ['', 'MATCH () ', 'MERGE () ', 'RETURN '];

/**
 * Every text in the query's tree, in order, which holds each name in its exact spelling. Cypher reserves no word, so only
 * reading the query tells `order` the key from `order` the keyword. Gives nothing for text that cannot be read.
 */
export function spellingsIn(text: string): string[] | undefined {
  for (const frame of FRAMES) {
    const spellings: string[] = [];
    try {
      walkTree(parseToAst(frame + text), (node) => {
        spellings.push(`\0${node.kind}`);
        // A built-in function's name ignores case, and a column without an alias is named by its layout.
        if (node.kind === 'FunctionCall' && !node.name.includes('.')) return;
        if (node.kind === 'Parameter' || node.kind === 'Literal' || (node.kind === 'ProjectionItem' && node.unaliased))
          return;
        const isDotted = node.kind === 'FunctionCall' || node.kind === 'CallProcedure';
        for (const field of Object.values(node).flat(2) as unknown[]) {
          if (typeof field === 'string') spellings.push(...(isDotted ? field.split('.') : [field]));
        }
      });
      return spellings;
    } catch {
      // The next frame may fit.
    }
  }
  return undefined;
}

/** For schema commands, and whatever else the parser does not read. */
const KEYWORDS =
  /^(?:ALL|ALLSHORTEST|AND|AS|ASC|ASSERT|BFS|BY|CALL|CASE|COMMIT|CONFIG|CONSTRAINTS?|CONTAINS|CREATE|CSV|DELETE|DELIMITER|DESC|DETACH|DISTINCT|DROP|EACH|EDGE|ELSE|END|ENDS|EXISTS|EXPLAIN|FALSE|FOR|FOREACH|FROM|FULLTEXT|HEADERS?|IF|IN|INDEX|INDEXES|INFO|IS|KEY|LIMIT|LOAD|LOOKUP|MATCH|MERGE|NO|NODE|NOT|NULL|OF|ON|OPTIONAL|OPTIONS|OR|ORDER|PERIODIC|POINT|PROFILE|RANGE|RELATIONSHIP|REMOVE|REQUIRE|RETURN|ROWS|SET|SHOW|SKIP|STARTS|TEXT|THEN|TRANSACTIONS|TRUE|TYPED|UNION|UNIQUE|UNWIND|USING|VECTOR|WHEN|WHERE|WITH|WSHORTEST|XOR|YIELD)$/;

/** The words that are, or may be, names. In doubt a word is one, so that no difference in a name goes unseen. */
export function guessNames(tokens: readonly Token[]): string[] {
  const isName = ({ key }: Token, at: number): boolean => {
    const [before = '', after = ''] = [tokens[at - 1]?.key, tokens[at + 1]?.key];
    if (/^[.:&!]$/.test(before) || /^[.=]$/.test(after) || before === 'AS') return true;
    if (/^[([{,|]$/.test(before) && /^[:)\]{,]$/.test(after)) return true;
    if (/^(?:INDEX|CONSTRAINT)$/.test(before)) return !/^(?:IF|FOR|ON|INFO)$/.test(key);
    return !KEYWORDS.test(key);
  };
  return tokens.filter((token, at) => token.kind === 'word' && isName(token, at)).map(({ value }) => value);
}
