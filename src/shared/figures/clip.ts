import type { Zoom } from './view';

export type Point = [number, number];

/** One side of the box: points with `sign * (point[along] - at) >= 0` are kept. */
interface Side {
  along: 0 | 1;
  at: number;
  sign: 1 | -1;
}

const sidesOf = ({ x, y }: Zoom): Side[] => [
  { along: 0, at: x[0], sign: 1 },
  { along: 0, at: x[1], sign: -1 },
  { along: 1, at: y[0], sign: 1 },
  { along: 1, at: y[1], sign: -1 },
];

const isKept = (point: Point, { along, at, sign }: Side): boolean => sign * (point[along] - at) >= 0;

function crossing(from: Point, to: Point, side: Side): Point {
  // Measured from the kept end, since the other may be far enough away to swallow every digit.
  const [near, far] = isKept(from, side) ? [from, to] : [to, from];
  const { along, at } = side;
  const other =
    near[1 - along] + ((at - near[along]) / (far[along] - near[along])) * (far[1 - along] - near[1 - along]);
  return along === 0 ? [at, other] : [other, at];
}

/** The stretches of a line on the kept side, each with the points at which it crosses. */
function cut(line: Point[], side: Side): Point[][] {
  const pieces: Point[][] = [];
  line.forEach((point, index) => {
    const [inside, wasInside] = [isKept(point, side), index > 0 && isKept(line[index - 1], side)];
    if (inside && !wasInside) pieces.push([]);
    if (index > 0 && inside !== wasInside) pieces.at(-1)!.push(crossing(line[index - 1], point, side));
    if (inside) pieces.at(-1)!.push(point);
  });
  return pieces;
}

/** Drawings are clipped here, once, because TeX and PDF viewers fail on coordinates far outside the page. */
export function clipLines(lines: Point[][], box: Zoom): Point[][] {
  return sidesOf(box)
    .reduce((pieces, side) => pieces.flatMap((piece) => cut(piece, side)), lines)
    .filter((piece) => piece.length > 1);
}

/** Sutherland and Hodgman's method. */
export function clipPolygon(polygon: Point[], box: Zoom): Point[] {
  return sidesOf(box).reduce(
    (rest, side) => (rest.every((point) => isKept(point, side)) ? rest : cut([...rest, rest[0]], side).flat()),
    polygon,
  );
}
