// Checks the statements of a script, and gives each finding its line and column.
import type { Query } from '../ast/clauses.js';
import type { CommandNode } from '../ast/commands.js';
import { match, path, project, property, variable } from '../ast/constructors.js';
import { walkTree, type AstNode } from '../ast/walk.js';
import { checkQuery } from '../check/index.js';
import { CypherloomError } from '../errors.js';
import { Reader } from '../parse/reader.js';
import { readScript, type ScriptStatement } from '../parse/scripts/reader.js';
import { Source } from '../parse/source.js';
import { readOnly, readStatement } from '../parse/statement.js';
import { analyse } from './clauses.js';
import type { AnalysisOptions } from './context.js';
import type { Finding, Problem } from './findings.js';
import type { Graph } from './graph.js';

type Position = Pick<Finding, 'line' | 'column'>;

export function findingAt({ rule, message, suggestion }: Omit<Problem, 'node'>, { line, column }: Position): Finding {
  return {
    rule,
    severity: rule === 'unchecked' ? 'warning' : 'error',
    message,
    line,
    column,
    ...(suggestion && { suggestion }),
  };
}

export function positionIn(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

/** The problem alone, without the position and the excerpt that a syntax error's message has. */
function syntaxFinding(error: unknown, place: (position: Position) => Position): Finding {
  if (!(error instanceof CypherloomError)) throw error;
  const message = error.message.split('\n')[0]!.replace(/^Line \d+(?:, column \d+)?: /, '');
  return findingAt({ rule: 'syntax', message }, place({ line: error.line ?? 1, column: error.column ?? 1 }));
}

/** A query that reads what a schema command covers. */
function queryFor(command: CommandNode): Query {
  if (!('target' in command)) return { kind: 'Query', clauses: [] };
  const { entity, labels, properties } = command.target;
  const subject = variable('n');
  const element = {
    variable: subject,
    labels: labels.length
      ? ({ kind: 'LabelOr', operands: labels.map((name) => ({ kind: 'Label', name }) as const) } as const)
      : undefined,
  };
  const end = { kind: 'NodePattern' } as const;
  const pattern =
    entity === 'node'
      ? path({ ...end, ...element })
      : path(end, { kind: 'RelationshipPattern', direction: 'both', ...element }, end);
  return {
    kind: 'Query',
    clauses: [
      match(pattern),
      project(
        'Return',
        properties.map((key) => [key, property(subject, key)]),
      ),
    ],
  };
}

/** What `toCypher()` would refuse, at the first variable that is out of scope, if that is the fault. */
export function scopeProblem(query: Query, strays: readonly object[]): Problem | undefined {
  try {
    checkQuery(query);
    return undefined;
  } catch (error) {
    if (!(error instanceof CypherloomError)) throw error;
    return { rule: 'scope', message: error.message, node: (error.code === 'UNDEFINED_VARIABLE' && strays[0]) || query };
  }
}

function problemsIn(
  source: Source,
  graph: Graph,
  options: AnalysisOptions,
  positions?: Map<object, number>,
): Problem[] {
  const ast = readOnly(new Reader(source, { script: true, positions }), readStatement);
  positions?.set(ast, 0);
  const { problems, strays } = analyse(ast.kind === 'Query' ? ast : queryFor(ast), graph, options);
  const outOfScope = ast.kind === 'Query' ? scopeProblem(ast, strays) : undefined;
  return outOfScope ? [outOfScope, ...problems] : [...problems];
}

function checkStatement({ text, line, column }: ScriptStatement, graph: Graph, options: AnalysisOptions): Finding[] {
  const inScript = (at: Position): Position => ({
    line: line + at.line - 1,
    column: at.line === 1 ? column + at.column - 1 : at.column,
  });
  try {
    const source = new Source(text);
    // Most statements are right, so positions are kept only in a second reading.
    if (problemsIn(source, graph, options).length === 0) return [];
    const positions = new Map<object, number>();
    const offsetOf = (node: object): number => {
      let offset = positions.get(node);
      walkTree(node as AstNode, (part) => (offset ??= positions.get(part)) === undefined);
      return source.originalOffset(offset ?? 0);
    };
    return problemsIn(source, graph, options, positions).map((problem) =>
      findingAt(problem, inScript(positionIn(text, offsetOf(problem.node)))),
    );
  } catch (error) {
    return [syntaxFinding(error, inScript)];
  }
}

/** In the order of the text. A statement that does not parse is one finding, and the rest are still checked. */
export function checkText(text: string, graph: Graph, options: AnalysisOptions = {}): Finding[] {
  try {
    const statements = readScript(text).filter((item) => item.kind === 'statement');
    const findings = statements.flatMap((statement) => checkStatement(statement, graph, options));
    return findings.sort((a, b) => a.line - b.line || a.column - b.column);
  } catch (error) {
    return [syntaxFinding(error, (position) => position)];
  }
}

const IGNORING = /\/\/\s*cypherloom-ignore\s+([\w\s,-]+)/;

/** Leaves out what a comment silences: on its own line, or on the next if it stands alone. */
export function withoutIgnored(findings: readonly Finding[], text: string): Finding[] {
  if (!text.includes('cypherloom-ignore')) return [...findings];
  const lines = text.split(/\r\n?|\n/);
  return findings.filter(({ rule, line }) => {
    const [above = '', own = ''] = [lines[line - 2], lines[line - 1]];
    const comments = above.trim().startsWith('//') ? [above, own] : [own];
    return !comments.some((comment) =>
      IGNORING.exec(comment)?.[1]!
        .split(/[\s,]+/)
        .includes(rule),
    );
  });
}
