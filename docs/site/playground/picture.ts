// Lays out the picture of a query's patterns.

export interface Picture {
  readonly nodes: string[];
  readonly links: { from: number; to: number; text: string; isDirected: boolean }[];
}

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Labelled extends Point {
  readonly text: string;
}

export interface Drawing {
  readonly height: number;
  readonly nodes: readonly Labelled[];
  readonly links: readonly (Labelled & { readonly path: string; readonly isDirected: boolean })[];
}

export const WIDTH = 520;
export const RADIUS = 14;
const MOST = 12;

/** A few nodes stand in a row, and more on an ellipse. */
function placeOf(at: number, count: number): Point {
  if (count <= 3) return { x: (WIDTH * (at + 0.5)) / count, y: 70 };
  const angle = Math.PI * (1 + (2 * at) / count);
  return { x: WIDTH / 2 + 190 * Math.cos(angle), y: 150 + 95 * Math.sin(angle) };
}

function toward(from: Point, to: Point, distance: number): string {
  const share = distance / Math.hypot(to.x - from.x, to.y - from.y);
  return `${from.x + (to.x - from.x) * share} ${from.y + (to.y - from.y) * share}`;
}

/** A line between two nodes, bent further for each one that is there already. */
function lineOf(from: Point, to: Point, bend: number): Point & { path: string } {
  if (from === to) {
    const { x, y } = from;
    return { x, y: y - 48, path: `M ${x - 8} ${y - 12} C ${x - 40} ${y - 55} ${x + 40} ${y - 55} ${x + 9} ${y - 14}` };
  }
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const middle = (share: number): Point => ({
    x: (from.x + to.x) / 2 + (share * bend * (to.y - from.y)) / length,
    y: (from.y + to.y) / 2 - (share * bend * (to.x - from.x)) / length,
  });
  const control = middle(2);
  const path = `M ${toward(from, control, RADIUS)} Q ${control.x} ${control.y} ${toward(to, control, RADIUS + 2)}`;
  return { x: middle(1).x, y: middle(1).y - 6, path };
}

/** The JSON comes from a stranger's code, so anything that does not fit gives no picture. */
export function draw(json: string | undefined): Drawing | undefined {
  try {
    const picture: Picture = JSON.parse(json ?? '');
    const shown = picture.nodes.slice(0, MOST);
    const nodes = shown.map((text, at) => ({ ...placeOf(at, shown.length), text: String(text) }));
    const drawn = picture.links.slice(0, 3 * MOST).filter(({ from, to }) => nodes[from] && nodes[to]);
    const links = drawn.map(({ from, to, text, isDirected }, at) => {
      const parallel = drawn
        .slice(0, at)
        .filter((other) => other.from + other.to === from + to && [from, to].includes(other.from));
      const passesNode = nodes.length === 3 && Math.abs(from - to) === 2;
      const line = lineOf(nodes[from]!, nodes[to]!, 24 * parallel.length + (passesNode ? 45 : 0));
      return { ...line, text: String(text), isDirected: isDirected === true };
    });
    return nodes.length > 0 ? { nodes, links, height: nodes.length <= 3 ? 130 : 290 } : undefined;
  } catch {
    return undefined;
  }
}
