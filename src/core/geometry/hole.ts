/** Points measured from the lower corner of a box with these widths. */
export interface BoxedPoints {
  axes: readonly Float64Array[];
  widths: readonly number[];
}

/** An empty ball with its centre in the domain. */
export interface Hole {
  centre: number[];
  radius: number;
  /** No hole is larger than this. Absent when this hole is the largest. */
  ceiling?: number;
}
