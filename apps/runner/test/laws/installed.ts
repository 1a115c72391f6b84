import { BUILT_INS } from "@clo-ratings/built-ins";

export const methodologies = await Promise.all(
  Object.values(BUILT_INS).map(async ({ load }) => (await load()).default),
);
