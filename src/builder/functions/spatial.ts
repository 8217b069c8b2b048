import type { PointValue } from '../../values/graph.js';
import type { Expr } from '../expressions/expression.js';
import type { Subject } from '../expressions/types.js';
import { call } from './call.js';
import type { MapArgument, NullMember } from './types.js';

/**
 * A point from `x`, `y` and `z`, or from `longitude`, `latitude` and `height`.
 *
 * @example
 * ```ts
 * query().return({ result: point({ x: 3, y: 4 }) }); // { srid: 7203, x: 3, y: 4 }
 * ```
 */
export function point<A extends MapArgument>(coordinates: A): Expr<PointValue | NullMember<A>> {
  return call('point', coordinates);
}

/**
 * The distance between two points: in metres on the globe, and null if their coordinate systems differ.
 *
 * @example
 * ```ts
 * query().return({ result: pointDistance(point({ x: 0, y: 0 }), point({ x: 3, y: 4 })) }); // 5
 * ```
 */
export function pointDistance(from: Subject<PointValue> | null, to: Subject<PointValue> | null): Expr<number | null> {
  return call('point.distance', from, to);
}

/**
 * Whether a point lies in a box, or null if the coordinate systems differ.
 *
 * @example
 * ```ts
 * const [low, high] = [point({ x: 0, y: 0 }), point({ x: 9, y: 9 })];
 * query().return({ result: pointWithinBBox(point({ x: 1, y: 1 }), low, high) }); // true
 * ```
 */
export function pointWithinBBox(
  point: Subject<PointValue> | null,
  lowerLeft: Subject<PointValue> | null,
  upperRight: Subject<PointValue> | null,
): Expr<boolean | null> {
  return call('point.withinBBox', point, lowerLeft, upperRight);
}
