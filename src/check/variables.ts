// Finds and declares variables, and says why one is missing.
import { lengthOf, type Name } from '../ast/bindings.js';
import type { Clause } from '../ast/clauses.js';
import type { Add } from '../ast/declarations.js';
import { advance, lookUp, seeing, withVariable, type Scope } from '../ast/scope.js';
import { walkTree } from '../ast/walk.js';
import { describe, refuse, type Grouping, type Kind, type Position } from './place.js';

/** Inside a comprehension or a pattern, which may add variables of its own. */
export function inner({ place, scope, grouping, loss }: Position): Position {
  return { place, scope: seeing(scope), grouping, loss };
}

export function quote(name: Name): string {
  return typeof name === 'string' ? `\`${name}\`` : 'of a comprehension';
}

export function listColumns(scope: Scope | undefined): string {
  return quoteAll([...(scope?.columns?.keys() ?? [])]);
}

function quoteAll(names: readonly Name[]): string {
  const shown = names.slice(0, 10).map(quote).join(', ');
  return names.length > 10 ? `${shown}, …` : shown || 'nothing';
}

/**
 * After DISTINCT or an aggregate, the server finds an earlier variable only inside a repeat of a projected expression.
 * Asking no more than that some item reads the same variable or property never refuses such a repeat.
 */
function isProjected({ clause, mentions }: Grouping, name: Name, key: string | undefined): boolean {
  if (!mentions.size) {
    for (const { expression } of clause.items) {
      if (expression.kind === 'Variable') mentions.add(`${expression.name}.`);
      walkTree(expression, (node) => {
        if (node.kind === 'Property' && node.subject.kind === 'Variable') {
          return !mentions.add(`${node.subject.name}.${node.key}`);
        }
        if (node.kind === 'Variable') mentions.add(node.name);
      });
    }
  }
  return typeof name !== 'string' || mentions.has(`${name}.`) || mentions.has(key ? `${name}.${key}` : name);
}

/** The kind of a variable that is surely in scope. `key` is the property being read from it. */
export function find({ scope, grouping }: Position, name: Name, key?: string): Kind | undefined {
  const binding = lookUp(scope, name);
  const isGroupedAway = grouping && binding === lookUp(grouping.before, name) && !isProjected(grouping, name, key);
  return (isGroupedAway ? lookUp(grouping.before.imports, name) : binding)?.value;
}

/** Whether the body or the comprehension itself has declared a variable, or has named it in a pattern. */
export function isOwn({ scope, place }: Position, name: Name): boolean {
  return lengthOf(lookUp(scope, name)) > Math.max(place.inherited, lengthOf(scope.imports?.latest));
}

/**
 * The kind of a variable that must be in scope. In a pattern the server would take a lost variable for a new one, so
 * there an open scope does not excuse one that is known to have been dropped.
 */
export function use(at: Position, name: Name, key?: string, inPattern?: boolean): Kind {
  const kind = find(at, name, key);
  if (kind) return kind;
  let cure = 'use it only inside its own callback';
  if (typeof name === 'string') {
    const loss = explainLoss(at, name);
    if (at.scope.open && !(inPattern && loss)) return 'unknown';
    cure = loss ?? 'check its spelling, or declare it in an earlier clause';
  }
  refuse(at.place, 'UNDEFINED_VARIABLE', `Variable ${quote(name)} is not in scope`, cure);
}

/** Says which clause left a variable behind, if one did. */
function explainLoss({ scope, loss }: Position, name: string): string | undefined {
  if (lookUp(scope, name)) return 'after DISTINCT or an aggregate, only the projected columns remain. Use one of them';
  while (loss && !lookUp(loss.before, name)) loss = loss.earlier;
  if (!loss) return;
  const clause = loss.place.clauses[loss.index]!;
  const where = describe(loss.place, loss.index);
  if (clause.kind === 'Call') return `${where} does not import it. Add '${name}' to its imports`;
  const kept = clause.kind === 'With' ? quoteAll(clause.items.map((item) => item.name)) : listColumns(loss.after);
  return `${where} kept only ${kept}. Add '${name}' to that ${clause.kind.toUpperCase()}`;
}

/** The same position with fewer variables, which remembers the clause that left the others behind. */
export function losing({ place, scope: before, grouping, loss: earlier }: Position, after: Scope<Kind>): Position {
  return { place, scope: after, grouping, loss: { before, after, place, index: place.index, earlier } };
}

export function refuseBound(at: Position, name: Name, cure = 'give the new one another name'): never {
  refuse(at.place, 'VARIABLE_ALREADY_BOUND', `Variable ${quote(name)} is already declared`, cure);
}

/** Adds a variable, which may hide another. */
export function put(at: Position, name: Name, kind: Kind = 'unknown'): Position {
  at.scope = withVariable(at.scope, name, kind);
  return at;
}

/** Adds a variable that must be new. Servers differ on whether it may hide one from outside the body, so that passes. */
export function declare(at: Position, name: Name, kind?: Kind): Position {
  if (isOwn(at, name)) refuseBound(at, name);
  return put(at, name, kind);
}

/** Takes the shared step past a clause. */
export function goPast(clause: Clause, at: Position, add: Add<Position>, bodies?: Scope<Kind>): void {
  const addHere: Add<Scope<Kind>> = (scope, name, by, pattern, group) => {
    at.scope = scope;
    return add(at, name, by, pattern, group).scope;
  };
  at.scope = advance(at.scope, clause, addHere, bodies, true);
}

/** Notes that the server may know of more variables. */
export function open(at: Position): void {
  at.scope = { ...at.scope, open: true };
}
