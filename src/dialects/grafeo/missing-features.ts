import type { Match } from '../../ast/clauses.js';
import type { FunctionCall, Variable } from '../../ast/expressions.js';
import { isTemporalFunction } from '../../ast/functions.js';
import { holds, type AstNode } from '../../ast/walk.js';
import { fail } from '../../errors.js';
import { FLOAT_ADVICE } from '../../values/parameter.js';
import { constantOf } from '../lowering/expressions.js';

export const CURE = 'Run it on Neo4j, through cypherloom/neo4j';

export function unsupported(what: string, cure = CURE): never {
  fail('UNSUPPORTED_FEATURE', `The embedded engine, Grafeo, does not support ${what}. ${cure}.`);
}

function filtersShortestPath({ patterns, where }: Match): boolean {
  const searched = patterns
    .filter(({ selector }) => selector)
    .flatMap(({ variable, elements }) => [
      variable,
      ...elements.map(
        (element) => element.kind === 'RelationshipPattern' && (element.variable as Variable | undefined)?.name,
      ),
    ]);
  return holds(where, (node) => node.kind === 'Variable' && searched.includes(node.name));
}

const TEMPORAL_KEY = /^(?:(?:year|month|day|hour|minute|second|nanosecond)s?|weeks|timezone|epochMillis|epochSeconds)$/;
/** The nanoseconds in the smallest step of those types that have a coarser one than Neo4j's. */
const FINEST: Readonly<Record<string, bigint>> = { datetime: 1000n, localdatetime: 1_000_000n };
const TEMPORAL_TEXT =
  /^(?:[+-]?\d{4,}-\d\d-\d\d(?:T|$))?(?:\d\d:[\d:.]+(?:Z|[+-]\d\d:\d\d)?)?$|^-?P(?:-?\d+[YMWD])*(?:T(?:-?\d+[HM])*(?:-?\d+S|\d+\.\d+S)?)?$/;

/** Grafeo ignores a component that it does not know, and gives null for a form or a zone that it cannot read. */
function missingTemporal({ name, args: [argument] }: FunctionCall): string | false {
  const value = constantOf(argument);
  if (typeof value === 'string')
    return !TEMPORAL_TEXT.test(value) && `this form of text in ${name}(), or a named time zone`;
  const isMap = !!value && Object.getPrototypeOf(value) === Object.prototype;
  const entries: (readonly [string, unknown])[] =
    argument?.kind === 'Map'
      ? argument.entries.map(({ key, value }) => [key, constantOf(value)])
      : Object.entries(isMap ? (value as object) : {});
  const isMissing = ([key, item]: readonly [string, unknown]): boolean =>
    !TEMPORAL_KEY.test(key) ||
    (typeof item === 'number' && !Number.isInteger(item)) ||
    (key === 'nanosecond' && typeof item === 'bigint' && item % (FINEST[name.toLowerCase()] ?? 1n) !== 0n) ||
    (key === 'timezone' && (entries.length === 1 || (typeof item === 'string' && !/^(?:Z|[+-]\d\d:\d\d)$/.test(item))));
  const [key] = entries.find(isMissing) ?? [];
  return key !== undefined && `\`${key}\`, as it is given here, in ${name}({ … })`;
}

/** What Grafeo 0.6 lacks. Its own error for most of these is a bare "Expected …". */
export function missingFeature(node: AstNode): string | false | undefined {
  switch (node.kind) {
    case 'Prefix':
      return node.plan;
    case 'Match':
      return filtersShortestPath(node) && 'a condition on a shortest path, which it would test after the search';
    case 'InTransactions':
      return 'CALL { … } IN TRANSACTIONS';
    case 'Subquery':
      return node.form === 'COLLECT' && 'COLLECT { … }';
    case 'Call':
    case 'CallProcedure':
      return node.optional && 'OPTIONAL CALL';
    case 'NodePattern':
      if (node.labels && /Or|Not|Any/.test(node.labels.kind)) return 'label expressions in a node pattern';
      return node.where && 'WHERE inside a pattern';
    case 'RelationshipPattern':
      return node.quantifier && 'quantified paths';
    case 'ParenthesizedPath':
      return 'quantified paths';
    case 'DynamicLabel':
      return 'dynamic labels and types';
    case 'FunctionCall':
      return node.name.includes('.')
        ? `the function ${node.name}`
        : isTemporalFunction(node.name) && missingTemporal(node);
    case 'IsTyped':
      return 'type predicates';
    case 'Use':
    case 'Filter':
    case 'Let':
    case 'Next':
    case 'When':
    case 'Search':
      return node.kind.toUpperCase();
    default:
      return undefined;
  }
}

/** Grafeo returns a node or a relationship as one map, where these keys hide any property of the same name. */
const RESERVED_KEY = /^(?:_id|_labels|_source|_target|_type|__proto__)$/;

export function checkKey(key: string): void {
  if (RESERVED_KEY.test(key)) unsupported(`\`${key}\` as a property or a key, which it would drop from rows`);
}

/** Grafeo reads no escape in a name. */
export function checkName(name: string): string {
  return name.includes('`') ? unsupported('a backtick inside a name') : name;
}

/** Neo4j refuses these too, where Grafeo's `range` would give an empty list. */
export function failFloat(): never {
  fail('INVALID_VALUE', `SKIP, LIMIT and range take an INTEGER, and got a FLOAT. ${FLOAT_ADVICE}`);
}
