// Cleverness for speed. A CASE, a union, a path or an ORDER BY may be folded one item at a time, and copying its list at each
// step would take quadratic time. So a long list is kept as the two that it was joined from, until someone reads it.

interface Joined<T> {
  readonly parts: readonly [Growing<T>, Growing<T>];
  /** Its first and its last item. */
  readonly ends: readonly T[];
}

export type Growing<T> = readonly T[] | Joined<T>;

const LIST: unique symbol = Symbol.for('cypherloom.list');
const SHORT = 32;

export function isJoined<T>(list: Growing<T>): list is Joined<T> {
  return !Array.isArray(list);
}

/** A list whose first and last items are those of `list`. */
export function endsOf<T>(list: Growing<T>): readonly T[] {
  return isJoined(list) ? list.ends : list;
}

export function concat<T>(a: Growing<T>, b: Growing<T>): Growing<T> {
  const first = endsOf(a);
  const last = endsOf(b);
  if (!first.length || !last.length) return last.length ? b : a;
  return first === a && last === b && first.length + last.length < SHORT
    ? [...first, ...last]
    : { parts: [a, b], ends: [first[0]!, last.at(-1)!] };
}

export function itemsOf<T>(list: Growing<T>): T[] {
  const items: T[] = [];
  for (let pending = [list], at; (at = pending.pop());) {
    if (isJoined(at)) pending.push(at.parts[1], at.parts[0]);
    else for (const item of at) items.push(item);
  }
  return items;
}

/** The list under a key of a node, without reading it. */
export function listIn<K extends string, T>(
  node: { readonly [_ in K]?: readonly T[] | undefined },
  key: K,
): Growing<T> {
  return (node as { [LIST]?: Growing<T> })[LIST] ?? node[key] ?? [];
}

/** A copy of the node with another list under the key. */
export function withList<N extends object>(node: N, key: keyof N, list: Growing<unknown>): N {
  const copy = {} as N;
  for (const name in node) if (name !== key) copy[name] = node[name];
  if (!isJoined(list)) return Object.assign(copy, { [key]: list });
  let items: unknown[] | undefined;
  return Object.defineProperties(copy, {
    [key]: { enumerable: true, get: () => (items ??= itemsOf(list)) },
    [LIST]: { value: list },
  });
}
