import type { Plan } from './summary.js';

export function operatorsIn(root: Plan): Plan[] {
  const operators = [root];
  for (const { children } of operators) operators.push(...children);
  return operators;
}

export function hitsOf(root: Plan): number {
  return operatorsIn(root).reduce((sum, { dbHits = 0 }) => sum + dbHits, 0);
}

/** The operator's name, without its database, and its details on one line. */
export function describeOperator({ operatorType, arguments: { Details = '' } }: Plan): string {
  return `${operatorType.split('@')[0]} ${String(Details).replace(/[\s\p{Cc}]+/gu, ' ')}`.trim();
}

/** The last operator first. Each takes its rows from those under it. */
export function planTree(root: Plan): string {
  const lines = [['hits', 'rows', 'operator']];
  const pending: [Plan, own: string, below: string][] = [[root, '', '']];
  for (let next; (next = pending.pop());) {
    const [plan, own, below] = next;
    lines.push([String(plan.dbHits ?? 0), String(plan.rows ?? 0), own + describeOperator(plan)]);
    const last = plan.children.length - 1;
    for (let at = last; at >= 0; at--)
      pending.push([
        plan.children[at]!,
        below + (!last ? '' : at < last ? '├─ ' : '└─ '),
        below + (!last ? '' : at < last ? '│  ' : '   '),
      ]);
  }
  const widths = [0, 1].map((at) => Math.max(...lines.map((line) => line[at]!.length)));
  return lines
    .map(([hits, rows, text]) => `${hits!.padStart(widths[0]!)}  ${rows!.padStart(widths[1]!)}  ${text}`)
    .join('\n');
}

/** A user's own text under PROFILE or EXPLAIN, in place of the one that it has: the server takes only one. */
export function planned(plan: 'PROFILE' | 'EXPLAIN', text: string): string {
  return `${plan} ${text.replace(/^((?:\s*CYPHER(?:\s+\d+)?(?:\s+\w+\s*=\s*\w+)*)?\s*)(?:PROFILE|EXPLAIN)\b/i, '$1')}`;
}
