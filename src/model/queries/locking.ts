import { chainOf } from '../../ast/chain.js';
import type { Clause, Match, Merge } from '../../ast/clauses.js';
import { binary, invoke, isNull, joined, keepIf, literal, map, match, property } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { NodePattern, Pattern, RelationshipPattern } from '../../ast/patterns.js';
import { holds, uses, walkTree } from '../../ast/walk.js';
import { isKey } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import type { Subject } from '../input/subject.js';
import { isKind } from '../../ast/guards.js';

// Neo4j takes no lock to read, so what MATCH tested may have changed by the time a write gets its lock. A write that
// rests on a condition therefore matches, locks, and tests again.

export type Element = NodePattern | RelationshipPattern;

/** Adding an empty map takes the write lock and drops cached reads, but sets, counts and leaves nothing. */
export function lock(...variables: readonly Variable[]): Clause {
  return {
    kind: 'Set',
    items: variables.map((target) => ({ kind: 'SetProperties', target, operator: '+=', value: map([]) })),
  };
}

export function elementOf({ elements }: Pattern, { name }: Variable): Element | undefined {
  return elements.find(
    (element): element is Element =>
      'variable' in element && element.variable?.kind === 'Variable' && element.variable.name === name,
  );
}

/** An entity that another client has deleted has no labels and no type. */
export function isAlive({ kind, variable, labels }: Element): Expression {
  if (kind === 'RelationshipPattern') return isNull(invoke('type', variable!), true);
  return labels ? { kind: 'HasLabels', operand: variable!, labels } : literal(true);
}

/** What a pattern asked of one of its elements, as conditions. */
export function stillMatches(element: Element): Expression[] {
  const entries = element.properties?.kind === 'Map' ? element.properties.entries : [];
  return [isAlive(element), ...entries.map(({ key, value }) => binary(property(element.variable!, key), '=', value))];
}

/** Locks what `found` bound to `subject`, and keeps the rows that still pass. A row in which it found nothing stays. */
export function retest(
  found: Match,
  subject: Variable,
  conditions: readonly Expression[],
  others: readonly Variable[] = [],
): Clause[] {
  const passes = joined('AND', [...stillMatches(elementOf(found.patterns[0]!, subject)!), ...conditions])!;
  return [lock(...others, subject), keepIf(found.optional ? binary(isNull(subject), 'OR', passes) : passes)];
}

const BY_CHANCE = /rand(?:om\w*)?$|random|shuffle/i;

/** Testing such a condition twice would pass fewer rows than testing it once. */
function isByChance(condition: Expression): boolean {
  return holds(
    condition,
    (node) =>
      (node.kind === 'FunctionCall' && BY_CHANCE.test(node.name)) ||
      (node.kind === 'Raw' && node.texts.some((text) => /\brand\s*\(|random|shuffle/i.test(text))),
  );
}

interface Search {
  /** Conditions that only pick the candidates, and that no write can change. */
  readonly fixed?: readonly Expression[];
  /** Other variables of the pattern. Each is locked too, if a condition reads it. */
  readonly ends?: readonly Variable[];
  readonly optional?: boolean;
}

/** A MATCH whose conditions hold until the transaction ends. */
export function lockedMatch(
  pattern: Pattern,
  subject: Variable,
  conditions: readonly Expression[],
  { fixed = [], ends = [], optional = false }: Search = {},
): Clause[] {
  const terms = conditions.flatMap((each) =>
    each.kind === 'Binary' && each.operator === 'AND' ? chainOf(each).operands : each,
  );
  const found = match(pattern, [...fixed, ...terms.filter((term) => !isByChance(term))], optional);
  const read = ends.filter((end) => terms.some((term) => uses(term, end)));
  return [found, ...retest(found, subject, terms, read)];
}

/** Goes before a MERGE. It waits for whoever is writing what the MERGE would find, so that the MERGE sees the outcome. */
export function lockAhead({ pattern }: Merge, subject: Variable): Clause {
  const imports = new Set<string>();
  walkTree(pattern, (node) => void (node.kind === 'Variable' && imports.add(node.name)));
  imports.delete(subject.name);
  return {
    kind: 'Call',
    optional: false,
    imports: [...imports],
    body: { kind: 'Query', clauses: [match(pattern), lock(subject)] },
  };
}

/**
 * Whether an update rests on stored values that no lock holds yet: it computes from them, or it has no write of its own
 * before its hooks.
 */
export function readsBeforeLocking(own: readonly Clause[]): boolean {
  const reads = (value: Expression): boolean => holds(value, (node) => isKind(node, 'Variable', 'Raw', 'Pattern'));
  const items = own.flatMap((clause) => (clause.kind === 'Set' ? clause.items : []));
  return !own.length || items.some((item) => item.kind === 'SetProperty' && reads(item.value));
}

/** A MERGE and what follows it. Fields other than a key are a condition, which another client may be changing. */
export function mergeWrites(
  { definition, variable }: Subject,
  identity: readonly ModelField[],
  merge: Merge,
  own: readonly Clause[],
  hooks: readonly Clause[],
): Clause[] {
  // A relationship is matched by its ends, and by only those key fields that have no default.
  const conditional =
    !isKey(definition, identity) && identity.some((field) => definition.kind === 'node' || !field.spec.key);
  return [
    ...(conditional && own.length + hooks.length ? [lockAhead(merge, variable)] : []),
    merge,
    ...(hooks.length && !own.length ? [lock(variable)] : own),
    ...hooks,
  ];
}
