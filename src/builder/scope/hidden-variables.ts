import type { Expr } from '../expressions/expression.js';

/**
 * A class for the object that a callback receives, whose prototype holds some variables out of sight. Inheriting them
 * costs nothing, whereas defining a hidden property on each object would take a tenth of a query's time.
 */
interface VariablesClass {
  readonly Class: new () => Record<string, Expr>;
  /** The classes that hide one more variable, by its name. */
  readonly subclasses: Map<string, VariablesClass>;
}

function variablesClass(prototype: object | null, properties: PropertyDescriptorMap): VariablesClass {
  const Class = Object.assign(function () {}, { prototype: Object.create(prototype, properties) });
  return { Class: Class as unknown as VariablesClass['Class'], subclasses: new Map() };
}

/** It inherits nothing, so `__proto__` and `toString` are ordinary names. */
export const HIDING_NONE: VariablesClass = /* @__PURE__ */ variablesClass(null, {});

const MAX_CLASSES = 1000;
let count = 0;

/** The class that also hides `variable`, which must depend on its name alone. Nothing once the cache is full. */
export function alsoHiding(parent: VariablesClass, name: string, variable: Expr): VariablesClass | undefined {
  let found = parent.subclasses.get(name);
  if (!found && count < MAX_CLASSES) {
    count++;
    found = variablesClass(parent.Class.prototype, { [name]: { value: variable, writable: true } });
    parent.subclasses.set(name, found);
  }
  return found;
}
