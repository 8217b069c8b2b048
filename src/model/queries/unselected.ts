import type { Projection, ProjectionItem } from '../../ast/clauses.js';
import type { RowRules } from '../../builder/query/statement.js';
import { setKey } from '../../values/parameter.js';
import { UNSELECTED } from '../input/cursor.js';
import type { Page } from '../input/paging.js';
import type { Subject } from '../input/subject.js';
import { columnsOf } from './include.js';
import type { Plan } from './plan.js';

/**
 * A page's last row must serve as the next cursor, whatever `select` names. So an executor also fetches the sort keys that
 * were left out, and keeps them on the row where nothing shows them. The printed query has only what was selected.
 */
export function withSortKeys(plan: Plan, subject: Subject, page: Page | undefined): Plan {
  const fields = new Set(page?.limit && page.keys.flatMap(({ field }) => field ?? []));
  const extra = columnsOf(subject, [...fields]).filter(([name]) => !plan.columns.some(([column]) => column === name));
  if (!extra.length) return plan;
  const items = extra.map(([name, expression]): ProjectionItem => ({ kind: 'ProjectionItem', name, expression }));
  const { mapRow } = plan.rules ?? {};
  const rules: RowRules = {
    ...plan.rules,
    unselected: {
      shapes: new Map(extra.map(([name, , shape]) => [name, shape!])),
      addTo(ast) {
        const ending = ast.clauses.at(-1) as Projection;
        return ending.kind === 'Return'
          ? { ...ast, clauses: ast.clauses.with(-1, { ...ending, items: [...ending.items, ...items] }) }
          : ast;
      },
    },
    mapRow(row) {
      const [shown, hidden] = [{}, {}];
      for (const [name, value] of Object.entries(row))
        setKey(items.some((item) => item.name === name) ? hidden : shown, name, value);
      return Object.defineProperty(mapRow ? mapRow(shown) : shown, UNSELECTED, { value: hidden });
    },
  };
  return { ...plan, rules };
}
