// AssemblyScript, compiled to WebAssembly by the build.

const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** Adding this rounds to a whole number, and leaves that number in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;

function multiplyAdd(a: v128, b: v128, c: f64): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.splat(c));
}

/** e^x in both lanes, for x of at most 0, to about one unit in the last place. */
export function expOfNegative(given: v128): v128 {
  const x = f64x2.pmax(given, f64x2.splat(-708.0));
  const shifted = multiplyAdd(x, f64x2.splat(Math.LOG2E), ROUNDER);
  const k = f64x2.sub(shifted, f64x2.splat(ROUNDER));
  const r = f64x2.sub(
    f64x2.sub(x, f64x2.mul(k, f64x2.splat(LN2_HIGH))),
    f64x2.mul(k, f64x2.splat(LN2_LOW)),
  );
  // The even and odd halves of the Taylor series are two short chains instead of one long one.
  const square = f64x2.mul(r, r);
  let even = multiplyAdd(f64x2.splat(1.0 / 479001600.0), square, 1.0 / 3628800.0);
  let odd = multiplyAdd(f64x2.splat(1.0 / 6227020800.0), square, 1.0 / 39916800.0);
  even = multiplyAdd(even, square, 1.0 / 40320.0);
  odd = multiplyAdd(odd, square, 1.0 / 362880.0);
  even = multiplyAdd(even, square, 1.0 / 720.0);
  odd = multiplyAdd(odd, square, 1.0 / 5040.0);
  even = multiplyAdd(even, square, 1.0 / 24.0);
  odd = multiplyAdd(odd, square, 1.0 / 120.0);
  even = multiplyAdd(even, square, 0.5);
  odd = multiplyAdd(odd, square, 1.0 / 6.0);
  const rest = f64x2.add(r, f64x2.mul(square, f64x2.add(even, f64x2.mul(odd, r))));
  const series = f64x2.add(f64x2.splat(1.0), rest);
  return i64x2.add(series, i64x2.shl(shifted, 52));
}
