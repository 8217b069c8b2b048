import { chainOf } from '../../ast/chain.js';
import type { Clause } from '../../ast/clauses.js';
import type { Expression } from '../../ast/expressions.js';
import { declare } from '../../ast/declarations.js';
import { holds, uses } from '../../ast/walk.js';
import { isGenerated, type SlipRule } from './rule.js';

function termsOf(condition: Expression | undefined): readonly Expression[] {
  return condition?.kind === 'Binary' && condition.operator === 'AND'
    ? chainOf(condition).operands
    : condition
      ? [condition]
      : [];
}

const reads = (term: Expression, name: string): boolean => uses(term, { kind: 'Variable', name });

export const optionalWhere: SlipRule = (node, context) => {
  if (node.kind !== 'Match' || !node.optional || !node.where) return false;
  const before = context.variables;
  const named = declare<string[]>(node, [], (names, name) => [...names, name]);
  if (named.some(isGenerated)) return false;
  const brought = named.filter((name) => !before.has(name));
  for (const term of termsOf(node.where)) {
    const outer = [...before].find((name) => reads(term, name));
    if (outer !== undefined && !brought.some((name) => reads(term, name))) {
      return `A condition on \`${outer}\` belongs to an OPTIONAL MATCH and uses nothing that it brings, so it removes no row. Put that .where() before the .optionalMatch(), or use .filter().`;
    }
  }
  return false;
};

function countIn(node: Expression | undefined): bigint | undefined {
  return node && 'value' in node && typeof node.value === 'bigint' ? node.value : undefined;
}

/** The variable that takes the hits of a search with a limit, and that limit if it is known. */
function hitsOf(clause: Clause): readonly [variable: string | undefined, limit: bigint | undefined] | undefined {
  if (clause.kind === 'Match') return clause.search && [clause.search.variable, countIn(clause.search.limit)];
  if (clause.kind !== 'CallProcedure' || typeof clause.yields !== 'object') return undefined;
  const variable = clause.yields.find(({ field }) => /^(?:node|relationship|edge)$/.test(field))?.name;
  const [, second, third] = clause.args ?? [];
  if (/^(?:db\.index\.vector\.query|vector_search\.search)/.test(clause.name)) return [variable, countIn(second)];
  if (!clause.name.startsWith('db.index.fulltext.query') || !third) return undefined;
  const limit = 'value' in third ? (third.value as { limit?: bigint } | null | undefined)?.limit : undefined;
  const isLimited = limit !== undefined || holds(third, (node) => node.kind === 'MapEntry' && node.key === 'limit');
  return isLimited ? [variable, limit] : undefined;
}

export const filteredSearch: SlipRule = (node) => {
  if (node.kind !== 'Query') return false;
  for (const [at, clause] of node.clauses.entries()) {
    const [variable, limit] = hitsOf(clause) ?? [];
    if (variable === undefined) continue;
    const rest = node.clauses.slice(at);
    const end = rest.findIndex(({ kind }, index) => index > 0 && kind !== 'With' && kind !== 'Filter');
    const isFiltered = (end < 0 ? rest : rest.slice(0, end)).some((each) =>
      termsOf(each.kind === 'Filter' ? each.condition : 'where' in each ? each.where : undefined).some(
        // Leaving out one given node loses at most one hit.
        (term) =>
          reads(term, variable) && !(term.kind === 'Binary' && term.operator === '<>' && term.left.kind === 'Variable'),
      ),
    );
    // Fetching more than the query keeps is the cure, and a limit that comes later may be either.
    const fetchesMore = rest.some(
      (each) => 'limit' in each && each.limit && (limit === undefined || (countIn(each.limit) ?? 0n) < limit),
    );
    if (isFiltered && !fetchesMore) {
      return `The condition on \`${variable}\` filters only the hits that the search kept, so it may leave none. Give the search a larger limit and end with a smaller .limit(), or use the where of .search().`;
    }
  }
  return false;
};
