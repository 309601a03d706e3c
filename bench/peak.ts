// AssemblyScript: the most that this processor does in WebAssembly SIMD, with every operand in a register.
import { add, minusProduct, splat } from '../src/core/arithmetic/assembly/lanes';

export { fuses } from '../src/core/arithmetic/assembly/lanes';

/** Takes `count` binary64 multiply-adds, as ten independent chains of two lanes. */
export function multiplyAdd(count: i32, seed: f64): f64 {
  const x = splat(seed);
  let s0 = splat(seed + 0);
  let s1 = splat(seed + 1);
  let s2 = splat(seed + 2);
  let s3 = splat(seed + 3);
  let s4 = splat(seed + 4);
  let s5 = splat(seed + 5);
  let s6 = splat(seed + 6);
  let s7 = splat(seed + 7);
  let s8 = splat(seed + 8);
  let s9 = splat(seed + 9);
  for (; count > 0; count -= 20) {
    s0 = minusProduct(s0, x, x);
    s1 = minusProduct(s1, x, x);
    s2 = minusProduct(s2, x, x);
    s3 = minusProduct(s3, x, x);
    s4 = minusProduct(s4, x, x);
    s5 = minusProduct(s5, x, x);
    s6 = minusProduct(s6, x, x);
    s7 = minusProduct(s7, x, x);
    s8 = minusProduct(s8, x, x);
    s9 = minusProduct(s9, x, x);
  }
  return f64x2.extract_lane(add(add(add(add(s0, s1), add(s2, s3)), add(add(s4, s5), add(s6, s7))), add(s8, s9)), 0);
}
