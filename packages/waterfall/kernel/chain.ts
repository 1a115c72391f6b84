/**
 * The first of some records that are chained by `next`, or null if there are none. The type does not say `| null`,
 * because AssemblyScript cannot narrow that in the last clause of a `for` loop.
 */
export type Chain<T> = T;
