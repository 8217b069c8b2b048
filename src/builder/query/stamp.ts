import type { CypherText } from '../../print/index.js';
import type { Prepared } from './statement.js';

// A prepared query's result has to look like a plain `{ text, parameters }` to users' assertions. A private field is
// invisible, and far cheaper to add than a non-enumerable property.

type Reader = (call: object) => Prepared | undefined;

/** Only its own class can read a private field, so each copy of the package lists its reader here. */
const READERS: unique symbol = Symbol.for('cypherloom.prepared');
const registry = globalThis as { [READERS]?: Set<Reader> };

/** Makes a subclass put its fields on the given object. */
class Adopter {
  constructor(target: object) {
    return target;
  }
}

class Stamp extends Adopter {
  readonly #prepared: Prepared;

  constructor(call: object, prepared: Prepared) {
    super(call);
    this.#prepared = prepared;
  }

  static read(call: object): Prepared | undefined {
    return #prepared in call ? call.#prepared : undefined;
  }
}

/** A function that marks each result of one prepared query. */
export function stamper(prepared: Prepared): (call: CypherText<never>) => CypherText<never> {
  (registry[READERS] ??= new Set()).add(Stamp.read);
  return (call) => new Stamp(call, prepared) as unknown as CypherText<never>;
}

/** The prepared query that made `call`, if one did. */
export function preparedOf(call: object): Prepared | undefined {
  for (const read of registry[READERS] ?? []) {
    const prepared = read(call);
    if (prepared) return prepared;
  }
  return undefined;
}
