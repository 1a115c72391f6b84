import { Decimal } from "decimal.js";

/** An exact sum of money. Whole cents add up as integers, which is exact and far quicker than decimals. */
export class Total {
  private cents = 0;
  private rest: Decimal | undefined;

  add(amount: number): this {
    const cents = Math.round(amount * 100);
    if (cents / 100 === amount && Number.isSafeInteger(this.cents + cents)) this.cents += cents;
    else this.rest = this.rest?.plus(amount) ?? new Decimal(amount);
    return this;
  }

  get decimal(): Decimal {
    return new Decimal(this.cents).div(100).plus(this.rest ?? 0);
  }

  get value(): number {
    return this.rest ? this.decimal.toNumber() : this.cents / 100;
  }
}

export function totalPar(items: readonly { readonly par: number }[]): number {
  const total = new Total();
  for (const { par } of items) total.add(par);
  return total.value;
}

/** Over the items that have the figure; undefined if none has. */
export function parWeighted<T extends { readonly par: number }>(
  items: readonly T[],
  figure: (item: T) => number | undefined,
): number | undefined {
  let sum = 0;
  let par = 0;
  for (const item of items) {
    const value = figure(item);
    if (value === undefined) continue;
    sum += value * item.par;
    par += item.par;
  }
  return par > 0 ? sum / par : undefined;
}

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** A tape repeats a few dates and words many times, so each is worked out once. */
export function memoised<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.get(key);
    if (value !== undefined || known.has(key)) return value as Value;
    return known.set(key, compute(key)).get(key) as Value;
  };
}
