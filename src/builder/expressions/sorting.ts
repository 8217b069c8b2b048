import type { SortItem } from '../../ast/clauses.js';
import { fail } from '../../errors.js';
import { CHOSEN, nodeOf, Part, refuse } from '../node.js';
import { isRecord } from '../options.js';
import type { Ordering } from './expression.js';
import { toNode } from './operand.js';
import type { Typed } from './types.js';

type Wanted = string | { readonly field?: string | undefined; readonly direction?: string | undefined };

/** Each field that was asked for, with its direction. Nothing in it is trusted yet. */
function readWanted(wanted: unknown, choices: object): (readonly [field: unknown, direction: unknown])[] {
  if (wanted === undefined || wanted === null || wanted === '') return [];
  if (isRecord(wanted)) {
    const isEmpty = Object.values(wanted).every((value) => value === undefined);
    return isEmpty || ('field' in wanted && wanted.field === undefined) ? [] : [[wanted.field, wanted.direction]];
  }
  if (typeof wanted !== 'string' || Object.hasOwn(choices, wanted)) return [[wanted, undefined]];
  return wanted.split(',').map((part) => {
    const text = part.trim();
    return [text.replace(/^[-+]/, ''), text.startsWith('-') ? 'desc' : undefined];
  });
}

/**
 * Sort keys that a request chooses: `'name'`, `'-born,name'`, `{ field, direction }`, or a list of those. A field that is not
 * among `choices` throws `INVALID_ARGUMENT`. No request gives no keys.
 *
 * @example
 * ```ts
 * const list = (sort?: string) =>
 *   match(node('p', Person))
 *     .return(({ p }) => ({ name: p.name, born: p.born }))
 *     .orderBy(({ name, born }) => sortBy(sort, { name, born }));
 * ```
 */
export function sortBy(
  request: Wanted | readonly Wanted[] | null | undefined,
  choices: { readonly [field: string]: Typed<unknown> },
): Ordering[] {
  if (!isRecord(choices) || !Object.values(choices).every(nodeOf))
    refuse(choices, 'sortBy()', 'its choices as an object of expressions, such as { name: p.name }');
  const keys = new Map<string, Ordering>();
  for (const wanted of Array.isArray(request) ? request : [request]) {
    for (const [field, given] of readWanted(wanted, choices)) {
      // The request is users' text, so no message repeats it.
      if (typeof field !== 'string' || !Object.hasOwn(choices, field))
        fail('INVALID_ARGUMENT', `Unknown sort field. Choose from: ${Object.keys(choices).join(', ')}.`);
      const word = typeof given === 'string' ? given.toLowerCase() || 'asc' : (given ?? 'asc');
      if (word !== 'asc' && word !== 'desc')
        fail('INVALID_ARGUMENT', 'Unknown sort direction. Choose from: asc, desc.');
      const expression = toNode(choices[field], undefined, 'sortBy()');
      const item: SortItem = { kind: 'SortItem', expression, direction: word === 'desc' ? 'DESC' : undefined };
      if (!keys.has(field)) keys.set(field, Object.assign(new Part(item, 'a sort key'), { [CHOSEN]: true }) as never);
    }
  }
  return [...keys.values()];
}
