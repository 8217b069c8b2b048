import { quote } from '../../codegen/text.js';
import { fail } from '../../errors.js';
import { t } from '../../values/t.js';
import type { PropertySource } from './model-source.js';

const NEED_ARGUMENTS = ['enum', 'list', 'vector', 'custom'];
const ALIASES = new Map([
  ['text', 'string'],
  ['int', 'integer'],
  ['number', 'float'],
  ['bool', 'boolean'],
]);
const MODIFIERS = ['optional', 'key', 'unique', 'index'];
const NOT_IN_LISTS = /^t\.(?:list|vector|bytes|createdAt|updatedAt)\(/;

function typeSource(text: string, refuse: (problem: string) => never): string {
  const [, word = text, given] = /^(\w+)=(.*)$/s.exec(text) ?? /^(\w+)\((.*)\)$/s.exec(text) ?? [];
  if (text.endsWith('[]') || word === 'list') {
    const item = typeSource(text.endsWith('[]') ? text.slice(0, -2) : (given ?? 'string'), refuse);
    return NOT_IN_LISTS.test(item) ? refuse('a property cannot hold such a list. Use json') : `t.list(${item})`;
  }
  if (word === 'enum') {
    const values = given?.split(',') ?? [''];
    return values.includes('')
      ? refuse('give the values, as in enum=a,b')
      : `t.enum([${values.map(quote).join(', ')}])`;
  }
  if (word === 'vector') {
    return /^[1-9]\d{0,5}$/.test(given ?? '') ? `t.vector(${given})` : refuse('give the dimension, as in vector=384');
  }
  const simple = Object.keys(t).filter((name) => !NEED_ARGUMENTS.includes(name));
  const wanted = ALIASES.get(text.toLowerCase()) ?? text.toLowerCase();
  const type = simple.find((name) => name.toLowerCase() === wanted);
  return type ? `t.${type}()` : refuse(`the type is unknown. Use ${simple.join(', ')}, enum=a,b, vector=n or type[]`);
}

/** `mass:float:optional`, and the like. */
function readProperty(argument: string): PropertySource {
  const refuse = (problem: string): never => fail('INVALID_ARGUMENT', `Property "${argument}": ${problem}.`);
  const [head = '', ...rest] = argument.split(':');
  if (!rest.length || MODIFIERS.includes(rest[0]!)) rest.unshift('string');
  const [name, type] = [head, rest[0]!].map((part) => part.replace(/\?$/, '')) as [string, string];
  const modifiers = new Set([...(name === head && type === rest[0] ? [] : ['optional']), ...rest.slice(1)]);
  if (!name) refuse('it needs a name, as in mass:float');
  for (const modifier of modifiers) {
    if (!MODIFIERS.includes(modifier)) refuse(`"${modifier}" is not one of ${MODIFIERS.join(', ')}`);
  }
  const source = typeSource(type, refuse);
  if (modifiers.has('key') && modifiers.has('optional')) refuse('a key cannot be optional');
  if (modifiers.has('key') && source.endsWith('At()')) refuse('a timestamp cannot be a key');
  return { name, type: source + [...modifiers].map((modifier) => `.${modifier}()`).join('') };
}

export function readPropertyArguments(args: readonly string[]): PropertySource[] {
  const properties = args.map(readProperty);
  const repeated = properties.find(({ name }, at) => properties.findIndex((other) => other.name === name) < at);
  if (repeated) fail('INVALID_ARGUMENT', `Property "${repeated.name}" is given twice.`);
  return properties;
}
