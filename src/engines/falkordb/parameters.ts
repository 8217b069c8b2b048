import { asStored, escapeName, isMap, quoteString, quoteText } from '../../dialects/falkordb/values.js';
import { fail } from '../../execute/index.js';

// FalkorDB takes parameters as text in front of the query: `CYPHER p0=1 p1='a' MATCH …`. The makers' client does not escape
// the keys of a map there, and has no 64-bit integers.

/** Strings, quoted names and comments as FalkorDB reads them, and then parameters. */
const TOKEN =
  /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"|`[^`]*`|\/\/[^\n\r]*|\/\*[^]*?\*\/|\$(?:`([^`]*)`|([\p{ID_Continue}]+))/gu;

const key = (name: string): string => (/^[a-z_]\w*$/i.test(name) ? name : `\`${escapeName(name)}\``);

/** A value as a parameter can hold it, or nothing if a function has to make a part of it. */
function plain(value: unknown): string | undefined {
  switch (typeof value) {
    case 'string':
      return quoteText(value);
    case 'number':
      if (!Number.isFinite(value)) return Number.isNaN(value) ? undefined : `${Math.sign(value)}e999`;
      return Object.is(value, -0)
        ? '-0.0'
        : String(value)
            .replace('e+', 'e')
            .replace(/^-?\d+$/, '$&.0');
    case 'object':
      break;
    default:
      return String(value);
  }
  if (value === null) return 'null';
  if (Array.isArray(value) || isMap(value)) {
    const items = Object.values(value).map(plain);
    if (items.includes(undefined)) return undefined;
    return Array.isArray(value)
      ? `[${items.join()}]`
      : `{${Object.keys(value)
          .map((name, at) => `${key(name)}:${items[at]}`)
          .join()}}`;
  }
  const stored = asStored(value);
  return typeof stored === 'string' ? quoteString(stored) : typeof stored === 'bigint' ? String(stored) : undefined;
}

/** The statement with its parameters in front. They get names of our own, since FalkorDB takes only some there. */
export function withParameters(text: string, parameters: Readonly<Record<string, unknown>>): string {
  // Redis would cut the query there.
  if (text.includes('\0')) fail('INVALID_VALUE', 'FalkorDB cannot take a query that holds NUL.');
  const header: string[] = [];
  const add = (written: string): string => `$p${header.push(`p${header.length}=${written}`) - 1}`;

  /** Rows of few forms travel as one parameter, and an expression for each form makes their dates. */
  const spellList = (list: readonly unknown[]): string => {
    const forms = new Map<string, number>();
    const rows = list.map((item) => {
      const parts: string[] = [];
      const form = formOf(item, (written) => `_each[${parts.push(written)}]`);
      return `[${[forms.get(form) ?? forms.set(form, forms.size).size - 1, ...parts].join()}]`;
    });
    // Every branch of a CASE is worked out, but a comprehension only for the items that pass its test.
    const made = Array.from(forms, ([form, at]) => `[_each IN [_item] WHERE _each[0] = ${at} | ${form}]`);
    return `[_item IN ${add(`[${rows.join()}]`)} | (${made.join(' + ')})[0]]`;
  };

  const spell = (value: unknown): string => formOf(value, add, spellList);
  const spelt = new Map<string, string>();
  const body = text.replace(TOKEN, (token, quoted?: string, bare?: string) => {
    const name = quoted ?? bare;
    if (name === undefined) return token;
    if (!Object.hasOwn(parameters, name) || parameters[name] === undefined)
      fail('MISSING_PARAMETER', `Parameter \`${name}\` has no value.`);
    return spelt.get(name) ?? spelt.set(name, spell(parameters[name])).get(name)!;
  });
  return header.length ? `CYPHER ${header.join(' ')} ${body}` : body;
}

/** An expression that makes a value from its plain parts, each of which `part` names. */
function formOf(value: unknown, part: (written: string) => string, ofList?: (list: unknown[]) => string): string {
  const written = plain(value);
  if (written !== undefined) return part(written);
  if (typeof value === 'number') return '(0.0 / 0.0)';
  if (Array.isArray(value)) return ofList?.(value) ?? `[${value.map((item) => formOf(item, part)).join(', ')}]`;
  if (isMap(value))
    return `{${Object.entries(value)
      .map(([name, item]) => `${key(name)}: ${formOf(item, part, ofList)}`)
      .join(', ')}}`;
  const [name, argument] = asStored(value as object) as readonly [string, unknown];
  return `${name}(${formOf(argument, part)})`;
}
