import type { SchemaTarget } from '../../ast/commands.js';
import { acceptDash, acceptLeft, acceptRight } from '../patterns.js';
import type { Reader } from '../reader.js';

export type Covered = Omit<SchemaTarget, 'properties'>;

/** How many labels or types the pattern has. */
type Labels = 'none' | 'one' | 'several';

function readFiller(r: Reader, entity: Covered['entity'], count: Labels): Covered {
  const variable = r.name('a variable');
  const labels: string[] = [];
  if (count !== 'none') {
    r.expect(':');
    do labels.push(r.name(entity === 'node' ? 'a label' : 'a relationship type'));
    while (count === 'several' && r.accept('|'));
  }
  return { kind: 'SchemaTarget', entity, variable, labels };
}

/** `(n:L)` or `()-[r:T]-()`. The server takes arrowheads here, and gives them no meaning. */
export function readCovered(r: Reader, labels: Labels): Covered {
  r.expect('(');
  if (!r.accept(')')) {
    const covered = readFiller(r, 'node', labels);
    r.expect(')');
    return covered;
  }
  acceptLeft(r);
  if (!acceptDash(r)) r.expected("'-'");
  r.expect('[');
  const covered = readFiller(r, 'relationship', labels);
  r.expect(']');
  if (!acceptDash(r)) r.expected("'-'");
  acceptRight(r);
  r.expect('(');
  r.expect(')');
  return covered;
}

export function readOwnVariable(r: Reader, { variable }: Covered): void {
  const { token } = r;
  if (r.name('a variable') !== variable) {
    r.fail(
      `Variable \`${token.value}\` is not defined. The pattern names \`${variable}\`.`,
      token,
      'UNDEFINED_VARIABLE',
    );
  }
}

/** `n.a, n.b`, up to and with `close`. Without a bracket to close, there is one property. */
export function readKeys(r: Reader, covered: Covered, close: ')' | ']' | undefined): string[] {
  const keys = new Set<string>();
  do {
    readOwnVariable(r, covered);
    r.expect('.');
    const { token } = r;
    const key = r.name('a property');
    if (keys.has(key)) r.fail(`The property \`${key}\` is named twice.`, token);
    keys.add(key);
  } while (close && r.accept(','));
  if (close) r.expect(close, `',' or '${close}'`);
  return [...keys];
}

/** `n.a` or `(n.a, n.b)` */
export function readPropertyList(r: Reader, covered: Covered): string[] {
  return readKeys(r, covered, r.accept('(') ? ')' : undefined);
}
