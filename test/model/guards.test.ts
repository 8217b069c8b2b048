import { and, assign, cypher, defineNode, defineRelationship, literal, rand, t, variable } from 'cypherloom';
import type { Query } from 'cypherloom';
import { describe, expect, it } from 'vitest';
import { refusal } from './refusal.js';

const Seat = defineNode('Seat', {
  id: t.integer().key(),
  code: t.string().optional().unique(),
  n: t.integer().optional(),
});
const Note = defineNode('Note', { text: t.string().optional(), state: t.enum(['a', 'b']).asLabel().optional() });
const Hooked = defineNode(
  'Hooked',
  { id: t.integer().key() },
  { hooks: { afterWrite: (query, self) => query.set(assign(self.prop('seen'), literal(true))) } },
);
const Next = defineRelationship('NEXT', { from: Seat, to: Seat }, { n: t.integer().optional() });
const pair = { from: { id: 1 }, to: { id: 2 } };

/** The text up to RETURN. */
const textOf = (call: Query<unknown, unknown>) =>
  call.toCypher({ singleLine: true, inline: true }).text.replace(/ RETURN .*/, '');

describe('locking', () => {
  it.each<[string, Query<unknown, unknown>, string]>([
    ['fixed values by key', Seat.update({ id: 1 }, { n: 2 }), 'MATCH (_n:Seat) WHERE _n.id = 1 SET _n.n = 2'],
    [
      'fixed values by a unique field',
      Seat.update({ code: 'a' }, { n: 2 }),
      "MATCH (_n:Seat) WHERE _n.code = 'a' SET _n.n = 2",
    ],
    [
      'a computed value beside a fixed one',
      Seat.update({ id: 1 }, (seat) => ({ code: 'a', n: seat.n.plus(1) })),
      "MATCH (_n:Seat) WHERE _n.id = 1 SET _n += {} WITH * WHERE _n:Seat AND _n.id = 1 SET _n.code = 'a', _n.n = _n.n + 1",
    ],
    [
      'a hook with no write before it',
      Hooked.update({ id: 1 }, {}),
      'MATCH (_n:Hooked) WHERE _n.id = 1 SET _n += {} WITH * WHERE _n:Hooked AND _n.id = 1 SET _n.seen = true',
    ],
    [
      'a condition by chance, which is tested once',
      Seat.updateMany(
        {
          where: (seat) =>
            seat.n
              .gt(0)
              .and(rand().lt(0.5))
              .and(cypher<boolean>`rand() < 1`),
        },
        { n: 0 },
      ),
      'MATCH (_n:Seat) WHERE _n.n > 0 SET _n += {} WITH * WHERE _n:Seat AND _n.n > 0 AND rand() < 0.5 AND (rand() < 1) SET _n.n = 0',
    ],
    ['an upsert by key', Seat.upsert({ id: 1, n: 2 }), 'MERGE (_n:Seat {id: 1}) SET _n.n = 2'],
    [
      'an upsert with only a hook',
      Hooked.upsert({ id: 1 }),
      'MERGE (_n:Hooked {id: 1}) SET _n += {} SET _n.seen = true',
    ],
    [
      'an upsert by another field',
      Seat.upsert({ id: 1, n: 2, code: 'a' }, { by: 'n' }),
      "CALL () { MATCH (_n:Seat {n: 2}) SET _n += {} } MERGE (_n:Seat {n: 2}) ON CREATE SET _n.id = 1 SET _n.code = 'a'",
    ],
    [
      "a condition on one of a relationship's ends",
      Next.updateMany({ where: (_, from) => from.n.gt(0) }, { n: 1 }),
      'MATCH (_from:Seat)-[_r:NEXT]->(_to:Seat) WHERE _from.n > 0 SET _from += {}, _r += {} WITH * WHERE type(_r) IS NOT NULL AND _from.n > 0 SET _r.n = 1',
    ],
    [
      'an upsert of a relationship',
      Next.upsert(pair, { n: 1 }),
      'MATCH (_from:Seat {id: 1}) MATCH (_to:Seat {id: 2}) MERGE (_from)-[_r:NEXT]->(_to) SET _r.n = 1',
    ],
  ])('prints %s', (_, call, text) => expect(textOf(call)).toBe(text));
});

describe('filters', () => {
  it.each<[object, string]>([
    [{ text: null }, '_n.text IS NULL'],
    [{ state: null }, 'NOT (_n:A OR _n:B)'],
    [{ state: ['a', 'a', 'b'] }, '_n:A OR _n:B'],
    [{ state: [] }, 'false'],
  ])('prints %j', (where, text) => expect(textOf(Note.count({ where }))).toBe(`MATCH (_n:Note) WHERE ${text}`));

  it.each<[string, () => unknown]>([
    ['EMPTY_FILTER', () => Seat.deleteMany({ where: () => and().and(and()) })],
    ['EMPTY_FILTER', () => Seat.deleteMany({ where: () => true as never })],
    ['EMPTY_FILTER', () => Seat.delete(null as never)],
    ['INVALID_ARGUMENT', () => Seat.deleteMany({ where: true as never })],
    ['INVALID_ARGUMENT', () => Seat.delete(7 as never)],
    ['VALIDATION_FAILED', () => Seat.delete({ n: 1 } as never)],
    ['VALIDATION_FAILED', () => Note.delete({ text: null } as never)],
    ['VALIDATION_FAILED', () => Next.deleteMany({ from: undefined, to: { id: 1 } } as never)],
  ])('refuses with %s (%#)', (code, call) => expect(refusal(call).code).toBe(code));

  it('keeps a filter in which only one condition is always true', () => {
    expect(textOf(Seat.count({ where: () => and().and(variable('_n').isNotNull()) }))).toContain('_n IS NOT NULL');
  });
});
