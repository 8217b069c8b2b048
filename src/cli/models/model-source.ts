import { basename, extname } from 'node:path';
import { propertyKey, quote } from '../../codegen/text.js';

export interface PropertySource {
  readonly name: string;
  /** Such as `t.string().key()`. Without it, the property is only mentioned in its remark. */
  readonly type: string | undefined;
  readonly isKey?: boolean | undefined;
  readonly remark?: string | undefined;
}

/** A module that declares one of these breaks the code that compilers put around it. */
const TAKEN = new Set(['Object', 'Promise', 'Symbol']);

/** The words of a name in any style: `ActedIn`, `ACTED_IN`, `acted in`. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([\p{Ll}\p{Nd}])(\p{Lu})/gu, '$1 $2').replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2');
  return spaced.split(/[^\p{ID_Continue}]|_/u).filter(Boolean);
}

/** The constant that holds a model. It never begins in lower case, so it is no keyword and none of our imports. */
export function identifierOf(name: string): string {
  const pascal = /^\p{Lu}\p{ID_Continue}*$/u.test(name) && /\p{Ll}/u.test(name) && !name.includes('_');
  const words = wordsOf(name).map(([first, ...rest]) => first!.toUpperCase() + rest.join('').toLowerCase());
  const identifier = pascal ? name : words.join('');
  return !/^\p{ID_Start}/u.test(identifier)
    ? `Model${identifier}`
    : TAKEN.has(identifier)
      ? `${identifier}Model`
      : identifier;
}

/** `topFilms`, for the words of `top-films`. */
export function camelCased(name: string): string {
  const capitalised = (word: string): string => word.replace(/^./u, (letter) => letter.toUpperCase());
  const [first = '', ...rest] = wordsOf(name).map((word) => word.toLowerCase());
  return first + rest.map(capitalised).join('');
}

/** The name of the export that stands for a file. */
export function exportNameOf(path: string): string {
  return camelCased(basename(path, extname(path)));
}

/** No name inside a remark can end the comment. */
export function comment(remark: string): string {
  return `// ${remark.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`;
}

function oneOrList(items: readonly string[]): string {
  return items.length === 1 ? items[0]! : `[${items.join(', ')}]`;
}

function propertiesSource(properties: readonly PropertySource[]): string {
  const lines = properties.map(({ name, type, remark }) =>
    [type && `${propertyKey(name)}: ${type},`, remark && comment(remark)].filter(Boolean).join(' '),
  );
  return lines.length ? `{\n${lines.map((line) => `  ${line}\n`).join('')}}` : '{}';
}

function optionsSource(parents: readonly string[], indexes: readonly string[]): string {
  const options = parents.length > 0 ? [`extends: ${oneOrList(parents)}`] : [];
  if (indexes.length > 0) options.push(`indexes: [\n${indexes.map((index) => `  ${index},\n`).join('')}]`);
  return options.length > 0 ? `, { ${options.join(', ')} }` : '';
}

export function nodeSource(
  identifier: string,
  labels: readonly string[],
  properties: readonly PropertySource[],
  parents: readonly string[] = [],
  indexes: readonly string[] = [],
): string {
  const rest = propertiesSource(properties) + optionsSource(parents, indexes);
  return `export const ${identifier} = defineNode(${oneOrList(labels.map(quote))}, ${rest});`;
}

/** Each end lists the identifiers of its models, or none for any node. */
export interface Ends {
  readonly from: readonly string[];
  readonly to: readonly string[];
}

function endsSource(ends: Ends): string {
  const [from, to] = [ends.from, ends.to].map((models) => (models.length ? oneOrList(models) : "'any'"));
  return `{ from: ${from}, to: ${to} }`;
}

export function relationshipSource(
  identifier: string,
  type: string,
  pairs: Ends | readonly Ends[],
  properties: readonly PropertySource[],
  indexes: readonly string[] = [],
): string {
  const rest = `${oneOrList([pairs].flat().map(endsSource))}, ${propertiesSource(properties)}${optionsSource([], indexes)}`;
  return `export const ${identifier} = defineRelationship(${quote(type)}, ${rest});`;
}

/** Imports only what the models use, so that the module also compiles under `noUnusedLocals`. */
export function modelModule(models: readonly string[], imports: readonly string[] = []): string {
  const uses = {
    defineNode: /^export const \S+ = defineNode/,
    defineRelationship: /^export const \S+ = defineRelationship/,
    t: /^ {2}(?!\/\/).*: t\./m,
  };
  const names = Object.entries(uses).flatMap(([name, use]) => (models.some((model) => use.test(model)) ? name : []));
  if (!names.length) return 'export {};\n';
  return `${[`import { ${names.join(', ')} } from 'cypherloom';`, ...imports].join('\n')}\n\n${models.join('\n\n')}\n`;
}
