import { readFileSync } from 'node:fs';

/** One line of the openCypher TCK as JSON, with what a real Neo4j does with it. */
export interface Scenario {
  readonly id: string;
  readonly area: string;
  readonly setup: readonly string[];
  readonly query: string;
  /** Each value is a Cypher literal. */
  readonly parameters?: Readonly<Record<string, string>>;
  /** A query to run afterwards, whose rows count too. */
  readonly control?: string;
  readonly ordered?: boolean;
  readonly anyListOrder?: boolean;
  readonly error?: { readonly phase: string; readonly detail: string };
  readonly needsProcedure?: boolean;
  readonly neo4j?: 'runs' | 'refuses';
}

export function readScenarios(path: string): Scenario[] {
  const lines = readFileSync(path, 'utf8').split('\n');
  return lines.filter((line) => line.trim()).map((line) => JSON.parse(line) as Scenario);
}

const STRUCTURAL = [
  'UndefinedVariable',
  'VariableAlreadyBound',
  'VariableTypeConflict',
  'InvalidAggregation',
  'ColumnNameConflict',
  'DifferentColumnsInUnion',
  'InvalidClauseComposition',
];

/** Whether the scenario fails for a reason that needs no server to see. */
export function isStructuralError({ neo4j, error }: Scenario): boolean {
  return neo4j === 'refuses' && error?.phase === 'compile time' && STRUCTURAL.includes(error.detail);
}
