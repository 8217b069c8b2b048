/**
 * One thing that `checkCypher` has found. An error is certain, and a warning marks what it could not check.
 *
 * @example
 * ```ts
 * const show = ({ line, column, message }: Finding) => `${line}:${column} ${message}`;
 * ```
 */
export interface Finding {
  readonly rule:
    | 'syntax'
    | 'scope'
    | 'unknown-label'
    | 'unknown-type'
    | 'unknown-property'
    | 'impossible-pattern'
    | 'type-mismatch'
    | 'missing-property'
    | 'unchecked';
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** From 1. For a built query, in the text that it prints. */
  readonly line: number;
  readonly column: number;
  /** What was probably meant: a name, or a relationship with its arrow reversed. */
  readonly suggestion?: string;
}

/** A finding at a node of the tree. */
export interface Problem extends Pick<Finding, 'rule' | 'message' | 'suggestion'> {
  readonly node: object;
}

/** The number of letters to add, drop, change or swap. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, at) => at)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const changed = rows[i - 1]![j - 1]! + Number(a[i - 1] !== b[j - 1]);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row.push(Math.min(changed, rows[i - 1]![j]! + 1, row[j - 1]! + 1, isSwap ? rows[i - 2]![j - 2]! + 1 : Infinity));
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

const MOST_LISTED = 12;
const LONGEST_NAME = 100;

function nearest(name: string, allowed: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replaceAll('_', '').slice(0, LONGEST_NAME);
  const ranked = allowed.map((each) => [distance(plain(name), plain(each)), each] as const).sort(([a], [b]) => a - b);
  const [steps = Infinity, best] = ranked[0] ?? [];
  return steps <= Math.max(1, Math.floor(name.length / 3)) ? best : undefined;
}

/** The message and the suggestion for a name that is not among those allowed. */
export function misspelt(
  problem: string,
  name: string,
  names: Iterable<string>,
): Pick<Problem, 'message' | 'suggestion'> {
  const allowed = [...new Set(names)].sort();
  const suggestion = nearest(name, allowed);
  const listed = allowed.slice(0, MOST_LISTED).join(', ') + (allowed.length > MOST_LISTED ? ', …' : '');
  const message = `${problem}${suggestion ? ` Did you mean \`${suggestion}\`?` : ''} Allowed: ${listed || 'none'}.`;
  return suggestion ? { message, suggestion } : { message };
}
