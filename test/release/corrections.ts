// Every way in which the working tree means to differ from the release. The comparisons fail on any other difference, and
// on an entry here that no longer makes one.

/** Model calls whose text differs, by their names in `model-calls.ts`. */
export const MODEL_CALLS: readonly { calls: readonly string[]; reason: string }[] = [
  {
    calls: ['update on a condition', 'updateMany', 'relationship updateMany', 'upsert by another field'],
    reason: 'The condition was tested before the lock was held, so two clients could both pass it.',
  },
  {
    calls: ['update from the old value'],
    reason: 'The old value was read before the lock was held, so an update could be lost.',
  },
  {
    calls: [
      'delete',
      'deleteMany',
      'deleteAll',
      'relationship delete',
      'relationship deleteMany',
      'relationship deleteAll',
    ],
    reason: 'Several clients could each be given the entity that one of them deleted.',
  },
];

/** The released manual's pages, with a pattern for each printed output that differs. */
export const MANUAL: readonly { page: string; output: RegExp; reason: string }[] = [];

/** Queries whose text, or whose builder source, differs. */
export const QUERIES: readonly { query: string; reason: string }[] = ['true', 'false'].map((word) => ({
  query: `RETURN NOT {${word}: ${word}}`,
  reason: `toSource wrote { ${word} }, which is no JavaScript.`,
}));

/** What the `memgraph` dialect prints, or refuses, in place of text that Memgraph would have refused or misread. */
export const MEMGRAPH: readonly { shows: RegExp; reason: string }[] = [
  { shows: /toInteger\(.*\) [<>]=? toInteger\(/, reason: 'Booleans have no order there.' },
  { shows: /type\(\w+\) = '/, reason: 'A relationship takes no label test.' },
  {
    shows: /(?:count|sum|avg|min|max|collect)\(.*ORDER BY/is,
    reason: 'After an aggregate, a sort key sees only the columns.',
  },
  { shows: /\bx\d = \w/, reason: 'A bound relationship cannot stand in a pattern.' },
  { shows: /\}\s+WITH /, reason: 'A read after a subquery that writes needs a WITH.' },
  { shows: /reduce\(x\d = \[\]/, reason: 'reverse() takes only strings.' },
  { shows: /text_search.*LIMIT/s, reason: 'From 3.11, a text search takes no integer limit.' },
  {
    shows: /UNSUPPORTED_FEATURE/,
    reason: 'Bytes, datetime() from an epoch, and string functions that would count bytes.',
  },
];
