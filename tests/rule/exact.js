/** Exact decimal arithmetic for comparing results with references, independent of the code under test. */

function parse(value) {
  if (typeof value === 'number') {
    let halvings = 0;
    for (; !Number.isInteger(value); halvings++) value *= 2;
    return { units: BigInt(value) * 5n ** BigInt(halvings), exponent: -halvings };
  }
  const [mantissa, power = 0] = value.toLowerCase().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { units: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

function add(x, y) {
  const exponent = Math.min(x.exponent, y.exponent);
  const scaled = (z) => z.units * 10n ** BigInt(z.exponent - exponent);
  return { units: scaled(x) + scaled(y), exponent };
}

function log10({ units, exponent }) {
  const digits = (units < 0n ? -units : units).toString();
  return Math.log10(Number(`0.${digits.slice(0, 17)}`)) + digits.length + exponent;
}

export const magnitude = (value) => log10(parse(value));
export const sign = (value) => Math.sign(Number(parse(value).units));

export function exactSum(values) {
  const { units, exponent } = values.map(parse).reduce(add);
  return `${units}e${exponent}`;
}

function distance(actual, expected) {
  const { units, exponent } = parse(expected);
  return log10(add(parse(actual), { units: -units, exponent }));
}

/** Significant digits on which a number agrees with the truth. */
export function agreement(actual, expected) {
  const error = distance(actual, expected);
  return error === -Infinity ? Infinity : magnitude(expected) - error;
}

/** The same for weights, relative to the largest. */
export function weightAgreement(actual, expected) {
  const largest = expected.reduce((most, weight) => Math.max(most, magnitude(weight)), -Infinity);
  return largest - actual.reduce((most, weight, i) => Math.max(most, distance(weight, expected[i])), -Infinity);
}

/** The fewest digits on which the weights and the sums of two rules agree. */
export function ruleAgreement(actual, expected) {
  const sums = ['variance', 'initialVariance', 'weightSum', 'stability'].map((name) =>
    agreement(actual[name], expected[name]),
  );
  return Math.min(weightAgreement(actual.weights, expected.weights), ...sums);
}
