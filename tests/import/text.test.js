import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { codes, read } from './read.js';

const POINTS = [
  [0.5, -1.25],
  [2, 0.125],
  [-0.75, 3.5],
];
const WEIGHTS = [0.25, 0.5, 0.25];
const CSV = 'x,y\n0.5,-1.25\n2,0.125\n-0.75,3.5\n';

describe('the same points, however they were saved', () => {
  test.each(
    Object.entries({
      commas: CSV,
      'commas and spaces, with no last line end': '0.5, -1.25\n2, 0.125\n-0.75, 3.5',
      'trailing commas': '0.5,-1.25,\n2,0.125,\n-0.75,3.5,\n',
      'semicolons and decimal commas': 'X;Y\r\n0,5;-1,25\r\n2;0,125\r\n-0,75;3,5\r\n',
      'tabs, decimal commas and old Mac line ends': '0,5\t-1,25\r2\t0,125\r-0,75\t3,5\r',
      'spaces and decimal commas': '0,5 -1,25\n2 0,125\n-0,75 3,5\n',
      'quoted decimal commas': '"0,5","-1,25"\n"2","0,125"\n"-0,75","3,5"\n',
      'aligned spaces and tabs': '   0.5 \t -1.25\n   2.0\t\t0.125\n  -0.75    3.5\n',
      'a Unicode minus and no-break spaces': '0.5\u00a0−1.25\n+2\u00a0.125\n–0.75\u00a03.5\n',
      'a separator line': 'sep=;\n0.5;-1.25\n2;0.125\n-0.75;3.5\n',
      'comments and empty rows': '# made in May\n\n0.5 -1.25 # first\n\n% more\n2 0.125\n// last\n-0.75 3.5\n\n',
      'titles above a header with units':
        'Run 3 of 12,,\n,,\nx (m),y (m),\n[m],[m],\n0.5,-1.25,\n2,0.125,\n,,\n-0.75,3.5,\n',
      'a title that starts with a number': '3 points of degree 2\n0.5 -1.25\n2 0.125\n-0.75 3.5\n',
      'a header out of order': 'X2,x_1\n-1.25,0.5\n0.125,2\n3.5,-0.75\n',
      'a Markdown table': '```\n| x | y |\n|---|--:|\n| 0.5 | -1.25 |\n| 2 | 0.125 |\n| -0.75 | 3.5 |\n```\n',
      'pandas to_csv': ',x,y\n0,0.5,-1.25\n1,2.0,0.125\n2,-0.75,3.5\n',
      'pandas with no names': ',0,1\n0,0.5,-1.25\n1,2.0,0.125\n2,-0.75,3.5\n',
      'pandas after a second round': 'Unnamed: 0,a,b\n7,0.5,-1.25\n3,2.0,0.125\n9,-0.75,3.5\n',
      'pandas printed': '      0      1\n0  0.50 -1.250\n1  2.00  0.125\n2 -0.75  3.500\n\n[3 rows x 2 columns]\n',
      'pandas to_json': '{"x":{"0":0.5,"1":2.0,"2":-0.75},"y":{"0":-1.25,"1":0.125,"2":3.5}}',
      'pandas split': '{"columns":["x2","x1"],"index":[0,1,2],"data":[[-1.25,0.5],[0.125,2],[3.5,-0.75]]}',
      'R write.csv': '"","V1","V2"\n"1",0.5,-1.25\n"2",2,0.125\n"3",-0.75,3.5\n',
      'R write.table': '"x" "y"\n"a" 0.5 -1.25\n"b" 2 0.125\n"c" -0.75 3.5\n',
      'R printed': '      [,1]   [,2]\n[1,]  0.50 -1.250\n[2,]  2.00  0.125\n[3,] -0.75  3.500\n',
      'NumPy printed': '[[ 0.5   -1.25 ]\n [ 2.     0.125]\n [-0.75   3.5  ]]\n',
      'NumPy repr': 'array([[ 0.5  , -1.25 ],\n       [ 2.   ,  0.125],\n       [-0.75 ,  3.5  ]], dtype=float32)',
      'Python tuples': '(0.5, -1.25)\n(2, 0.125)\n(-0.75, 3.5)\n',
      'MATLAB source': '% nodes\nX = [0.5 -1.25; 2, 0.125;\n -0.75 3.5];\n',
      'rows from a MATLAB matrix': '0.5 -1.25;\n2 0.125;\n-0.75 3.5;',
      'MATLAB transposed': "X = [0.5 2 -0.75; -1.25 0.125 3.5]';",
      'MATLAB printed with a factor':
        'X =\n\n   1.0e+03 *\n\n  0.000500 -0.001250\n  0.002000  0.000125\n -0.000750  0.003500\n',
      'Octave text':
        '# Created by Octave\n# name: X\n# type: matrix\n# rows: 3\n# columns: 2\n 0.5 -1.25\n 2 0.125\n -0.75 3.5\n\n',
      Fortran: ' 5.0D-01 -1.25d+00\n 0.2+001  1.25-001\n -.75Q0  3.5E0\n',
      Mathematica: '(* nodes *)\n{{1/2, -1.25`}, {2, 1.25`20.*^-1},\n {-3/4, 0.3\\\n5*^1}}',
      'dimension and count': '2 3\n0.5 -1.25\n2 0.125\n-0.75 3.5\n',
      'a count alone': '3\n0.5 -1.25\n2 0.125\n-0.75 3.5\n',
      'numbered rows': '1 0.5 -1.25\n2 2 0.125\n3 -0.75 3.5\n',
      'JSON lists': JSON.stringify(POINTS),
      'JSON records': JSON.stringify(POINTS.map(([x, y]) => ({ y, x }))),
      'JSON lines': POINTS.map(([x, y]) => JSON.stringify({ x, y })).join('\n'),
      'a result': JSON.stringify({ seconds: 1, rows: [{ n: 3, points: POINTS, notices: [] }] }),
    }),
  )('%s', async (_, text) => {
    const { points, weights, values } = await read(text);
    expect({ points, weights, values }).toEqual({ points: POINTS });
  });

  test.each([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['utf-16le', false],
    ['utf-16be', false],
    ['utf-32le', true],
  ])('%s, byte-order mark: %s', async (encoding, addBOM) => {
    expect(await read(iconv.encode(CSV, encoding, { addBOM }))).toMatchObject({ points: POINTS, notices: [] });
  });

  test.each([
    ['windows-1252', 'Größe in µm'],
    ['windows-1251', 'Узлы квадратуры'],
    ['shift_jis', '求積法の表のサンプル'],
  ])('the code page %s gives a notice, unless it is stated', async (encoding, title) => {
    const bytes = iconv.encode(`${title}\n${CSV}`, encoding);
    const data = await read(bytes);
    expect(data.points).toEqual(POINTS);
    expect(codes(data)).toContain('guessed-encoding');
    expect((await read(bytes, { options: { encoding } })).notices[0].message).toContain(title);
  });
});

describe('weights and values beside the points', () => {
  test.each(
    Object.entries({
      'a header in any case': 'WEIGHT;X;Y\n0.25;0.5;-1.25\n0.5;2;0.125\n0.25;-0.75;3.5\n',
      'a header in a comment': '# a rule\n# x y w\n0.5 -1.25 0.25\n2 0.125 0.5\n-0.75 3.5 0.25\n',
      'a line of counts': '2 3\n0.5 -1.25 0.25\n2 0.125 0.5\n-0.75 3.5 0.25\n',
      JSON: JSON.stringify({ degree: 3, weights: WEIGHTS, points: POINTS }),
      'MATLAB variables': 'x = [0.5 2 -0.75];\ny = [-1.25 0.125 3.5];\nw = [0.25; 0.5; 0.25];',
    }),
  )('%s', async (_, text) => {
    expect(await read(text)).toMatchObject({ points: POINTS, weights: WEIGHTS });
  });

  test('a Dakota table has a text column, and x2 before x1', async () => {
    const text =
      '%eval_id interface  x2  x1 response_fn_1\n1 NO_ID -1.25 0.5 7\n2 NO_ID 0.125 2 8\n3 NO_ID 3.5 -0.75 9\n';
    expect(await read(text)).toMatchObject({ points: POINTS, values: [7, 8, 9], weights: undefined });
  });

  test('the comma in f(x,y) parts no columns', async () => {
    expect(await read('x,y,f(x,y)\n0.5,2,7\n')).toMatchObject({ points: [[0.5, 2]], values: [7], notices: [] });
  });

  test('a lone row vector from Octave is a list of points', async () => {
    const data = await read('# name: x\n# type: matrix\n# rows: 1\n# columns: 3\n 0.1 0.2 0.3\n');
    expect([data.points, codes(data)]).toEqual([[[0.1], [0.2], [0.3]], ['transposed']]);
  });

  test('a comment in prose is no header', async () => {
    expect((await read('# quadrature weights\n0.5 -1.25\n2 0.125\n-0.75 3.5\n')).points).toEqual(POINTS);
  });
});

describe('digits', () => {
  const LONG = `0.${'1234567890'.repeat(13)}1`;

  test.each([`${LONG}\n-2`, `[[${LONG}], [-2]]`, `{${LONG}\`131, -2}`])(
    'a long decimal survives in %#',
    async (text) => {
      expect((await read(text)).points).toEqual([[LONG], [-2]]);
    },
  );

  test('what binary64 prints is binary64', async () => {
    const text = '1.000000000000000056e-01\n0.30000000000000004\n0.7\n1.49011611938476562e-08';
    expect((await read(text)).points).toEqual([[0.1], [0.1 + 0.2], [0.7], [2 ** -26]]);
  });

  test('beside a long decimal a short one is exact, but only in its own group', async () => {
    expect(await read(`x,w\n0.1,0.1\n0.3,${LONG}\n`)).toMatchObject({ points: [[0.1], [0.3]], weights: ['0.1', LONG] });
  });

  test('numbers beyond the range of binary64 keep their exponent', async () => {
    expect((await read('2.5-120\n1.0D-400\n3*^400')).points).toEqual([['2.5e-120'], ['1.0e-400'], ['3e400']]);
  });

  test('a fraction that does not end says how far it was expanded', async () => {
    const data = await read('{{1/3}, {1/8}}');
    expect(data.points).toEqual([[`0.${'3'.repeat(100)}`], [0.125]]);
    expect(codes(data)).toEqual(['fractions-rounded']);
  });
});

describe('a fault is refused with its file and line', () => {
  test.each([
    ['0.1,0.2\n0.3\n0.5,0.6\n', 2, /1 cell, but the other rows have 2/],
    ['0.1 0.2\n0.3 0.4 0.9\n0.5 0.6\n', 2, /3 cells/],
    ['0.1\n0.3 0.4\n0.5 0.6\n', 1, /1 cell/],
    ['x,y\n0.1,0.2\n0.3,1.5e\n', 3, /"1.5e", which is not a number/],
    ['0.1,0.2x\n0.3,0.4\n', 1, /"0.2x"/],
    ['abc,0.2\n0.3,0.4\n0.5,0.6\n', 1, /"abc"/],
    ['x\nabout 0.1\n0.3\n0.5\n', 2, /"about 0.1"/],
    ['0.1,0.2\n0.3,\n0.5,0.6', 2, /column 2 is empty/],
    ['0.1\t0.2\t0.3\n0.4\t\t0.6\n', 2, /column 2 is empty/],
    ['x\n0.1\n""\n0.3\n', 3, /not a finite number/],
    ['0.1,0.2\n#N/A,0.4\n', 2, /not a finite number/],
    ['0.1,0.2\nx,y\n0.5,0.6\n', 2, /"x"/],
    ['0,5;1\n0.25;2\n', 2, /decimal comma/],
    ['x,y,w\n0.1,0.2\n0.3,0.4\n', 2, /header on line 1 has 3 names/],
    ['3 5\n0.1 0.2 0.3\n0.4 0.5 0.6\n', 1, /gives 3 and 5, but 2 rows/],
    ['x,f\n0.5,1\n0.7,2\n0.50,3\n', 4, /value 3, but the same point on line 2 has 1/],
    ['[[0.1, 0.2],\n [0.3]]', 2, /1 number, but the first has 2/],
    ['[[0.1 0.2]\n ...\n [0.3 0.4]]', 1, /only numbers/],
    ['{{0.1, 0.2},\n {0.3, 0.4', 1, /never closed/],
    ['{{0.1},\n {Sqrt[3]}}', 2, /formulas/],
    ['w = [1 4 1]/6;', 1, /not evaluated/],
    ['{"points": [[0.1],\n [0.2,]]}', 2, /not valid JSON/],
    ['0.1\n1e9999999\n', 2, /exponent past the limit/],
    [`${'['.repeat(65)}1${']'.repeat(65)}`, 1, /nesting is past the limit of 64/],
  ])('%j', async (text, line, reason) => {
    const error = await read(text).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'bad-input', path: `points.txt, line ${line}` });
    expect(error.reason).toMatch(reason);
  });

  test.each(
    [
      ['', /empty/],
      ['x,y\n', /no numbers/],
      [
        '{"degree": 5, "symm_r0": [[0.24, 0.92]], "symm_s": [[0.23, 0.8], [0.52, 0.38]]}',
        /symmetry orbits, not points/,
      ],
      ['{"a": [[1, 2], [3, 4]], "b": [[5, 6], [7, 8]]}', /which of "a", "b"/],
      [Buffer.alloc(64 * 2 ** 20 + 1, '1\n'), /size limit of 64 MB/],
    ].map(([content, reason]) => ({ content, reason })),
  )('a whole file: $reason', async ({ content, reason }) => {
    await expect(read(content)).rejects.toThrow(reason);
  });
});
