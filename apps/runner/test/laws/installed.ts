import { INSTALLED } from "../../src/installed.js";

export const methodologies = await Promise.all(Object.values(INSTALLED).map(async (load) => (await load()).default));
