import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkFigureSpec } from '../../src/shared/figures/check';
import { clipLines, clipPolygon } from '../../src/shared/figures/clip';
import { withoutHues } from '../../src/shared/figures/greyscale';
import { isSafeTex, typeset } from '../../src/shared/figures/label';
import { layersOf } from '../../src/shared/figures/layers';
import { LIGHT } from '../../src/shared/figures/palette';
import { rulePanel } from '../../src/shared/figures/rule-panel';
import { fileStem } from '../../src/shared/figures/style';
import { thinCurve, thinPoints } from '../../src/shared/figures/thin';
import { ticksOf } from '../../src/shared/figures/ticks';
import { isInside, viewOf } from '../../src/shared/figures/view';

const SEEDED = { seed: 5, numRuns: 200 };
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe('ticks', () => {
  const written = (axis, range, length = 20) =>
    ticksOf(axis, range, length, 'y').major.map(({ text, power }) => (power === undefined ? text : `${text}^${power}`));

  it.each([
    [
      { log: true },
      [-400, 100],
      [
        '10^-400',
        '10^-350',
        '10^-300',
        '10^-250',
        '10^-200',
        '10^-150',
        '10^-100',
        '10^-50',
        '10^0',
        '10^50',
        '10^100',
      ],
    ],
    [{ log: true }, [0, 2], ['1', '2', '5', '10', '20', '50', '100']],
    [{ log: true }, [-400, -399.3], ['10^-400', '2×10^-400', '3×10^-400', '4×10^-400', '5×10^-400']],
    [{}, [-0.1, 0.55], ['−0.1', '0.0', '0.1', '0.2', '0.3', '0.4', '0.5']],
    [{ integer: true }, [0.8, 3.2], ['1', '2', '3']],
  ])('of %j over %j', (axis, range, labels) => expect(written(axis, range)).toEqual(labels));

  it('say the value that they stand at, on any logarithmic axis', () => {
    fc.assert(
      fc.property(between(-1000, 300), between(-6, 3), (low, logSpan) => {
        const { major } = ticksOf({ log: true }, [low, low + 10 ** logSpan], 25, 'y');
        expect(major.length).toBeGreaterThanOrEqual(2);
        for (const { at, text, power } of major) {
          const mantissa = power === undefined ? Number(text) : text === '10' ? 1 : parseFloat(text);
          expect(Math.log10(mantissa) + (power ?? 0)).toBeCloseTo(at, 9);
        }
      }),
      SEEDED,
    );
  });
});

describe('thinning', () => {
  it('keeps the ends of a curve and both extremes of every stretch', () => {
    fc.assert(
      fc.property(fc.array(between(-1, 1), { minLength: 101, maxLength: 101 }), (y) => {
        const kept = thinCurve([...y.keys()], y, [0, 100], 4);
        expect(kept.length).toBeLessThanOrEqual(10);
        expect([kept[0], kept.at(-1)]).toEqual([0, 100]);
        for (const start of [0, 25, 50, 75]) {
          const heights = kept.filter((index) => index >= start && index < start + 25).map((index) => y[index] + 0);
          const all = y.slice(start, start + 25).map((height) => height + 0);
          expect([Math.min(...heights), Math.max(...heights)]).toEqual([Math.min(...all), Math.max(...all)]);
        }
      }),
      SEEDED,
    );
  });

  it('keeps an outlier among crowded points', () => {
    const x = Array.from({ length: 1000 }, (_, index) => index / 1000);
    const kept = thinPoints(
      x,
      x.map((_, index) => Number(index === 617)),
      {},
      10,
    );
    expect(kept).toContain(617);
    expect(kept.length).toBeLessThan(14);
  });
});

describe('clipping', () => {
  const box = { x: [0, 1], y: [0, 1] };

  it('cuts a line where it leaves and returns, however far it goes', () => {
    // prettier-ignore
    expect(clipLines([[[0, 0.5], [0.5, 1.5], [1, 0.5]]], box)).toEqual([[[0, 0.5], [0.25, 1]], [[0.75, 1], [1, 0.5]]]);
    // prettier-ignore
    expect(clipLines([[[0.5, 1e200], [0.25, 0.5]]], box)).toEqual([[[0.25, 1], [0.25, 0.5]]]);
  });

  it('leaves a polygon the area that lies inside', () => {
    // prettier-ignore
    const clipped = clipPolygon([[-1, -1], [2.5, -1], [-1, 2.5]], box);
    const area =
      clipped.reduce((sum, [x, y], at) => sum + clipped.at(at - 1)[0] * y - x * clipped.at(at - 1)[1], 0) / 2;
    expect(area).toBeCloseTo(7 / 8, 12);
  });
});

describe('a rule', () => {
  // prettier-ignore
  const panel = rulePanel({ points: [[1, 0], [1.25, 0.25], [1.25, -0.25]], weights: [0.913, -0.279, -0.279], digits: 10 }, { weightLabels: true });

  it('shows sign by shape as well as colour, and magnitude by size', () => {
    const [positive, negative] = panel.marks;
    expect(negative).toMatchObject({ x: [1.25, 1.25], texts: ['−0.28', '−0.28'] });
    expect(negative.shape).not.toBe(positive.shape);
    expect(negative.size[0]).toBeLessThan(positive.size[0]);
  });

  it('has equal aspect, with its points and captions inside, at any size', () => {
    fc.assert(
      fc.property(between(8, 100), between(8, 100), (width, height) => {
        const view = viewOf(panel, width, height);
        const scaleOf = ({ range, length }) => (range[1] - range[0]) / length;
        expect(scaleOf(view.x) / scaleOf(view.y)).toBeCloseTo(1, 9);
        const places = layersOf(panel, view, LIGHT).flatMap((layer) => layer.points ?? layer.texts.map(({ at }) => at));
        expect(places.filter((place) => isInside(view, ...place))).toHaveLength(6);
      }),
      SEEDED,
    );
  });
});

it('tells any number of curves apart without hue', () => {
  for (const dashes of [['solid'], ['solid', 'dashed']]) {
    const marks = [0, 1, 2, 3, 4].flatMap((colour) =>
      dashes.map((dash) => ({ type: 'line', colour, dash, x: [], y: [] })),
    );
    const grey = withoutHues({ name: '', panels: [{ x: {}, y: {}, marks }] }).panels[0].marks;
    expect(new Set(grey.map(({ dash, shape }) => `${dash} ${shape}`)).size).toBe(marks.length);
  }
});

describe('labels', () => {
  it('hold mathematics only between dollar signs', () => {
    expect(typeset('at $\\ell = 1$')).toEqual(['at ', { tex: '\\ell = 1' }]);
    expect(typeset('=1+1 <b>50% & $x_1 \\oops{')).toBe('=1+1 <b>50% & $x_1 \\oops{');
  });

  it.each(['\\input{notes}', '\\def\\a{}', 'a}{', 'a % b', 'a & b', '^^5cinput', 'a\\', 'é'])(
    'refuse the TeX %s',
    (tex) => {
      expect(isSafeTex(tex)).toBe(false);
    },
  );

  it('make file names that are only names', () => {
    expect(['../Figure 3: é', '***', 'NUL'].map((name) => fileStem(name))).toEqual([
      'figure-3-é',
      'figure',
      'nul-figure',
    ]);
  });
});

it.each([
  [{ type: 'curves', x: 'n', y: 'variance', color: 'run' }, /panels\.0\.color: .*did you mean "colour"/],
  [{ type: 'curves', x: 'n' }, /panels\.0\.y: is required/],
  [{ type: 'curves', x: 'n', y: [] }, /panels\.0\.y: must be a list of 1 to 12/],
  [{ type: 'pie' }, /panels\.0\.type: must be one of "curves"/],
  [{ type: 'curves', x: 'n', y: 'n', levels: ['half'] }, /levels\.0: must be a number/],
  [{ type: 'curves', x: 'n', y: 'n', yScale: 'log', yRange: [0, 1] }, /yRange: must be positive/],
  [{ type: 'curves', x: 'n', y: 'n', xRange: ['1e-400', '1e-500'] }, /xRange: must be ascending/],
])('refuses the panel %j', (panel, message) => {
  expect(() => checkFigureSpec({ name: 'A', panels: [panel] }, 'figures.0')).toThrow(message);
});
