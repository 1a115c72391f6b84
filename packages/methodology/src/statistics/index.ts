export { normalCdf, normalDensity, normalQuantile } from "./normal.js";
export { seededNormals, seededUniforms } from "./random.js";
