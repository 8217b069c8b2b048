// Every way in which the working tree means to differ from the release. The comparisons fail on any other difference, and
// on an entry here that no longer makes one.

/** Model calls whose text differs, by their names in `model-calls.ts`. */
export const MODEL_CALLS: readonly { calls: readonly string[]; reason: string }[] = [];

/** The released manual's pages, with a pattern for each printed output that differs. */
export const MANUAL: readonly { page: string; output: RegExp; reason: string }[] = [];

/** Queries whose text, or whose builder source, differs. */
export const QUERIES: readonly { query: string; reason: string }[] = [];
