import type { CommandNode } from '../../ast/commands.js';
import type { Dialect } from '../../print/dialect.js';
import { administrationOf } from '../commands.js';
import { checkKey, checkName } from './missing-features.js';
import { withParameters } from './parameters.js';
import { rewriteForGrafeo } from './rewrites.js';

const standard = /* @__PURE__ */ administrationOf('neo4j');

/** Grafeo looks up a composite key by its first property alone, and in a key such as (country, code) the last varies most. */
function lastFieldFirst(command: CommandNode): CommandNode {
  if ('target' in command) command.target.properties.forEach(checkKey);
  if (command.kind !== 'CreateConstraint') return command;
  return { ...command, target: { ...command.target, properties: command.target.properties.toReversed() } };
}

/** Its parser takes none of these for a name, in some position or in any. */
const KEYWORDS =
  /^(?:and|as|asc|ascending|by|call|case|create|delete|desc|descending|detach|distinct|else|end|ends|false|in|is|limit|match|merge|not|null|on|optional|or|order|remove|return|set|skip|starts|then|true|union|unwind|when|where|with|xor|yield|contains)$/i;

const quoted = (name: string): string => (name[0] === '`' ? name : `\`${name}\``);

export const grafeo: Dialect = {
  name: 'grafeo',
  // It names a column by a spelling of its own. It finds every path first, and tests a condition on them afterwards.
  features: { columnNames: false, pathFilters: false },
  coercesStrings: true,
  quoting: { reserved: KEYWORDS, escape: checkName },
  print: {
    // A key may be one of its keywords.
    Map: ({ entries }, out) =>
      `{${entries.map(({ key, value }) => `${quoted(out.name(key))}: ${out.print(value)}`).join(', ')}}`,
  },
  rewrite: (query, given) => withParameters(rewriteForGrafeo(query), given),
  administration: {
    ...standard,
    fillsIndexesLater: false,
    printCommand: (command, out) => standard.printCommand(lastFieldFirst(command), out),
  },
};
