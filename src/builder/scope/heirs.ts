import type { Expr } from '../expressions/expression.js';

/**
 * A class for the object that a callback receives, whose prototype holds some variables out of sight. Inheriting them
 * costs nothing, whereas defining a hidden property on each object would take a tenth of a query's time.
 */
interface Heir {
  readonly Class: new () => Record<string, Expr>;
  /** The classes that hide one more variable, by its name. */
  readonly heirs: Map<string, Heir>;
}

function heir(prototype: object | null, properties: PropertyDescriptorMap): Heir {
  const Class = Object.assign(function () {}, { prototype: Object.create(prototype, properties) });
  return { Class: Class as unknown as Heir['Class'], heirs: new Map() };
}

/** It inherits nothing, so `__proto__` and `toString` are ordinary names. */
export const ROOT: Heir = /* @__PURE__ */ heir(null, {});

const MAX_HEIRS = 1000;
let count = 0;

/** The class that also hides `variable`, which must depend on its name alone. Nothing once the cache is full. */
export function heirOf(parent: Heir, name: string, variable: Expr): Heir | undefined {
  let found = parent.heirs.get(name);
  if (!found && count < MAX_HEIRS) {
    count++;
    parent.heirs.set(name, (found = heir(parent.Class.prototype, { [name]: { value: variable, writable: true } })));
  }
  return found;
}
