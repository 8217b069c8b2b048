import { binary, invoke, joined, not, parameter } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';

/** The conditions under which a key sorts after, before and with a value. One that nothing can meet is absent. */
export interface Comparison {
  readonly greater: Expression | undefined;
  readonly less: Expression | undefined;
  readonly same: Expression;
}

export function plainComparison(key: Expression, value: Expression): Comparison & Record<keyof Comparison, Expression> {
  return { greater: binary(key, '>', value), less: binary(key, '<', value), same: binary(key, '=', value) };
}

/** NaN sorts after every number, though no comparison with it holds. -0.0 sorts before 0.0, though the two are equal. */
function floatComparison(key: Expression, value: Expression, float: number): Comparison {
  const isNaN = binary(key, '<>', key);
  if (Number.isNaN(float)) return { greater: undefined, less: binary(key, '=', key), same: isNaN };
  const { greater, less, same } = plainComparison(key, value);
  return {
    greater: binary(greater, 'OR', isNaN),
    less,
    same: float === 0 ? joined('AND', [same, not(greater), not(less)])! : same,
  };
}

const HIGH = ['\uE000', '\uFFFF'] as const;
const ASTRAL = ['\u{10000}', '\u{10FFFF}'] as const;

/**
 * ORDER BY and an index go by code points, but Neo4j's `<` goes by UTF-16 units. They disagree only where two strings
 * first differ in a character of HIGH and one of ASTRAL, so those cases are tested by themselves.
 */
function stringComparison(key: Expression, value: Expression, text: string): Comparison {
  const points = Array.from(text, (character) => character.codePointAt(0)!);
  const differs = (own: typeof HIGH | typeof ASTRAL, other: typeof HIGH | typeof ASTRAL): Expression[] => {
    const [low, high] = own.map((bound) => bound.codePointAt(0)!) as [number, number];
    const places = points.flatMap((point, place) => (point >= low && point <= high ? BigInt(place) : []));
    if (!places.length) return [];
    const place = { kind: 'Local' } as const;
    const character = invoke('substring', key, place, parameter(1n));
    const where = joined('AND', [
      binary(invoke('left', key, place), '=', invoke('left', value, place)),
      binary(character, '>=', parameter(other[0])),
      binary(character, '<=', parameter(other[1])),
    ])!;
    return [{ kind: 'ListPredicate', quantifier: 'any', variable: place, list: parameter(places), where }];
  };
  const [above, below] = [differs(HIGH, ASTRAL), differs(ASTRAL, HIGH)];
  const corrected = (plain: Expression, add: Expression[], remove: Expression[]): Expression =>
    joined('AND', [joined('OR', [plain, ...add])!, ...remove.map(not)])!;
  const { greater, less, same } = plainComparison(key, value);
  return { greater: corrected(greater, above, below), less: corrected(less, below, above), same };
}

/** Agrees with ORDER BY for every value, which `<` and `=` alone do not. `stored` is what `value` holds. */
export function exactComparison(key: Expression, value: Expression, stored: unknown): Comparison {
  if (typeof stored === 'number') return floatComparison(key, value, stored);
  return typeof stored === 'string' ? stringComparison(key, value, stored) : plainComparison(key, value);
}
