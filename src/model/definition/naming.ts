import { fail } from '../../errors.js';

/** How a declared name becomes a stored one. */
export type Naming = 'snake_case' | ((name: string) => string);

/** `userID` is `user_id`, and `HTMLBody` is `html_body`. */
function snakeCase(name: string): string {
  return name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_').toLowerCase();
}

/** `isArchived` is `IsArchived`, and `in_review` is `InReview`. */
export function pascalCase(name: string): string {
  return name.replace(/(?:^|[\s_-]+)([^\s_-])/gu, (_, first: string) => first.toUpperCase());
}

export function namingRule(naming: Naming | undefined, model: string): (name: string) => string {
  if (naming === undefined) return (name) => name;
  if (naming === 'snake_case') return snakeCase;
  if (typeof naming === 'function') return naming;
  fail('INVALID_MODEL', `The option naming of ${model} must be 'snake_case' or a function.`);
}

export function checkName(name: unknown, place: string): string {
  if (typeof name === 'string' && name && !name.includes('\0')) return name;
  fail('INVALID_MODEL', `${place} must be a string that is not empty and holds no NUL.`);
}

/** FNV-1a. Databases keep the names that it makes, so it must never change. */
export function shortHash(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}
