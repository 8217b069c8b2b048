// Checks the Cypher in the strings of a program, with each finding at its place in the program.
import { checkText, findingAt, positionIn, withoutIgnored } from '../analysis/check-text.js';
import type { AnalysisOptions } from '../analysis/context.js';
import type { Finding } from '../analysis/findings.js';
import type { Graph } from '../analysis/graph.js';
import { CypherloomError } from '../errors.js';
import { findCypher, type Found } from './find.js';
import { isText, offsetInProgram, type Piece } from './pieces.js';

/** A word that stands for an expression while the text is read. */
const PLACEHOLDER = '\u01C2';

const textOf = (piece: Piece): string => (isText(piece) ? piece.text : PLACEHOLDER);

function offsetOf(text: string, { line, column }: Finding): number {
  const ends = [...text.matchAll(/\r\n?|\n/g)];
  const before = ends[line - 2];
  return (before ? before.index + before[0].length : 0) + column - 1;
}

function placeInProgram({ pieces, start }: Found, offset: number, program: string): number {
  let rest = offset;
  for (const piece of pieces) {
    if (rest < textOf(piece).length) return isText(piece) ? offsetInProgram(piece, rest, program) : piece.start;
    rest -= textOf(piece).length;
  }
  return start;
}

function checkFound(found: Found, program: string, graph: Graph, options: AnalysisOptions): Finding[] {
  const text = found.pieces.map(textOf).join('');
  const hole = found.pieces.find((piece) => !isText(piece));
  const isWhole = !hole && !found.obstacle;
  const all = withoutIgnored(
    checkText(text, graph, { ...options, isPlaceholder: (name) => name.includes(PLACEHOLDER) }),
    text,
  );
  // What a part of a query lacks may stand in another part.
  const sure = all.filter(({ rule }) => isWhole || !['syntax', 'scope', 'missing-property'].includes(rule));
  const findings = sure.map((each) =>
    findingAt(each, positionIn(program, placeInProgram(found, offsetOf(text, each), program))),
  );
  if (isWhole) return findings;
  const reason = found.obstacle ?? 'this expression may hold Cypher. Pass a value as a parameter';
  const position = positionIn(program, found.obstacle ? found.start : hole!.start);
  return [
    ...findings,
    findingAt({ rule: 'unchecked', message: `The query is checked only in part: ${reason}.` }, position),
  ];
}

/** A program that does not parse is one finding. */
export function checkProgram(program: string, path: string, graph: Graph, options: AnalysisOptions = {}): Finding[] {
  try {
    const findings = findCypher(program, path).flatMap((found) => checkFound(found, program, graph, options));
    return withoutIgnored(findings, program).sort((a, b) => a.line - b.line || a.column - b.column);
  } catch (error) {
    if (!(error instanceof CypherloomError)) throw error;
    return [
      findingAt({ rule: 'syntax', message: error.message }, { line: error.line ?? 1, column: error.column ?? 1 }),
    ];
  }
}
