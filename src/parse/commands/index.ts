import type { CommandNode, CreateConstraint, CreateIndex, Drop, IndexType } from '../../ast/commands.js';
import type { Parameter } from '../../ast/expressions.js';
import type { Token } from '../lexer.js';
import { acceptParameter, readMap } from '../operands.js';
import type { Reader } from '../reader.js';
import { readType } from '../types.js';
import { readCovered, readKeys, readOwnVariable, readPropertyList, type Covered } from './targets.js';

const INDEX_WORDS = ['RANGE', 'TEXT', 'POINT', 'LOOKUP', 'FULLTEXT', 'VECTOR', 'BTREE'] as const;

/** Any keyword can be a name, so only what follows tells `INDEX FOR (` from `INDEX FOR FOR (`. */
function atPattern(r: Reader): boolean {
  const next = r.peek().key;
  return (r.at('FOR') && next === '(') || (r.at('ON') && (next === '(' || next === ':'));
}

function readName(r: Reader, what: string): string | Parameter {
  const { token } = r;
  const name = acceptParameter(r) ?? r.name(what);
  if (typeof name !== 'string' && typeof (name.value ?? '') !== 'string') {
    r.fail(`Parameter \`${name.name}\` is a name, so its value must be a string.`, token, 'INVALID_VALUE');
  }
  return name;
}

function readHead(r: Reader): Pick<CreateIndex, 'name' | 'ifNotExists'> {
  const unnamed = atPattern(r) || (r.at('IF') && r.peek().key === 'NOT');
  const name = unnamed ? undefined : readName(r, 'a name, IF NOT EXISTS or FOR');
  return { name, ifNotExists: r.acceptAll('IF', 'NOT', 'EXISTS') };
}

function acceptOptions(r: Reader): CreateIndex['options'] {
  return r.accept('OPTIONS') ? (acceptParameter(r) ?? readMap(r)) : undefined;
}

function requireOne(r: Reader, properties: readonly string[], what: string, start: Token): void {
  if (properties.length > 1) r.fail(`${what} covers one property, and this has ${properties.length}.`, start);
}

function readOldIndexTarget(r: Reader): CreateIndex['target'] {
  r.legacy('CREATE INDEX ON :Label(key)', 'CREATE INDEX FOR (n:Label) ON (n.key)');
  r.expect('ON');
  r.expect(':');
  const labels = [r.name('a label')];
  r.expect('(');
  const properties = r.list(() => r.name('a property'));
  r.expect(')', "',' or ')'");
  return { kind: 'SchemaTarget', entity: 'node', variable: 'n', labels, properties };
}

function readLookup(r: Reader, covered: Covered): string[] {
  if (!r.accept('EACH') && covered.entity === 'node') r.expected('EACH');
  r.expect(covered.entity === 'node' ? 'LABELS' : 'TYPE');
  r.expect('(');
  readOwnVariable(r, covered);
  r.expect(')');
  return [];
}

function readBracketedKeys(r: Reader, covered: Covered): string[] {
  r.expect('[');
  return readKeys(r, covered, ']');
}

function readIndexTarget(r: Reader, type: IndexType): CreateIndex['target'] {
  if (type === 'range' && r.at('ON') && r.peek().key === ':') return readOldIndexTarget(r);
  r.expect('FOR');
  const covered = readCovered(
    r,
    type === 'lookup' ? 'none' : type === 'fulltext' || type === 'vector' ? 'several' : 'one',
  );
  r.expect('ON');
  if (type === 'lookup') return { ...covered, properties: readLookup(r, covered) };
  if (type === 'fulltext') {
    r.expect('EACH');
    return { ...covered, properties: readBracketedKeys(r, covered) };
  }
  const start = r.token;
  const properties = readPropertyList(r, covered);
  if (type !== 'range') requireOne(r, properties, `A ${type} index`, start);
  return { ...covered, properties };
}

function readCreateIndex(r: Reader): CreateIndex {
  if (r.at('BTREE')) r.legacy('BTREE indexes', 'RANGE INDEX, or TEXT INDEX or POINT INDEX');
  const word = r.acceptOneOf(INDEX_WORDS) ?? 'RANGE';
  const type = (word === 'BTREE' ? 'range' : word.toLowerCase()) as IndexType;
  r.expect('INDEX');
  const head = readHead(r);
  const target = readIndexTarget(r, type);
  const filterProperties = type === 'vector' && r.accept('WITH') ? readBracketedKeys(r, target) : undefined;
  if (word === 'BTREE' && r.at('OPTIONS')) {
    r.fail('The options of a BTREE index have no modern form. Remove them, or write a POINT INDEX for spatial ones.');
  }
  return { kind: 'CreateIndex', type, ...head, target, filterProperties, options: acceptOptions(r) };
}

function readRequirement(r: Reader, { entity }: Covered): Pick<CreateConstraint, 'type' | 'propertyType'> {
  if (r.accept('::') || r.acceptAll('IS', '::') || r.acceptAll('IS', 'TYPED')) {
    return { type: 'type', propertyType: readType(r) };
  }
  r.expect('IS');
  if (r.acceptAll('NOT', 'NULL')) return { type: 'exists' };
  const { token } = r;
  const stated = r.acceptOneOf(['NODE', 'RELATIONSHIP', 'REL']);
  if (stated && (stated === 'NODE') !== (entity === 'node'))
    r.fail(`${stated} does not fit a ${entity} pattern.`, token);
  const word = r.acceptOneOf(['UNIQUE', 'KEY']) ?? r.expected('UNIQUE, KEY, NOT NULL or :: and a type');
  return { type: word === 'KEY' ? 'key' : 'unique' };
}

function readCreateConstraint(r: Reader): CreateConstraint {
  const head = readHead(r);
  if (r.at('ON')) r.legacy('CONSTRAINT ON … ASSERT', 'CONSTRAINT FOR … REQUIRE');
  if (!r.accept('ON')) r.expect('FOR');
  const covered = readCovered(r, 'one');
  if (r.at('ASSERT')) r.legacy('ASSERT', 'REQUIRE');
  if (!r.accept('ASSERT')) r.expect('REQUIRE');
  const start = r.token;
  const exists = r.at('EXISTS') && r.peek().key !== '.';
  if (exists) {
    r.legacy('exists(n.key) in a constraint', 'n.key IS NOT NULL');
    r.next();
  }
  const properties = readPropertyList(r, covered);
  const requirement = exists ? ({ type: 'exists' } as const) : readRequirement(r, covered);
  if (requirement.type === 'exists' || requirement.type === 'type') requireOne(r, properties, 'This constraint', start);
  const target = { ...covered, properties };
  return { kind: 'CreateConstraint', ...requirement, ...head, target, options: acceptOptions(r) };
}

function readDrop(r: Reader): Drop {
  const what = r.expectOneOf(['INDEX', 'CONSTRAINT']);
  const kind = what === 'INDEX' ? 'DropIndex' : 'DropConstraint';
  if (r.at('ON') && atPattern(r) && r.options.dropsByDefinition) {
    r.legacy(`DROP ${what} ON`, `DROP ${what} and its name`);
    const definition: Drop['definition'] =
      what === 'INDEX'
        ? { kind: 'CreateIndex', type: 'range', ifNotExists: false, target: readOldIndexTarget(r) }
        : readCreateConstraint(r);
    return { kind, ifExists: false, definition };
  }
  if (r.at('ON') && atPattern(r)) {
    const cure = `Write DROP ${what} name; SHOW ${what === 'INDEX' ? 'INDEXES' : 'CONSTRAINTS'} gives the name`;
    r.fail(`Neo4j 5 removed DROP ${what} ON, and it has no faithful upgrade. ${cure}.`);
  }
  const name = readName(r, 'a name');
  return { kind, name, ifExists: r.acceptAll('IF', 'EXISTS') };
}

/** Reads from CREATE or DROP to the end of the command. */
export function readCommand(r: Reader): CommandNode {
  if (r.expectOneOf(['CREATE', 'DROP']) === 'DROP') return readDrop(r);
  return r.accept('CONSTRAINT') ? readCreateConstraint(r) : readCreateIndex(r);
}
