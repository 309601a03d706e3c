/** A rough and repeatable cost, on one core, of a batch of multiply-adds and of terms of kernel values. */
export function nominalSeconds(bits: number, products: number, kernelTerms: number): number {
  if (bits <= 53) return 1e-5 + 3e-10 * products + 6e-9 * kernelTerms;
  if (bits <= 104) return 2e-5 + 1.2e-9 * products + 3e-8 * kernelTerms;
  const product = 1e-7 * (1 + (bits / 300) ** 1.7);
  return 1e-4 + product * (products + 20 * kernelTerms);
}
