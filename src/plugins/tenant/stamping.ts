import type { Remove, SetItem } from '../../ast/clauses.js';
import { binary, caseOf, invoke, literal, map, property } from '../../ast/constructors.js';
import type { Expression, Index, MapExpression, Parameter } from '../../ast/expressions.js';
import type { Pattern, PatternElement } from '../../ast/patterns.js';
import { nameOf } from '../../ast/declarations.js';
import { isCallOf } from '../../ast/guards.js';
import { holds } from '../../ast/walk.js';
import { isObject } from '../../values/driver-values.js';
import { sameParameter } from '../../values/parameter.js';
import { constantIn, type Limits } from '../limits.js';
import { knownOf } from '../view/known.js';
import { listWith, newHelper, withProperties } from '../view/parts.js';
import type { ClausePlace, Write } from '../view/view.js';
import { isTyped, untyped } from '../view/writes.js';

export interface Tenancy {
  readonly key: string;
  readonly own: Parameter;
  readonly shared: readonly string[];
  readonly limits: Limits;
}

function refuseChange({ key, limits }: Tenancy): never {
  return limits.refuse(`a write that would change \`${key}\``, 'Leave it out: the plugin sets it');
}

/** A value that is known has to be the tenant's. One that is computed at run time gives way to it. */
function checkValue(value: unknown, tenancy: Tenancy, { rewriting }: ClausePlace): void {
  if (value === undefined) return;
  rewriting.occasion.reusable = false;
  if (!sameParameter(value, tenancy.own.value)) refuseChange(tenancy);
}

function withStamp({ entries, ...rest }: MapExpression, tenancy: Tenancy, place: ClausePlace): MapExpression {
  const { key, own } = tenancy;
  const others = entries.filter(
    (entry) => entry.key !== key || void checkValue(constantIn(entry.value), tenancy, place),
  );
  return { ...rest, entries: [{ kind: 'MapEntry', key, value: own }, ...others] };
}

/** The stamp is part of the map. Set afterwards, another tenant's value could meet a constraint first, and tell of its keys. */
function stampedMap(value: Expression, tenancy: Tenancy, place: ClausePlace): Expression {
  if (value.kind === 'Map') return withStamp(value, tenancy, place);
  const items = [{ kind: 'PropertySelector' }, { kind: 'MapEntry', key: tenancy.key, value: tenancy.own }] as const;
  if (value.kind === 'Variable') return { kind: 'MapProjection', subject: value, items };
  const subject = place.rewriting.newVariable();
  return invoke('head', {
    kind: 'ListComprehension',
    variable: subject,
    list: listWith(value),
    map: { kind: 'MapProjection', subject, items },
  });
}

/** Whether a key that is computed at run time is the tenant's property of a node. */
function isStamp({ subject, index }: Index, { key, limits }: Tenancy, { scope }: ClausePlace): Expression {
  if (holds(index, (node) => isCallOf(node, 'rand', 'randomuuid')))
    limits.refuse('a random key, which could be its own', 'Compute the key in a WITH');
  const isOwnKey = binary(index, '=', literal(key));
  return knownOf(subject, scope).is === 'node' ? isOwnKey : binary(isOwnKey, 'AND', isTyped(untyped(subject), 'NODE'));
}

/** No node has this key, so removing it does nothing. */
const NO_KEY = 'cypherloom: no key';

function keepingStamp(item: Remove['items'][number], tenancy: Tenancy, place: ClausePlace): Remove['items'][number] {
  if (item.kind === 'LabelItem' || knownOf(item.subject, place.scope).is === 'relationship') return item;
  const removed = tenancy.limits.keyOf(item);
  if (removed === tenancy.key) refuseChange(tenancy);
  if (removed !== undefined || item.kind !== 'Index') return item;
  return { ...item, index: caseOf([[isStamp(item, tenancy, place), literal(NO_KEY)]], item.index) };
}

function stampedItem(item: SetItem, tenancy: Tenancy, place: ClausePlace): SetItem {
  const { key, own, limits } = tenancy;
  if (item.kind === 'LabelItem') return item;
  const { is } = knownOf(item.kind === 'SetProperty' ? item.target.subject : item.target, place.scope);
  if (is === 'relationship') return item;
  if (item.kind === 'SetProperty') {
    const written = limits.keyOf(item.target);
    if (written === undefined && item.target.kind === 'Index')
      return { ...item, value: caseOf([[isStamp(item.target, tenancy, place), own]], item.value) };
    if (written !== key) return item;
    if (is !== 'node') refuseChange(tenancy);
    checkValue(constantIn(item.value), tenancy, place);
    return { ...item, value: own };
  }
  const { value, operator, target } = item;
  const constant = constantIn(value);
  const keys =
    value.kind === 'Map' ? value.entries.map((entry) => entry.key) : isObject(constant) && Object.keys(constant);
  if (keys && !keys.includes(key) && operator === '+=') return item;
  if (isObject(constant) && Object.hasOwn(constant, key)) checkValue(constant[key], tenancy, place);
  const forNode = stampedMap(value, tenancy, place);
  return { ...item, value: is === 'node' ? forNode : caseOf([[isTyped(untyped(target), 'NODE'), forNode]], value) };
}

/** Stamps each node that a pattern may create. What has to follow the clause goes into `later`. */
function stampedPattern(pattern: Pattern, tenancy: Tenancy, place: ClausePlace, later: SetItem[]): Pattern {
  const elements = pattern.elements.map((element): PatternElement => {
    if (element.kind === 'RelationshipPattern') return element;
    if (element.kind === 'ParenthesizedPath')
      return { ...element, pattern: stampedPattern(element.pattern, tenancy, place, later) };
    const name = nameOf(element.variable);
    const isNew = name === undefined || place.declared.delete(name) || element.labels || element.properties;
    if (!isNew) return element.bound ? element : { ...element, bound: true };
    const { properties = map([]) } = element;
    if (properties.kind === 'Map') return withProperties(element, withStamp(properties, tenancy, place));
    const { value } = properties;
    if (isObject(value)) {
      if (Object.hasOwn(value, tenancy.key)) checkValue(value[tenancy.key], tenancy, place);
      return {
        ...element,
        properties: withStamp(map(Object.keys(value).map((key) => [key, property(properties, key)])), tenancy, place),
      };
    }
    const target = element.variable ?? newHelper(place);
    later.push({ kind: 'SetProperties', target, operator: '+=', value: stampedMap(properties, tenancy, place) });
    return { ...element, variable: target, properties: withStamp(map([]), tenancy, place) };
  });
  return { ...pattern, elements };
}

/** A write that stamps what it creates and leaves every stamp as it is, with the items that finish a CREATE. */
export function stamped(clause: Write, tenancy: Tenancy, place: ClausePlace): [Write, SetItem[]] {
  const later: SetItem[] = [];
  const items = (given: readonly SetItem[]): SetItem[] => given.map((item) => stampedItem(item, tenancy, place));
  switch (clause.kind) {
    case 'Create':
      return [
        { ...clause, patterns: clause.patterns.map((each) => stampedPattern(each, tenancy, place, later)) },
        later,
      ];
    case 'Merge': {
      const pattern = stampedPattern(clause.pattern, tenancy, place, later);
      if (later.length) tenancy.limits.refuse('a parameter as the map of a MERGE', 'List its keys');
      return [
        { ...clause, pattern, actions: clause.actions.map((action) => ({ ...action, items: items(action.items) })) },
        later,
      ];
    }
    case 'Set':
      return [{ kind: 'Set', items: items(clause.items) }, later];
    case 'Remove':
      return [{ ...clause, items: clause.items.map((item) => keepingStamp(item, tenancy, place)) }, later];
    case 'Delete':
      return [clause, later];
  }
}
