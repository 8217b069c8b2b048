const NAMES = ['a', 'b', 'c', 'd', 'e'];

/**
 * Short queries over five variable names, the same for the same seed. Most names are chosen with the scope in mind and a
 * few blindly, so that many queries are valid or have a single fault.
 */
export function randomQueries(seed: number, count: number): string[] {
  let state = seed;
  let scope: string[] = [];

  const random = (): number => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)]!;
  const oneOf = (...choices: (() => string)[]): string => pick(choices)();
  const maybe = (chance: number, text: () => string): string => (random() < chance ? text() : '');
  const some = (item: () => string, separator = ', '): string => item() + maybe(0.4, () => separator + item());

  const old = (): string => pick(scope.length && random() < 0.93 ? scope : NAMES);
  function fresh(): string {
    const unused = NAMES.filter((name) => !scope.includes(name));
    const name = pick(unused.length && random() < 0.88 ? unused : NAMES);
    scope = [...scope, name];
    return name;
  }
  function nested(text: () => string, start = scope): string {
    const outer = scope;
    scope = start;
    const result = text();
    scope = outer;
    return result;
  }

  const variable = (): string => oneOf(fresh, fresh, () => (scope.length ? old() : ''), String);
  const node = (): string => `(${variable()}${maybe(0.15, () => ':L')}${maybe(0.08, () => ` {k: ${expression(1)}}`)})`;
  const link = (hops = ''): string => `-[${maybe(0.35, () => oneOf(fresh, fresh, fresh, old))}:T${hops}]->`;
  const simplePath = (): string => node() + maybe(0.5, () => link() + node());
  const pattern = (): string =>
    maybe(0.1, () => `${fresh()} = `) +
    oneOf(simplePath, simplePath, simplePath, simplePath, () =>
      oneOf(
        () => node() + link('*') + node(),
        () => `${node()}${link()}+${node()}`,
        () => `${node()} (${node()}${link()}${node()}${maybe(0.4, () => ` WHERE ${condition(1)}`)})+`,
        () => `shortestPath(${node()}${link('*')}${node()})`,
        () => `(${fresh()} WHERE ${condition(1)})`,
      ),
    );

  const aggregate = (depth: number): string =>
    oneOf(
      () => 'count(*)',
      () => `max(${expression(depth)})`,
    );
  function expression(depth: number): string {
    if (depth <= 0 || random() < 0.6)
      return scope.length
        ? oneOf(
            old,
            () => `${old()}.k`,
            () => `${old()}.j`,
          )
        : 'null';
    const inner = (): string => expression(depth - 1);
    return oneOf(
      () => pick(['1', '[]', '{k: 1}', 'null']),
      () => `[${inner()}, ${inner()}]`,
      () => `coalesce(${inner()}, ${aggregate(0)})`,
      () => `${old()}{.k}`,
      () => nested(() => `[${fresh()} IN [null] | ${inner()}]`),
      () => nested(() => `reduce(${fresh()} = null, ${fresh()} IN [null] | ${inner()})`),
      () => nested(() => `[${maybe(0.2, () => `${fresh()} = `)}${node()}${link()}${node()} | ${inner()}]`),
      () => nested(() => `COUNT { ${body(depth - 1, reading, () => maybe(0.5, () => projection('RETURN', 0)))} }`),
      () => nested(() => `COLLECT { ${body(depth - 1, reading, () => `RETURN ${inner()} AS ${fresh()}`)} }`),
    );
  }
  const condition = (depth: number): string =>
    random() < 0.15 ? `(${old()})-->(${maybe(0.4, old)})` : `${expression(depth)} IS NULL`;

  function projection(keyword: string, depth: number): string {
    const star = random() < 0.2;
    const columns = star ? [...scope] : [];
    const projected: string[] = [];
    const item = (): string => {
      const value = random() < 0.25 ? aggregate(depth) : expression(depth);
      const name = NAMES.includes(value) && random() < 0.7 ? value : nested(fresh, random() < 0.5 ? scope : columns);
      columns.push(name);
      projected.push(value);
      return name === value || random() < 0.04 ? value : `${value} AS ${name}`;
    };
    const items = star ? '*' + maybe(0.5, () => `, ${item()}`) : some(item);
    if (random() < 0.5) scope = [...scope, ...columns];
    const key = (): string => (random() < 0.3 ? pick([...projected, 'count(*)']) : expression(depth));
    const rest =
      maybe(0.04, () => ` GROUP BY ${some(key)}`) +
      maybe(0.3, () => ` ORDER BY ${key()}`) +
      maybe(keyword === 'WITH' ? 0.25 : 0, () => ` WHERE ${key()} IS NULL`);
    scope = columns;
    return `${keyword} ${maybe(0.2, () => 'DISTINCT ')}${items}${rest}`;
  }

  function subquery(depth: number): string {
    const imports = maybe(scope.length ? 0.8 : 0, () => some(old));
    const [head, start] = pick<[string, string[]]>([
      [`(${imports}) {`, imports ? imports.split(', ') : []],
      ['(*) {', scope],
      [`{ ${imports && `WITH ${imports}`}`, imports ? imports.split(', ') : []],
    ]);
    let columns: string[] = [];
    const text = nested(() => {
      const inner = whole(depth);
      columns = scope;
      return inner;
    }, start);
    scope = [...scope, ...columns];
    return `CALL ${head} ${text} }`;
  }

  const reading = (depth: number): string =>
    oneOf(
      () => `MATCH ${some(pattern)}${maybe(0.25, () => ` WHERE ${condition(depth)}`)}`,
      () => `${maybe(0.3, () => 'OPTIONAL ')}MATCH ${pattern()}`,
      () => projection('WITH', depth),
      () => `UNWIND [${expression(depth)}] AS ${fresh()}`,
      () => (depth > 0 ? subquery(depth - 1) : `MATCH ${pattern()}`),
      () =>
        oneOf(
          () => `LET ${expression(depth).replace(/.*/s, (value) => `${fresh()} = ${value}`)}`,
          () => `FILTER ${condition(depth)}`,
          () => `ORDER BY ${expression(depth)}`,
          () => `CALL db.labels() YIELD label AS ${fresh()}`,
          () => `LOAD CSV FROM 'file:///x' AS ${fresh()}`,
        ),
    );
  const writing = (depth: number): string =>
    oneOf(
      () => `CREATE ${maybe(0.1, () => `${fresh()} = `)}${some(simplePath)}`,
      () => `MERGE ${simplePath()}${maybe(0.3, () => ` ON CREATE SET ${old()}.k = ${expression(0)}`)}`,
      () => `SET ${old()}.k = ${expression(depth)}`,
      () => nested(() => `FOREACH (${fresh()} IN [null] | ${some(() => writing(0), ' ')})`),
    );

  function body(depth: number, clause: (depth: number) => string, end: () => string): string {
    return `${some(() => clause(depth), ' ')} ${end()}`;
  }
  function whole(depth: number): string {
    const single = (): string =>
      body(
        depth,
        () => (random() < 0.15 && scope.length ? writing(depth) : reading(depth)),
        () => (random() < 0.75 ? projection('RETURN', depth) : maybe(0.85, () => writing(depth))),
      );
    const branch = (): string =>
      nested(() => maybe(0.7, () => reading(0)) + ' RETURN ' + (random() < 0.15 ? '*' : `${expression(0)} AS e`));
    const composed = (): string =>
      oneOf(
        () => `${branch()} UNION ${branch()}`,
        () => `WHEN ${condition(0)} THEN ${branch()} ELSE ${branch()}`,
      );
    if (random() < 0.75) return single();
    return oneOf(composed, () => `${single()} NEXT ${oneOf(single, composed)}`);
  }

  return Array.from({ length: count }, () => nested(() => whole(pick([0, 1, 1, 2])), []));
}
