// Arithmetic on two lanes at once. A lane is one scenario, and a mask is true or false in each lane.

export type Amount = v128;
export type Mask = v128;

export function both(value: f64): Amount {
  return f64x2.splat(value);
}

export function zero(): v128 {
  return i64x2(0, 0);
}

export function everywhere(): Mask {
  return i64x2(-1, -1);
}

export function add(a: Amount, b: Amount): Amount {
  return f64x2.add(a, b);
}

export function sub(a: Amount, b: Amount): Amount {
  return f64x2.sub(a, b);
}

export function mul(a: Amount, b: Amount): Amount {
  return f64x2.mul(a, b);
}

export function div(a: Amount, b: Amount): Amount {
  return f64x2.div(a, b);
}

export function least(a: Amount, b: Amount): Amount {
  return f64x2.pmin(a, b);
}

export function most(a: Amount, b: Amount): Amount {
  return f64x2.pmax(a, b);
}

/** How far `a` is above `b`, or zero. */
export function excess(a: Amount, b: Amount): Amount {
  return most(sub(a, b), zero());
}

export function above(a: Amount, b: Amount): Mask {
  return f64x2.gt(a, b);
}

export function atLeast(a: Amount, b: Amount): Mask {
  return f64x2.ge(a, b);
}

export function positive(a: Amount): Mask {
  return above(a, zero());
}

export function equal(a: Amount, b: Amount): Mask {
  return f64x2.eq(a, b);
}

export function isZero(a: Amount): Mask {
  return equal(a, zero());
}

export function and(a: Mask, b: Mask): Mask {
  return v128.and(a, b);
}

export function or(a: Mask, b: Mask): Mask {
  return v128.or(a, b);
}

/** The value where the mask holds, and zero or false elsewhere. */
export function where(mask: Mask, value: v128): v128 {
  return v128.and(mask, value);
}

/** The value where the mask does not hold, and zero or false elsewhere. */
export function unless(mask: Mask, value: v128): v128 {
  return v128.andnot(value, mask);
}

export function choose(mask: Mask, then: v128, otherwise: v128): v128 {
  return v128.bitselect(then, otherwise, mask);
}

export function some(mask: Mask): bool {
  return i64x2.bitmask(mask) !== 0;
}

export function holdsIn(mask: Mask, lane: i32): bool {
  return ((i64x2.bitmask(mask) >> lane) & 1) !== 0;
}

export function valueIn(amount: Amount, lane: i32): f64 {
  return lane === 0 ? f64x2.extract_lane(amount, 0) : f64x2.extract_lane(amount, 1);
}

/** One number for each period. */
@unmanaged
export class Series {
  /** A period's number, in both lanes. */
  at(period: i32): Amount {
    return v128.load64_splat(changetype<usize>(this) + (period << 3));
  }

  /** A period's number from this series in the first lane, and from another in the second. */
  beside(other: Series, period: i32): Amount {
    return v128.load64_lane(changetype<usize>(other) + (period << 3), this.at(period), 1);
  }

  /** The series that lies this many bytes further on in a table. */
  row(offset: usize): Series {
    return changetype<Series>(changetype<usize>(this) + offset);
  }
}
