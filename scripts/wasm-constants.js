// The tables of the WebAssembly kernels, computed with MPFR when they are built.
import gmp from 'gmp-wasm';

const { Float, Pi, Log2 } = (await gmp.init()).getContext({ precisionBits: 400 });
const range = (length) => Array.from({ length }, (_, i) => i);

/** Binary64 values that add up to `value`, of which part i has `bits[i]` bits. */
function split(value, bits) {
  return bits.map((width) => {
    const nearest = value.toNumber();
    const unit = 2 ** (Math.floor(Math.log2(Math.abs(nearest))) + 1 - width);
    const part = nearest === 0 || width === 53 ? nearest : Math.round(nearest / unit) * unit;
    value = value.sub(part);
    return part;
  });
}

const data = (numbers) => `memory.data<f64>([${numbers.map((x) => x.toExponential()).join(', ')}], 16)`;

/** The source of the module that the kernels import as `./constants`. */
export function constantsSource({ wide, fused }) {
  const table = (values) => data(values.flatMap((value) => split(value, wide ? [53, 53] : [53])));
  const inverseFactorials = [Float(1)];
  for (let k = 1; k < 32; k++) inverseFactorials.push(inverseFactorials[k - 1].div(k));
  const powersOfTwo = range(1024).map((k) =>
    Log2()
      .mul(k / 1024)
      .exp(),
  );
  const logStep = split(Log2().div(1024), [32, 32, 53]);
  const [erfTerms, erfcTerms, erfcStep] = wide ? [22, 27, 11 / 32] : [13, 15, 15 / 32];
  const erfCoefficient = (k) =>
    inverseFactorials[k]
      .mul(k % 2 ? -2 : 2)
      .div(2 * k + 1)
      .div(Pi().sqrt());
  const erfcWeight = (k) =>
    Float(-((k * erfcStep) ** 2))
      .exp()
      .mul(k ? 2 * erfcStep : erfcStep)
      .div(Pi());
  const smallestFirst = range(erfcTerms).reverse();
  const constants = {
    'WIDE: bool': wide,
    'FUSED: bool': fused,
    'LOG_STEP_1: f64': logStep[0],
    'LOG_STEP_2: f64': logStep[1],
    'LOG_STEP_3: f64': logStep[2],
    'ERF_TERMS: i32': erfTerms,
    'ERFC_TERMS: i32': erfcTerms,
    'ERFC_STEP: f64': erfcStep,
    LOG_TWO: table([Log2()]),
    HALF_PI_PARTS: data(split(Pi().div(2), [53, 53, 53, 53, 53])),
    INVERSE_FACTORIALS: table(inverseFactorials),
    POWERS_OF_TWO: table(powersOfTwo),
    POWERS_OF_TWO_THIRD_PARTS: wide ? data(powersOfTwo.map((power) => split(power, [53, 53, 53])[2])) : 0,
    ERF_SERIES: table(range(erfTerms).map(erfCoefficient)),
    ERFC_SQUARED_NODES: table(smallestFirst.map((k) => Float((k * erfcStep) ** 2))),
    ERFC_WEIGHTS: table(smallestFirst.map(erfcWeight)),
  };
  return Object.entries(constants)
    .map(([name, value]) => `export const ${name} = ${value};\n`)
    .join('');
}
