import { isObject } from './driver-values.js';
import { setKey } from './parameter.js';
import { messageOf, refuse, type Storage } from './storage.js';

/** One key of a map. */
export interface MapField {
  readonly storage: Storage;
  readonly optional: boolean;
  readonly fallback?: (() => unknown) | undefined;
}

/** A MAP with these keys. Any other key of a value is left out. */
export function mapStorage(fields: ReadonlyMap<string, MapField>): Storage {
  const each = (direction: 'write' | 'read') => (map: unknown) => {
    if (!isObject(map) || Array.isArray(map)) refuse('must be an object');
    const converted = {};
    for (const [key, { storage, optional, fallback }] of fields) {
      const given = Object.hasOwn(map, key) ? map[key] : undefined;
      const value = (given === undefined && direction === 'write' ? fallback?.() : given) ?? null;
      if (value === null && !optional) refuse(`lacks \`${key}\``);
      try {
        setKey(converted, key, value === null ? null : storage[direction](value));
      } catch (error) {
        refuse(`has \`${key}\`, which ${messageOf(error)}`, (error as Error).cause);
      }
    }
    return converted;
  };
  const storages = new Map(Array.from(fields, ([key, { storage }]) => [key, storage]));
  return { cypherType: 'MAP', write: each('write'), read: each('read'), fields: storages };
}
