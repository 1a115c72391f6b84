import { BUILT_INS } from "@clo-ratings/built-ins";
import type { Methodology } from "@clo-ratings/methodology";

export async function methodologyOf(id: string): Promise<Methodology> {
  const builtIn = BUILT_INS[id];
  if (!builtIn) throw new RangeError(`${id} is not installed.`);
  return (await builtIn.load()).default;
}

export const allMethodologies = (): Promise<Methodology[]> => Promise.all(Object.keys(BUILT_INS).map(methodologyOf));
