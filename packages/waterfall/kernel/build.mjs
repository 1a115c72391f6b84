// Compiles the kernel into a TypeScript module: its bytes, and the layout of its records and exports as types.
// It does nothing if that module is up to date, so builds and tests can always run it first.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL(".", import.meta.url));
const target = join(folder, "../src/lanes/kernel.generated.ts");

/** Helpers up to this many instructions are inlined, so the source can be small functions and pay for no calls. */
const INLINED_UP_TO = 120;

/** Warning 112 is about vectors in a module's exports, and is also given for those in a file's. */
const FLAGS =
  "--outFile kernel.wasm --enable simd --runtime stub --noAssert --debug --initialMemory 1 --disableWarning 112";

function stamp() {
  const hash = createHash("sha256");
  for (const file of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, file)));
  const { devDependencies } = JSON.parse(readFileSync(join(folder, "../package.json"), "utf8"));
  return `// Built from ../../kernel (${hash.update(devDependencies.assemblyscript).digest("hex").slice(0, 16)}). Do not edit.`;
}

/** The size of each of the kernel's classes, and the type and offset of each field. */
function layoutOf(program) {
  const records = {};
  for (const element of program.elementsByName.values()) {
    if (!element.instanceMembers || element.file.source.isLibrary) continue;
    const record = program.resolver.resolveClass(element, null);
    const fields = [...(record.members?.values() ?? [])].flatMap(({ instance: field }) => {
      if (!field?.isField) return [];
      const type = field.type.toString();
      return [[field.name, [["v128", "f64", "bool"].includes(type) ? type : "i32", field.memoryOffset]]];
    });
    if (fields.length > 0)
      records[record.name] = { bytes: record.nextMemoryOffset, fields: Object.fromEntries(fields) };
  }
  return records;
}

async function compile() {
  const { default: asc } = await import("assemblyscript/asc");
  let [binary, program, layout] = [];
  const { error, stderr } = await asc.main(["index.ts", "--baseDir", folder, ...FLAGS.split(" ")], {
    writeFile: (_, contents) => {
      binary = contents;
    },
    transforms: [
      {
        afterInitialize: (initialised) => {
          program = initialised;
        },
        afterCompile: () => {
          layout = layoutOf(program);
        },
      },
    ],
  });
  if (error) throw new Error(`The kernel does not compile.\n${stderr}`);
  return { binary, layout };
}

async function optimise(binary) {
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, MutableGlobals, NontrappingFPToInt } = binaryen.Features;
  const module = binaryen.readBinary(binary);
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | MutableGlobals | NontrappingFPToInt);
  // Functions keep their names, for profiles.
  binaryen.setDebugInfo(true);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(INLINED_UP_TO);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  module.optimize();
  return module.emitBinary();
}

export default async function buildKernel() {
  const first = stamp();
  if (existsSync(target) && readFileSync(target, "utf8").startsWith(first)) return;
  const { binary, layout } = await compile();
  const bytes = await optimise(binary);
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(bytes));
  const constants = exported.filter(({ kind }) => kind === "global").map(({ name }) => JSON.stringify(name));
  const lines = [
    first,
    `export const LAYOUT = ${JSON.stringify(layout)} as const;`,
    `export type Constant = ${constants.join(" | ")};`,
    `export const BASE64: string = "${Buffer.from(bytes).toString("base64")}";`,
  ];
  // Another build may be reading it.
  writeFileSync(`${target}.${process.pid}`, `${lines.join("\n")}\n`);
  renameSync(`${target}.${process.pid}`, target);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildKernel();
