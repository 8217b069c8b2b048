import { failAtLine, type ScriptItem } from './reader.js';

/** Follows a script's `:begin`, `:commit` and `:rollback`, and refuses an order that cypher-shell would. */
export class Transactions {
  /** The line of the `:begin` that is open. */
  since: number | undefined;

  /** `lenient` lets a second `:begin`, a stray `:commit` and `:auto` pass, for a caller that makes its own transactions. */
  constructor(private readonly lenient = false) {}

  see({ kind, line }: ScriptItem): void {
    const { since, lenient } = this;
    if (since === undefined && (kind === 'rollback' || (kind === 'commit' && !lenient)))
      failAtLine(line, `:${kind} has no :begin before it`);
    if (since !== undefined && (kind === 'use' || (!lenient && (kind === 'begin' || kind === 'auto'))))
      failAtLine(line, `:${kind} cannot stand inside the transaction that line ${since} begins. Put :commit before it`);
    if (kind === 'begin') this.since ??= line;
    else if (kind === 'commit' || kind === 'rollback') this.since = undefined;
  }

  end(): void {
    if (this.since !== undefined)
      failAtLine(this.since, 'this :begin has no :commit, so the script may be cut short. If it is whole, add :commit');
  }
}

/** A whole script without the statements that it rolls back itself. `onUndone` is told of each such transaction. */
export function withoutUndone(
  items: readonly ScriptItem[],
  onUndone: (message: string) => void,
  mayEndOpen = false,
): ScriptItem[] {
  const transactions = new Transactions(true);
  const kept: ScriptItem[] = [];
  let begun = 0;
  for (const item of items) {
    const { since } = transactions;
    transactions.see(item);
    if (since === undefined) begun = kept.length;
    kept.push(item);
    if (item.kind !== 'rollback') continue;
    onUndone(`the statements of lines ${since} to ${item.line} are left out, since the script rolls them back`);
    for (const each of kept.splice(begun)) if (each.kind !== 'statement') kept.push(each);
  }
  if (!mayEndOpen) transactions.end();
  return kept;
}
