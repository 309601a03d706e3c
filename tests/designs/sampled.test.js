import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mpfrAt } from '../../src/core/arithmetic';
import { describeDesign } from '../../src/core/designs';
import { randomStream } from '../../src/core/random';
import { contextOf, cube, generate, log10Error, normal, pointsOf } from './support.js';

const cellsOf = (coordinates, cells) => new Set(Array.from(coordinates, (x) => Math.floor(x * cells)));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe('random streams', () => {
  test('have the moments of their distributions, and differ by key', () => {
    const [first, second] = [randomStream('test', 1), randomStream('test', 2)];
    const normals = Array.from({ length: 40_000 }, () => first.normal());
    const products = Array.from({ length: 40_000 }, () => first.uniform() * second.uniform());
    expect(Math.abs(mean(normals))).toBeLessThan(0.02);
    expect(Math.abs(mean(normals.map((x) => x ** 2)) - 1)).toBeLessThan(0.03);
    expect(Math.abs(mean(normals.map((x) => x ** 4)) - 3)).toBeLessThan(0.2);
    expect(Math.abs(mean(products) - 0.25)).toBeLessThan(0.005);
    expect(randomStream(1, 23).word()).not.toBe(randomStream(12, 3).word());
  });
});

// Saved experiments depend on these numbers: a change here breaks every project made before it.
describe('the seeded points of every release', () => {
  test.each([
    [{ type: 'random' }, [0.3064069536870405, 0.1382356497525209, 0.16402788808189694, 0.2362696321991461]],
    [
      { type: 'random', nested: false },
      [0.47051657486656684, 0.051303139735357495, 0.6836469296914348, 0.2617351269090381],
    ],
    [{ type: 'sobol' }, [0.23384489363525063, 0.6845063808141276, 0.898340841406025, 0.46632600168231875]],
    [
      { type: 'halton', scramble: true },
      [0.07012895226944238, 0.5892428965718166, 0.5701289522694424, 0.2559095632384833],
    ],
    [{ type: 'latin-hypercube' }, [0.4768407137415683, 0.5790114311397192, 0.9907694881950533, 0.27213092325434124]],
    [
      { type: 'lattice', shift: 'random' },
      [0.08850262412057075, 0.5698788997321228, 0.5885026241205707, 0.0698788997321228],
    ],
  ])('%j', async (design, expected) => {
    expect((await pointsOf({ ...design, n: 2 }, cube(2))).flat()).toEqual(expected);
  });

  test('a Gaussian draw, and lattice generators', async () => {
    expect(await pointsOf({ type: 'random', n: 1 }, normal(2), { seed: 7, repeat: 3 })).toEqual([
      [-0.46733971668778435, 0.2830981878322007],
    ]);
    expect((await generate({ type: 'lattice', n: 1024 }, cube(4))).structure.generator).toEqual([1, 283, 157, 385]);
    expect((await generate({ type: 'lattice', n: 2 ** 20 }, cube(2))).structure.generator).toEqual([1, 312203]);
  });
});

describe('every mapped design', () => {
  const design = fc.constantFrom(
    { type: 'random' },
    { type: 'random', nested: false },
    { type: 'sobol' },
    { type: 'sobol', scramble: false },
    { type: 'halton' },
    { type: 'halton', scramble: true },
    { type: 'latin-hypercube' },
    { type: 'lattice' },
    { type: 'lattice', shift: 0.5 },
    { type: 'lattice', shift: 'random' },
  );

  test('gives n distinct finite points, and keeps what its traits promise', async () => {
    const sizes = [fc.integer({ min: 2, max: 70 }), fc.integer({ min: 1, max: 5 }), fc.constantFrom(cube, normal)];
    const property = fc.asyncProperty(design, ...sizes, async (spec, n, dimension, measureOf) => {
      const measure = measureOf(dimension);
      const { nested, sampled } = describeDesign({ ...spec, n }, contextOf(measure));
      const points = await pointsOf({ ...spec, n }, measure);
      expect(new Set(points.map(String)).size).toBe(n);
      expect(points.flat().every(Number.isFinite)).toBe(true);
      if (nested) expect((await pointsOf({ ...spec, n: 3 * n }, measure)).slice(0, n)).toEqual(points);
      expect(String(await pointsOf({ ...spec, n }, measure, { repeat: 1 })) !== String(points)).toBe(sampled);
      expect(await pointsOf({ ...spec, n }, measure, { kernel: { type: 'gaussian', lengthscale: 3 } })).toEqual(points);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe('Sobol', () => {
  test("unscrambled is SciPy's sequence, to the last axis", async () => {
    const { approximate } = await generate({ type: 'sobol', n: 16_384, scramble: false }, cube(1111));
    const at = (index) => [0, 1, 2, 99, 1110].map((axis) => approximate[axis][index]);
    expect(at(5)).toEqual([0.875, 0.875, 0.125, 0.375, 0.375]);
    expect(at(1000)).toEqual([0.2197265625, 0.0966796875, 0.5185546875, 0.1865234375, 0.3701171875]);
    expect(at(16_383)).toEqual([
      6.103515625e-5, 0.79998779296875, 0.75238037109375, 0.29498291015625, 0.11297607421875,
    ]);
  });

  test('scrambled is still a net', async () => {
    const { approximate } = await generate({ type: 'sobol', n: 256 }, cube(100), { seed: 5 });
    for (const axis of approximate) expect(cellsOf(axis, 256).size).toBe(256);
    const [x, y] = approximate;
    for (const across of [2, 16, 64]) {
      expect(
        new Set(x.map((value, i) => Math.floor(value * across) * 256 + Math.floor((y[i] * 256) / across))).size,
      ).toBe(256);
    }
  });
});

test('Halton is the radical inverse, and stays stratified when scrambled', async () => {
  expect(await pointsOf({ type: 'halton', n: 3 }, cube(3))).toEqual([
    [1 / 2, 1 / 3, 1 / 5],
    [1 / 4, 2 / 3, 2 / 5],
    [3 / 4, 1 / 9, 3 / 5],
  ]);
  const { approximate } = await generate({ type: 'halton', n: 125, scramble: true }, cube(3));
  expect(cellsOf(approximate[2], 125).size).toBe(125);
});

test('a Latin hypercube has a point in every slice', async () => {
  const { approximate } = await generate({ type: 'latin-hypercube', n: 37 }, cube(6));
  for (const axis of approximate) expect(cellsOf(axis, 37).size).toBe(37);
});

describe('a lattice', () => {
  test("in the plane is Fibonacci's when n is a Fibonacci number", async () => {
    expect((await generate({ type: 'lattice', n: 89 }, cube(2))).structure.generator).toEqual([1, 34]);
    expect((await generate({ type: 'lattice', n: 987 }, cube(2))).structure.generator).toEqual([1, 377]);
  });

  test('wraps a decimal shift exactly, at any precision', async () => {
    const a = await mpfrAt(300);
    const points = await generate({ type: 'lattice', n: 5, generator: [1, 7], shift: ['0.2', '0.15'] }, cube(2));
    const expected = ['0.2', '0.4', '0.6', '0.8', 0, '0.15', '0.55', '0.95', '0.35', '0.75'];
    expect(log10Error(a, () => a.concat(points.columns(a)), expected)).toBeLessThan(-88);
  });

  test('says when it moves off the edge for a Gaussian measure', async () => {
    const { notices } = await generate({ type: 'lattice', n: 8, shift: 0.25 }, normal(2));
    expect(notices.map(({ code }) => code)).toEqual(['lattice-centred']);
  });
});
