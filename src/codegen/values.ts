import type { SortItem } from '../ast/clauses.js';
import type { Expression, MapEntry, Parameter } from '../ast/expressions.js';
import { fail } from '../errors.js';
import { driverKind, tagOf } from '../values/driver-values.js';
import { array, invocation, object, type Code } from './code.js';
import type { Module } from './module.js';
import type { Scope } from './scope.js';
import { anyOf, mapOf, type StaticType } from './static-types.js';
import { entry, member, quote } from './text.js';
import { wrapped, type Written } from './written.js';
import type { Typing } from './typing.js';

/** A value may be 100 levels deep, and a literal in the text 500, so a deep one is cut into several `literal` calls. */
const MAX_INLINE_DEPTH = 50;

/** A parameter's or a literal's value as plain JavaScript. */
function writeValue(value: unknown, module: Module): Written {
  switch (typeof value) {
    case 'string':
      return { code: quote(value), type: 'string' };
    case 'boolean':
      return { code: String(value), type: 'boolean' };
    case 'bigint':
      return { code: Number.isSafeInteger(Number(value)) ? String(value) : `${value}n`, type: 'number' };
    case 'number': {
      const text = Object.is(value, -0) ? '-0' : String(value);
      return { code: Number.isInteger(value) ? module.call('float', [text]) : text, type: 'number' };
    }
  }
  if (value === null) return { code: 'null', type: 'null' };
  if (Array.isArray(value)) {
    const items = value.map((item) => writeValue(item, module));
    return { code: array(items.map(({ code }) => code)), type: { item: anyOf(items.map(({ type }) => type)) } };
  }
  return writeObject(value as object, module);
}

function writeObject(value: object, module: Module): Written {
  if (tagOf(value) === 'Date') return { code: `new Date(${quote((value as Date).toISOString())})`, type: 'date' };
  if (ArrayBuffer.isView(value)) {
    return { code: invocation('new Int8Array', [array(Array.from(value as Int8Array, String))]), type: 'other' };
  }
  const kind = driverKind(value);
  if (kind === 'Integer') return writeValue(BigInt(String(value)), module);
  if (kind) {
    const cure = 'Parse the query without that parameter, and give its value to the prepared query.';
    fail('INVALID_VALUE', `toSource cannot write a ${kind} of the driver as source. ${cure}`);
  }
  const entries = Object.entries(value).map(([key, item]) => [key, writeValue(item, module)] as const);
  return {
    code: object(entries.map(([key, { code }]) => entry(key, code))),
    type: mapOf(entries.map(([key, { type }]) => [key, type])),
  };
}

export function writeLiteral(value: unknown, module: Module): Written {
  const { code, type } = writeValue(value, module);
  return wrapped({ type, inline: { code, depth: 0 } }, 'literal', code, module);
}

/** For a statement inside a function whose `params` are plain values. */
export interface Arguments {
  /** The names of those that are known to be strings. */
  readonly strings: ReadonlySet<string>;
  /** The call of `sortBy`, for a sort key that an argument chooses. */
  chosen(item: SortItem, at: Scope): Code | undefined;
}

/** How one statement's parameters are written. */
export class Parameters {
  /** The names of those without a value, in order of appearance. */
  readonly declared = new Set<string>();
  private readonly module: Module;
  private readonly shared: ReadonlySet<Parameter>;
  private readonly constants = new Map<Parameter, Written>();

  /** `shared` are those that appear more than once. */
  constructor(
    module: Module,
    shared: ReadonlySet<Parameter>,
    readonly given?: Arguments,
    readonly typing?: Typing,
  ) {
    this.module = module;
    this.shared = shared;
  }

  write(parameter: Parameter): Written {
    const { module } = this;
    const { name, value } = parameter;
    if (name !== undefined && value === undefined) {
      this.declared.add(name);
      const code = member(module.reserve('params'), name);
      if (!this.given) return { code, type: 'unknown' };
      return {
        code: module.call('param', [code, quote(name)]),
        type: this.given.strings.has(name) ? 'string' : 'unknown',
      };
    }
    let written = this.constants.get(parameter);
    if (written) return written;
    const { code, type } = writeValue(value, module);
    if (name === undefined && !this.shared.has(parameter)) {
      const plain = typeof value === 'object' ? undefined : code;
      return wrapped({ type, plain }, 'param', code, module);
    }
    const args = name === undefined ? [code] : [code, quote(name)];
    written = { code: module.constant(name ?? 'value', module.call('param', args)), type };
    this.constants.set(parameter, written);
    return written;
  }
}

function collection(items: readonly Written[], type: StaticType, wrap: (items: Code[]) => Code, at: Scope): Written {
  const depth = 1 + items.reduce((deepest, { inline }) => Math.max(deepest, inline?.depth ?? 0), 0);
  const code = wrap(items.map((item) => item.inline?.code ?? item.bare ?? item.code));
  // With no literal inside, the builder reads an array or an object as a list or a map by itself.
  const needsCall = items.length === 0 || items.some(({ inline, bare }) => inline && !bare);
  const forms = depth < MAX_INLINE_DEPTH && { bare: needsCall ? undefined : code, inline: { code, depth } };
  return wrapped({ type, ...forms }, 'literal', code, at.module);
}

export function writeList(expressions: readonly Expression[], at: Scope): Written {
  const items = expressions.map((item) => at.write(item));
  return collection(items, { item: anyOf(items.map(({ type }) => type)) }, array, at);
}

/** Of two entries with one key the server keeps the last, and TypeScript refuses both. */
export function distinctEntries(entries: readonly MapEntry[]): [string, Expression][] {
  return [...new Map(entries.map(({ key, value }) => [key, value]))];
}

export function writeMap(given: readonly MapEntry[], at: Scope): Written {
  const entries = distinctEntries(given);
  const values = entries.map(([key, value]): Written => {
    const written = at.write(value);
    // As plain data, such a key would pass for the mark of a driver's value.
    return key.startsWith('__is') ? { code: written.code, type: written.type } : written;
  });
  const type = mapOf(entries.map(([key], index) => [key, values[index]!.type]));
  return collection(values, type, (codes) => object(codes.map((code, index) => entry(entries[index]![0], code))), at);
}
