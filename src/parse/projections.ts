import type * as C from '../ast/clauses.js';
import { acceptQuantifier } from './calls.js';
import { operandFollows } from './lookahead.js';
import { acceptWhere, readVariableName } from './operands.js';
import type { Reader } from './reader.js';

export function readProjection(r: Reader, kind: C.Projection['kind']): C.Projection {
  const distinct = acceptQuantifier(r);
  const star = r.accept('*');
  const items = !star || r.accept(',') ? r.list(readItem) : [];
  const groupBy = r.accept('GROUP') ? readGroupBy(r) : undefined;
  const { orderBy, skip, limit } = readPaging(r);
  const where = kind === 'With' ? acceptWhere(r) : undefined;
  return { kind, distinct, star, items, groupBy, orderBy, skip, limit, where };
}

/** Without an alias, the server names a column for its variable, also in `(n)` and `n {.a}`, or else for its text. */
function readItem(r: Reader): C.ProjectionItem {
  const start = r.index;
  const expression = r.expression();
  if (r.accept('AS')) return { kind: 'ProjectionItem', expression, name: r.name('an alias') };
  const named = expression.kind === 'MapProjection' ? expression.subject : expression;
  if (named.kind === 'Variable') return { kind: 'ProjectionItem', expression, name: named.name };
  return { kind: 'ProjectionItem', expression, name: r.textSince(start), unaliased: true };
}

function readGroupBy(r: Reader): C.Projection['groupBy'] {
  r.expect('BY');
  if (r.token.close === r.index + 1 && r.acceptAll('(', ')')) return [];
  return !/^[(.,[]$/.test(r.peek().key) && r.accept('ALL') ? 'ALL' : r.expressions();
}

export function readPaging(r: Reader): C.Paging {
  let orderBy;
  if (r.accept('ORDER')) {
    r.expect('BY');
    orderBy = r.list(readSortItem);
  }
  const skip = r.accept('SKIP') || r.accept('OFFSET') ? r.expression() : undefined;
  return { orderBy, skip, limit: r.accept('LIMIT') ? r.expression() : undefined };
}

function readSortItem(r: Reader): C.SortItem {
  const expression = r.expression();
  let direction: C.SortItem['direction'];
  if (r.accept('DESC') || r.accept('DESCENDING')) direction = 'DESC';
  else if (r.accept('ASC') || r.accept('ASCENDING')) direction = 'ASC';
  return { kind: 'SortItem', expression, direction };
}

export function readFilter(r: Reader): C.Filter {
  if (operandFollows(r)) r.accept('WHERE');
  return { kind: 'Filter', condition: r.expression() };
}

export function readLet(r: Reader): C.Let {
  const items = r.list((): C.ProjectionItem => {
    const name = readVariableName(r);
    r.expect('=');
    return { kind: 'ProjectionItem', expression: r.expression(), name };
  });
  return { kind: 'Let', items };
}
