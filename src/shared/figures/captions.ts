import type { Point } from './clip';
import { roughWidth } from './ticks';

/** Lengths are in em. */
export interface Captioned {
  at: Point;
  radius: number;
  text?: string;
}

/** A centre and two half-widths. */
type Box = [number, number, number, number];

/** The size of captions, relative to other text. */
export const CAPTION_SIZE = 0.8;

const DIRECTIONS = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [0.8, 0.8],
  [-0.8, 0.8],
  [0.8, -0.8],
  [-0.8, -0.8],
];

function overlap(one: Box, other: Box): number {
  const along = (axis: number): number =>
    Math.max(0, one[axis + 2] + other[axis + 2] - Math.abs(one[axis] - other[axis]));
  return along(0) * along(1);
}

/** The centre of each point's caption: beside it, inside the panel, and where it covers least. */
export function placeCaptions(points: Captioned[], width: number, height: number): (Point | undefined)[] {
  const discs = points.map(({ at, radius }): Box => [...at, radius, radius]);
  const placed: (Box | undefined)[] = points.map(() => undefined);
  // Later passes let early captions make way for those placed after them.
  for (let pass = 0; pass < 3; pass++) {
    points.forEach(({ at: [x, y], radius, text }, index) => {
      if (!text) return;
      const [halfWidth, halfHeight] = [(roughWidth({ text }) * CAPTION_SIZE * 0.9) / 2, 0.5 * CAPTION_SIZE];
      const others = [...discs, ...placed.filter((box, other): box is Box => !!box && other !== index)];
      let least = Infinity;
      for (const [right, up] of DIRECTIONS) {
        const box: Box = [
          Math.min(width - halfWidth - 0.1, Math.max(halfWidth + 0.1, x + right * (radius + halfWidth + 0.15))),
          Math.min(height - halfHeight, Math.max(halfHeight, y + up * (radius + halfHeight + 0.05))),
          halfWidth,
          halfHeight,
        ];
        const covered = others.reduce((sum, other) => sum + overlap(box, other), 0);
        if (covered < least) [least, placed[index]] = [covered, box];
      }
    });
  }
  return placed.map((box) => box && [box[0], box[1]]);
}
