import { parameterNames } from '../../ast/raw-text.js';
import { fail } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';
import { readLiteral } from '../../parse/scripts/literals.js';
import type { Binding, ScriptParameters } from '../../parse/scripts/reader.js';
import { setKey } from '../../values/parameter.js';
import { rawValues } from '../raw-values.js';

type Values = Record<string, unknown>;

interface Slot {
  readonly binding: Binding;
  get(db: Executor): Promise<unknown>;
}

/** What a statement needs of the `:param` commands before it. */
export interface Needs {
  readonly bindings: readonly Binding[];
  /** Works out each value once. Those that it does not use are worked out too, since the statement may change them. */
  values(db: Executor): Promise<Values>;
}

export function literalOf({ expression, value }: Binding): unknown {
  return value === undefined ? readLiteral(expression) : value;
}

/** The expression may end in a comment. */
export function queryFor({ expression }: Binding): string {
  return `RETURN [(${expression}\n)] AS values`;
}

async function valuesOf(slots: readonly Slot[], db: Executor): Promise<Values> {
  const values = {};
  for (const slot of slots) setKey(values, slot.binding.name, await slot.get(db));
  return values;
}

/** A script's parameters, as it is read from top to bottom. A literal is read here, and the server computes the rest. */
export class Parameters {
  readonly #slots = new Map<string, Slot>();
  #fresh: Slot[] = [];

  #used(text: string, line: number): Slot[] {
    return Array.from(parameterNames(text), (name) => {
      const cure = `Give it one before that line, as in :param ${/^\w+$/.test(name) ? name : 'name'} => 1`;
      return (
        this.#slots.get(name) ?? fail('MISSING_PARAMETER', `Line ${line}: $${name} has no value. ${cure}.`, { line })
      );
    });
  }

  set({ bindings, clears, line }: ScriptParameters): void {
    if (clears) this.#slots.clear();
    const slots = bindings.map((binding): Slot => {
      let used = binding.value === undefined ? this.#used(binding.expression, line) : [];
      let value: unknown;
      const get = async (db: Executor): Promise<unknown> => {
        if (value === undefined) value = literalOf(binding);
        if (value === undefined) value = (await rawValues(db, queryFor(binding), await valuesOf(used, db)))[0]![0];
        used = [];
        return value;
      };
      return { binding, get };
    });
    for (const slot of slots) {
      this.#slots.set(slot.binding.name, slot);
      this.#fresh.push(slot);
    }
  }

  /** Throws if the statement names a parameter that has no value. */
  neededBy(text: string, line: number): Needs {
    const [used, fresh] = [this.#used(text, line), this.#fresh];
    this.#fresh = [];
    return {
      bindings: used.map((slot) => slot.binding),
      values: (db) => valuesOf(fresh, db).then(() => valuesOf(used, db)),
    };
  }
}
