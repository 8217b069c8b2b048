/**
 * A node in a row. `L` is the union of its model's labels, for the compiler alone.
 *
 * @example
 * ```ts
 * const nameOf = (person: NodeValue<{ name: string }>) => person.properties.name;
 * ```
 */
export interface NodeValue<P = Record<string, unknown>, L extends string = never> {
  elementId: string;
  labels: string[];
  properties: P;
  /** Never set. A node with more labels fits where fewer are asked for. */
  readonly '~labels'?: (label: L) => void;
}

/**
 * A relationship in a row.
 *
 * @example
 * ```ts
 * const rolesOf = (acted: RelationshipValue<{ roles: string[] }>) => acted.properties.roles;
 * ```
 */
export interface RelationshipValue<P = Record<string, unknown>> {
  elementId: string;
  type: string;
  startNodeElementId: string;
  endNodeElementId: string;
  properties: P;
}

/**
 * A path in a row.
 *
 * @example
 * ```ts
 * const hopsOf = (path: PathValue) => path.relationships.length;
 * ```
 */
export interface PathValue {
  nodes: NodeValue[];
  relationships: RelationshipValue[];
}

/**
 * A point in a row, and the value of a `t.point()` property. For WGS 84 (`srid` 4326), `x` is the longitude.
 *
 * @example
 * ```ts
 * const malmo: PointValue = { srid: 4326, x: 13, y: 55.6 };
 * ```
 */
export interface PointValue {
  srid: number;
  x: number;
  y: number;
  z?: number;
}

/**
 * A VECTOR in a row.
 *
 * @example
 * ```ts
 * const dimensionOf = (embedding: VectorValue) => embedding.length;
 * ```
 */
export type VectorValue = Float32Array | Float64Array | Int8Array | Int16Array | Int32Array | BigInt64Array;
