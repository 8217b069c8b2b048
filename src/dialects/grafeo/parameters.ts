import { fail } from '../../errors.js';
import type { CypherText } from '../options.js';
import { driverKind, tagOf } from '../../values/driver-values.js';
import { DURATION } from '../../values/duration-storage.js';
import { setKey } from '../../values/parameter.js';
import { toBigInt } from '../../values/scalar-storage.js';
import { DATE, ISO_DATETIME, LOCAL_DATETIME, LOCAL_TIME, TIME } from '../../values/temporal-storage.js';
import { OPAQUE } from '../../execute/access.js';
import { FLOAT_ADVICE } from '../../execute/job.js';
import { unsupported } from '../../engines/grafeo/grafeo.js';

type Data = Record<string, unknown>;

/** Grafeo returns a node or a relationship as one map, where these keys hide any property of the same name. */
const RESERVED_KEY = /^(?:_id|_labels|_source|_target|_type|__proto__)$/;
const TOKEN = /* @__PURE__ */ (() =>
  new RegExp(`\\$(?:(?:\`[^\`]*\`)+|[\\p{ID_Continue}]+)|${OPAQUE.source}|(?<![\\p{ID_Continue}])_\\w+`, 'gu'))();

function checkKey(key: string): void {
  if (RESERVED_KEY.test(key)) unsupported(`\`${key}\` as a property or a key, which it would drop from rows`);
}

function quote(name: string): string {
  return name.includes('`') ? unsupported('a backtick inside a name') : `\`${name}\``;
}

/** One of the driver's values, or a `Date`, in Grafeo's tagged form. */
function tagged(value: object, kind: string): unknown {
  switch (kind) {
    case 'Integer':
      return toBigInt(value);
    case 'Date': {
      // It counts days in 32 bits, and would store the nearest date that fits.
      const text = DATE.read(value) as string;
      return Math.abs(parseInt(text)) > 5_000_000 ? unsupported('a DATE past the year 5,000,000') : { $date: text };
    }
    case 'Time':
    case 'LocalTime':
      return { $time: (kind === 'Time' ? TIME : LOCAL_TIME).read(value) };
    case 'DateTime': {
      const text = ISO_DATETIME.read(value) as string;
      if (text.endsWith(']')) unsupported('named time zones');
      return /\.\d{7}/.test(text)
        ? unsupported('a ZONED DATETIME finer than a microsecond')
        : { $zoned_datetime: text };
    }
    case 'LocalDateTime': {
      const text = (LOCAL_DATETIME.read(value) as string).replace(
        /^[+-]\d+/,
        (year) => year[0] + year.slice(1).padStart(6, '0'),
      );
      const date = new Date(`${text}Z`);
      return /\.\d{4}/.test(text) || isNaN(+date) ? unsupported('a LOCAL DATETIME that a Date cannot hold') : date;
    }
    case 'Duration': {
      const text = DURATION.read(value) as string;
      return /-\d+\.\d/.test(text)
        ? unsupported('a DURATION with a negative fraction of a second')
        : { $duration: text };
    }
    default:
      return unsupported(`${kind.toUpperCase()} values`);
  }
}

/** A value that must be written as an expression, since Grafeo would change it in a parameter. */
const SPELT = /* @__PURE__ */ Symbol();
interface Spelt {
  readonly [SPELT]: string;
}

function isSpelt(value: unknown): value is Spelt {
  return typeof value === 'object' && value !== null && SPELT in value;
}

/** `bind` turns a value into a parameter of its own, and gives its text. */
function convert(value: unknown, bind: (value: unknown) => string): unknown {
  // Grafeo takes every whole number for an INTEGER.
  if (Number.isInteger(value)) return { [SPELT]: Object.is(value, -0) ? '(-0.0)' : `toFloat(${bind(value)})` };
  if (typeof value !== 'object' || !value) return value;
  const textOf = (item: unknown): string => (isSpelt(item) ? item[SPELT] : bind(item));
  if (Array.isArray(value)) {
    const items = value.map((item) => convert(item, bind));
    return items.some(isSpelt) ? { [SPELT]: `[${items.map(textOf).join(', ')}]` } : items;
  }
  if (tagOf(value) === 'Int8Array') return value;
  const kind = driverKind(value);
  if (kind) return tagged(value, kind);
  const entries = Object.entries(value).map(([key, item]) => (checkKey(key), [key, convert(item, bind)] as const));
  // It would take a map with such a key for a tagged value or an RDF term.
  return entries.some(([key, item]) => key.startsWith('$') || key === 'termType' || isSpelt(item))
    ? { [SPELT]: `{${entries.map(([key, item]) => `${quote(key)}: ${textOf(item)}`).join(', ')}}` }
    : Object.fromEntries(entries);
}

/** Grafeo reads no escape in a name. */
function unescapeName(token: string): string {
  const name = token
    .slice(1, -1)
    .replace(/\\u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return quote(name).slice(1, -1);
}

/** The same query and values, spelt so that Grafeo reads them as Neo4j would. Values stay parameters throughout. */
export function translate({ text, parameters }: CypherText): CypherText {
  const sent: Data = {};
  let count = 0;
  const bind = (value: unknown): string => {
    let name: string;
    do name = `v${++count}`;
    while (Object.hasOwn(parameters, name) || missing.has(name));
    setKey(sent, name, value);
    return `$${name}`;
  };
  const missing = new Set(text.match(/(?<=\$`?)v\d+/g));
  const spellings = new Map<string, string>();
  const parameter = (token: string): string => {
    const name = token[1] === '`' ? unescapeName(token.slice(1)) : token.slice(1);
    if (!Object.hasOwn(parameters, name)) return token;
    if (!spellings.has(name)) {
      const value = convert(parameters[name], bind);
      const keepsName = !isSpelt(value) && /^\$[a-z]\w*$/i.test(token);
      if (keepsName) setKey(sent, name, value);
      spellings.set(name, keepsName ? token : isSpelt(value) ? value[SPELT] : bind(value));
    }
    return spellings.get(name)!;
  };
  const translated = text.replace(TOKEN, (token, at: number) => {
    if (token[0] === '$') return parameter(token);
    if (token[0] === '/') return ' ';
    if (token[0] === "'" || token[0] === '"') {
      return token.replace(/\\[^]/g, (escape) =>
        escape === '\\b' ? '\\u0008' : escape === '\\f' ? '\\u000C' : escape,
      );
    }
    const name = token[0] === '`' ? unescapeName(token) : token;
    if (text[at - 1] === '.' || /^:\s/.test(text.slice(at + token.length, at + token.length + 2))) checkKey(name);
    return token[0] === '`' ? quote(name) : token;
  });
  // Neo4j refuses these too, where Grafeo's `range` would give an empty list.
  if (/(?:\b(?:SKIP|LIMIT)\s+|\brange\s*\([^()]*)toFloat\(\$v\d+\)/i.test(translated.replace(OPAQUE, ' '))) {
    fail('INVALID_VALUE', `SKIP, LIMIT and range take an INTEGER, and got a FLOAT. ${FLOAT_ADVICE}`, { query: text });
  }
  return { text: translated, parameters: sent };
}
