// Variables as a list that is never changed, so that every scope of a query shares its tail with those before it.
import type { Local, Reference } from './expressions.js';

/** A variable's name, or the node itself for one that the printer names. */
export type Name = string | Local;

export interface Binding<T> {
  readonly name: Name;
  readonly value: T;
  readonly earlier: Binding<T> | undefined;
  /** How long the list is, up to and with this one. */
  readonly length: number;
  /** Shared by all the long lists that have a common tail. */
  readonly index: Index<T> | undefined;
  /** For the index: the earlier binding of the same name. */
  hides: Binding<T> | undefined;
}

/** The bindings of one list, `at`, by name. It moves to the list that is asked, which is seldom far away. */
interface Index<T> {
  at?: Binding<T> | undefined;
  readonly latest: Map<Name, Binding<T> | undefined>;
}

/** A shorter list is quicker to walk than to index. */
const LONG = 24;

export function keyOf(reference: Reference): Name {
  return reference.kind === 'Variable' ? reference.name : reference;
}

export function lengthOf(list: Binding<unknown> | undefined): number {
  return list?.length ?? 0;
}

export function bind<T>(earlier: Binding<T> | undefined, name: Name, value: T): Binding<T> {
  const length = lengthOf(earlier) + 1;
  const index = length === LONG ? { latest: new Map() } : earlier?.index;
  return { name, value, earlier, length, index, hides: undefined };
}

function moveIndex<T>(index: Index<T>, list: Binding<T>): void {
  const { latest } = index;
  const added: Binding<T>[] = [];
  let from = index.at;
  let to: Binding<T> | undefined = list;
  while (from !== to) {
    if (from && from.length > lengthOf(to)) {
      latest.set(from.name, from.hides);
      from = from.earlier;
    } else if (to) {
      added.push(to);
      to = to.earlier;
    }
  }
  for (const binding of added.reverse()) {
    binding.hides = latest.get(binding.name);
    latest.set(binding.name, binding);
  }
  index.at = list;
}

/** The latest binding of a name. */
export function bindingOf<T>(list: Binding<T> | undefined, name: Name): Binding<T> | undefined {
  if (list?.index) {
    moveIndex(list.index, list);
    return list.index.latest.get(name);
  }
  while (list && list.name !== name) list = list.earlier;
  return list;
}

/** The named variables that `list` has beyond its tail `base`, in the order in which they were first declared. */
export function valuesSince<T>(list: Binding<T> | undefined, base?: Binding<T>): Map<string, T> {
  const found: [string, T][] = [];
  for (let at = list; at && at !== base; at = at.earlier) {
    if (typeof at.name === 'string') found.push([at.name, at.value]);
  }
  return new Map(found.reverse());
}
