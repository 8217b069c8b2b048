import { refuse } from '../builder/node.js';
import { DESCRIBE, type Statement } from '../builder/query/statement.js';
import { CypherloomError } from '../errors.js';
import { definitionsIn, type Models } from '../model/definition/model-list.js';
import type { CypherText } from '../print/index.js';
import { checkText, findingAt, scopeProblem, withoutIgnored } from './check-text.js';
import { analyse } from './clauses.js';
import type { Finding } from './findings.js';
import { graphOf, type Graph } from './graph.js';

/** Nothing for a query that only another dialect can print. */
function textOf(query: Statement): string {
  try {
    return String(query);
  } catch (error) {
    if (error instanceof CypherloomError && error.code === 'UNSUPPORTED_FEATURE') return '';
    throw error;
  }
}

function checkBuilt(query: Statement, graph: Graph): Finding[] {
  const { ast } = query[DESCRIBE]();
  if (!ast) return checkText(String(query), graph);
  // The tree knows its parameters' values and its raw text, and the printed text knows the positions.
  const { problems, strays } = analyse(ast, graph);
  const outOfScope = scopeProblem(ast, strays);
  const unplaced = new Set(checkText(textOf(query), graph));
  return [...(outOfScope ? [outOfScope] : []), ...problems].map((problem) => {
    const twin = [...unplaced].find(({ message }) => message === problem.message);
    unplaced.delete(twin!);
    return findingAt(problem, twin ?? { line: 1, column: 1 });
  });
}

/**
 * Holds Cypher text, or a built query, against the models. It needs no server. An error is certain: what the check cannot
 * know, it accepts. A comment `// cypherloom-ignore RULE` silences a line.
 *
 * @example
 * ```ts
 * const [finding] = checkCypher('MATCH (p:Persn) RETURN p', [Person, Movie, ActedIn]);
 * console.log(finding?.rule, finding?.suggestion); // unknown-label Person
 * ```
 */
export function checkCypher(query: string | Statement | CypherText, models: Models): Finding[] {
  const graph = graphOf(definitionsIn(models, 'checkCypher'));
  if (typeof query === 'object' && query && DESCRIBE in query) return checkBuilt(query, graph);
  const text = typeof query === 'string' ? query : query?.text;
  if (typeof text !== 'string') refuse(query, 'checkCypher', 'Cypher text or a query');
  return withoutIgnored(checkText(text, graph), text);
}
