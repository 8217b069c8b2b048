const AGGREGATE = /^(?:avg|collect(?:_list)?|count|max|min|percentile_?(?:cont|disc)|stdevp?|stdev_(?:pop|samp)|sum)$/i;

/** Whether the name is a built-in aggregating function's. Function names ignore case. */
export function isAggregate(name: string): boolean {
  return AGGREGATE.test(name);
}
