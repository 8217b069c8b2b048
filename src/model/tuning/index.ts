import type { Clause, Match, Query } from '../../ast/clauses.js';
import { namerBeside } from '../../ast/constructors.js';
import type { RowRules } from '../../builder/query/statement.js';
import { elementOf } from '../queries/locking.js';
import type { About } from '../queries/plan.js';
import { withProjections, withProjectedItems } from './includes.js';
import { alongIndex, isNarrow } from './pages.js';
import type { Reading } from './reading.js';
import { betweenEnds, fromCounts } from './relationships.js';
import { withoutRewrites } from './rows.js';
import { isKind } from '../../ast/guards.js';
import type { Plugin } from '../../print/plugin.js';
import { withAnchors } from './anchors.js';

// Tuning rewrites a model's finished query into one with the same rows that costs Neo4j less. It reads the tree as it is
// now, since a user, or a guard, may have changed it. What it does not recognise stays as it is.

function isAbout({ subject }: About, clause: Clause): clause is Match {
  return clause.kind === 'Match' && clause.patterns.length === 1 && !!elementOf(clause.patterns[0]!, subject.variable);
}

function namesOneEntity({ clauses }: Query, about: About): boolean {
  return clauses.some((clause) => isAbout(about, clause) && isNarrow({ found: clause, subject: about.subject }));
}

export function tuner(about: About): NonNullable<RowRules['tune']> {
  return (ast, dialect, plugins) => {
    if (!dialect.features?.tuning) return ast;
    const name = namerBeside(ast);
    const projecting = (clause: Clause): Clause => withProjections(withProjectedItems(clause, about.collected), name);
    const anchored = namesOneEntity(ast, about) ? undefined : withAnchors(ast.clauses, about.subject.variable);
    if (anchored) return { ...ast, clauses: about.collected ? anchored.map(projecting) : anchored };
    const at = ast.clauses.findLastIndex((clause) => isAbout(about, clause));
    const [before, [found, ...after]] = [ast.clauses.slice(0, at), ast.clauses.slice(at)];
    const reads =
      at >= 0 && !(found as Match).optional && after.every((node) => isKind(node, 'With', 'Call', 'Return'));
    if (!reads) return { ...ast, clauses: withoutRewrites(ast, about) ?? ast.clauses };

    const { definition } = about.subject;
    const isExcepted = ({ exceptions }: Plugin): boolean =>
      !!exceptions?.labels.some((label) => definition.labels.includes(label));
    const leading = (plugins ?? []).filter(
      (plugin) => plugin.leadingKey && definition.kind === 'node' && !isExcepted(plugin),
    );
    const reading: Reading = {
      ...about,
      ast,
      before,
      found: found as Match,
      after: after.map(projecting),
      name,
      leading,
    };
    const isFiltered = !!plugins?.some(({ filters }) => filters);
    const clauses = betweenEnds(reading) ?? (isFiltered ? undefined : fromCounts(reading)) ?? alongIndex(reading);
    return { ...ast, clauses: clauses ?? [...before, found!, ...reading.after] };
  };
}
