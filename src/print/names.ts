import { fail } from '../errors.js';
import type { Quoting } from './dialect.js';

/** How one name is written in each position. */
export interface Spelling {
  /** As a label, a type, a key, or the name of an index or a database. */
  readonly key: string;
  readonly variable: string;
  /** `.key`, `:key`, `key: ` and ` AS variable`, kept because joining strings is most of the cost of printing. */
  readonly property: string;
  readonly label: string;
  readonly entry: string;
  readonly alias: string;
  /** As a function: its text up to the bracket, if that is all that every server needs. Set on first use. */
  call: string | undefined;
  /** It looks like a name that the printer makes for a `Local`. */
  readonly local: boolean;
}

// Letters that have been in Unicode for longer than any server's lexer. Other scripts are quoted, which is always right.
const BARE = /^(?!\d)[\wÀ-ÖØ-öø-ɏΑ-ΡΣ-ώЀ-ҁぁ-ゖァ-ヺ一-龥가-힣]+$/;
// Words that a server reads as something else where a variable can stand. It takes every other keyword as a name.
const NOT_A_VARIABLE = /^(?:null|true|false|nan|inf|infinity|where|is|in|contains|not|distinct|all)$/i;
export const LONE_SURROGATE = /\p{Cs}/u;

const MAX_CACHED_NAMES = 2000;
const MAX_CACHED_LENGTH = 100;
const spellings = /* @__PURE__ */ new Map<string, Spelling>();

/** The one escaping routine: every name in every position goes through it. */
export function spell(name: string, quoting?: Quoting): Spelling {
  return (!quoting && spellings.get(name)) || spellAnew(name, quoting);
}

function spellAnew(name: string, quoting: Quoting | undefined): Spelling {
  if (typeof name !== 'string' || !name || name.includes('\0') || LONE_SURROGATE.test(name)) {
    const shown = typeof name === 'string' ? JSON.stringify(name) : typeof name;
    fail('INVALID_NAME', `A name must be a string, not empty, without NUL or a lone surrogate. Got ${shown}.`);
  }
  // Cypher decodes \uXXXX before it reads the text, even between backticks, so a bare backslash could close the name.
  const quoted = `\`${quoting ? quoting.escape(name) : name.replaceAll('\\', '\\u005C').replaceAll('`', '``')}\``;
  const key = BARE.test(name) && !quoting?.reserved?.test(name) ? name : quoted;
  const variable = NOT_A_VARIABLE.test(name) ? quoted : key;
  const spelling = {
    key,
    variable,
    property: `.${key}`,
    label: `:${key}`,
    entry: `${key}: `,
    alias: ` AS ${variable}`,
    call: undefined,
    local: /^x\d+$/.test(name),
  };
  if (!quoting && name.length <= MAX_CACHED_LENGTH) {
    if (spellings.size >= MAX_CACHED_NAMES) spellings.clear();
    spellings.set(name, spelling);
  }
  return spelling;
}
