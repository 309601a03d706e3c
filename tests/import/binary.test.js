import { deflateSync } from 'node:zlib';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fixture, read } from './read.js';

const POINTS = [
  [0.1, -2 / 3],
  [1e-300, 0.7],
  [3.5, Math.PI],
];
const WEIGHTS = [0.25, 1 / 3, -0.125];

test.each([
  ['matrix.npy', { points: POINTS }],
  ['fortran-big-endian.npy', { points: POINTS }],
  ['vector.npy', { points: [[0.5], [-1.25], [3]] }],
  ['records.npy', { points: POINTS, weights: WEIGHTS }],
  ['archive.npz', { points: POINTS, weights: WEIGHTS }],
  ['savetxt.txt', { points: POINTS, weights: WEIGHTS }],
  ['plain.mat', { points: POINTS, weights: WEIGHTS }],
  ['compressed.mat', { points: POINTS, weights: WEIGHTS }],
  [
    'workbook.xlsx',
    {
      points: [
        [0.5, -1],
        [2, 0.125],
      ],
      weights: [0.25, 0.75],
    },
  ],
])('%s, as NumPy, SciPy or openpyxl wrote it', async (name, expected) => {
  const { points, weights } = await read(fixture(name));
  expect({ points, weights }).toEqual(expected);
});

test('a variable or a sheet can be named', async () => {
  expect((await read(fixture('plain.mat'), { options: { table: 'X' } })).weights).toBeUndefined();
  await expect(read(fixture('workbook.xlsx'), { options: { table: 'Sheet1' } })).rejects.toThrow(
    'only "Notes", "Rule"',
  );
});

test.each([
  ['pickled objects', () => fixture('pickled.npy'), /pickled/],
  ['complex numbers', () => fixture('complex.mat'), /complex/],
  ['HDF5', () => 'MATLAB 7.3 MAT-file', /-v7/],
  ['a short .npy', () => fixture('matrix.npy').subarray(0, -1), /cut short/],
  ['a short .mat', () => fixture('plain.mat').subarray(0, 200), /cut short/],
  ['a short .xlsx', () => fixture('workbook.xlsx').subarray(0, 2000), /cut short/],
  [
    'a shape that the data lacks',
    () =>
      Buffer.from(fixture('matrix.npy').toString('latin1').replace('(3, 2), }        ', '(99999999999, 2)}'), 'latin1'),
    /cut short/,
  ],
])('%s is refused', async (_, content, reason) => {
  await expect(read(content())).rejects.toThrow(reason);
});

test('a compression bomb is refused at the limit', async () => {
  const packed = deflateSync(Buffer.alloc(129 * 2 ** 20), { level: 1 });
  const tag = Buffer.from(Uint32Array.of(15, packed.length).buffer);
  await expect(read(Buffer.concat([fixture('plain.mat').subarray(0, 128), tag, packed]))).rejects.toThrow(
    'unpacks past the size limit',
  );
});

test.each([
  ['<!DOCTYPE w [<!ENTITY a "aaaa">]><worksheet>&a;</worksheet>', /entities/],
  [
    '<worksheet><sheetData><row r="7"><c r="A7"><v>1.5</v></c></row><row><c><f>A7*2</f></c></row></sheetData></worksheet>',
    /row 8.*#N\/A/,
  ],
  [
    `<worksheet><sheetData>${'<row><c r="XFD1"><v>1</v></c></row>'.repeat(400)}</sheetData></worksheet>`,
    /limit of 5,000,000/,
  ],
])('a faulty worksheet is refused: %#', async (xml, reason) => {
  const members = { ...unzipSync(fixture('workbook.xlsx')), 'xl/worksheets/sheet2.xml': strToU8(xml) };
  await expect(read(zipSync(members))).rejects.toThrow(reason);
});
