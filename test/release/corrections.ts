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
