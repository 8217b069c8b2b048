import type { PointValue } from './graph.js';
import { toSafeInteger } from './scalar-storage.js';
import { hasMarker, refuse, type Storage } from './storage.js';

/** What the drivers pack as a POINT. */
class Point {
  constructor(
    readonly srid: number,
    readonly x: number,
    readonly y: number,
    readonly z: number | undefined,
  ) {
    Object.freeze(this);
  }

  get __isPoint__(): true {
    return true;
  }

  toString(): string {
    return `Point{srid=${this.srid}, x=${this.x}, y=${this.y}${this.z === undefined ? '' : `, z=${this.z}`}}`;
  }
}

function read(stored: unknown): PointValue {
  if (!hasMarker<PointValue>(stored, 'Point')) refuse('must be a point');
  const { x, y, z } = stored;
  const srid = toSafeInteger(stored.srid);
  return z === undefined || z === null ? { srid, x, y } : { srid, x, y, z };
}

function write(value: unknown): Point {
  const { srid, x, y, z } = hasMarker(value, 'Point') ? read(value) : (value as PointValue);
  const flat = srid === 4326 || srid === 7203;
  if (!flat && srid !== 4979 && srid !== 9157) {
    refuse('must be a point, { srid, x, y, z? }, with srid 4326 or 4979 (WGS 84), or 7203 or 9157 (Cartesian)');
  }
  if (flat !== (z === undefined)) refuse(flat ? 'must have no z under a 2D srid' : 'must have a z under a 3D srid');
  if (![x, y, flat ? 0 : z].every(Number.isFinite)) refuse('must have finite numbers as coordinates');
  // The server would wrap a longitude round without a word.
  if ((srid === 4326 || srid === 4979) && (Math.abs(x) > 180 || Math.abs(y) > 90)) {
    refuse('must have a longitude (x) from -180 to 180 and a latitude (y) from -90 to 90');
  }
  return new Point(srid, x, y, z);
}

export const POINT: Storage = { cypherType: 'POINT', write, read };
