import { VECTOR_METRICS, VECTOR_TYPES, type VectorMetric, type VectorType } from '../../ast/operators.js';
import type { VectorArrays } from '../../values/composite-storage.js';
import type { Expr } from '../expressions/expression.js';
import type { NullOf } from '../expressions/types.js';
import { call, callWith, type Argument } from './call.js';
import type { NumberArgument, VectorArgument } from './types.js';

type Coordinates = VectorArgument | Argument<number[]>;

const NORM_METRICS = ['EUCLIDEAN', 'MANHATTAN'] as const;

/**
 * A VECTOR from a list of numbers, or from its text.
 *
 * @since Cypher 25, Neo4j 2025.10
 * @example
 * ```ts
 * query().return({ result: vector([1, 2], 2, 'FLOAT32') }); // a Float32Array
 * ```
 */
export function vector<A extends Argument<number[] | string>, B extends NumberArgument, Type extends VectorType>(
  coordinates: A,
  dimension: B,
  type: Type,
): Expr<VectorArrays[Type] | NullOf<A | B>> {
  return callWith('vector', type, VECTOR_TYPES, coordinates, dimension);
}

/**
 * The number of a vector's coordinates.
 *
 * @since Cypher 25, Neo4j 2025.10
 * @example
 * ```ts
 * query().return({ result: vectorDimensionCount(vector([1, 2], 2, 'FLOAT32')) }); // 2
 * ```
 */
export function vectorDimensionCount<A extends VectorArgument>(vector: A): Expr<number | NullOf<A>> {
  return call('vector_dimension_count', vector);
}

/**
 * The distance between two vectors by the given metric. The cosine distance from a zero vector is null.
 *
 * @since Cypher 25, Neo4j 2025.10
 * @example
 * ```ts
 * const [a, b] = [vector([0, 0], 2, 'FLOAT32'), vector([3, 4], 2, 'FLOAT32')];
 * query().return({ result: vectorDistance(a, b, 'EUCLIDEAN') }); // 5
 * ```
 */
export function vectorDistance(a: VectorArgument, b: VectorArgument, metric: VectorMetric): Expr<number | null> {
  return callWith('vector_distance', metric, VECTOR_METRICS, a, b);
}

/**
 * A vector's distance from the origin.
 *
 * @since Cypher 25, Neo4j 2025.10
 * @example
 * ```ts
 * query().return({ result: vectorNorm(vector([3, 4], 2, 'FLOAT32'), 'MANHATTAN') }); // 7
 * ```
 */
export function vectorNorm<A extends VectorArgument>(
  vector: A,
  metric: (typeof NORM_METRICS)[number],
): Expr<number | NullOf<A>> {
  return callWith('vector_norm', metric, NORM_METRICS, vector);
}

/**
 * How alike two vectors or lists are by their angle, from 0 to 1.
 *
 * @example
 * ```ts
 * query().return({ result: vectorSimilarityCosine([1, 0], [0, 1]) }); // 0.5
 * ```
 */
export function vectorSimilarityCosine<A extends Coordinates, B extends Coordinates>(
  a: A,
  b: B,
): Expr<number | NullOf<A | B>> {
  return call('vector.similarity.cosine', a, b);
}

/**
 * How alike two vectors or lists are by their distance, from 0 to 1.
 *
 * @example
 * ```ts
 * query().return({ result: vectorSimilarityEuclidean([1, 0], [1, 0]) }); // 1
 * ```
 */
export function vectorSimilarityEuclidean<A extends Coordinates, B extends Coordinates>(
  a: A,
  b: B,
): Expr<number | NullOf<A | B>> {
  return call('vector.similarity.euclidean', a, b);
}
