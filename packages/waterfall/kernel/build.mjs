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

/** Each field of a run's state is a column of this many bytes, 16 for each pair. An odd number of cache lines is best. */
const COLUMN_BYTES = 11 * 64;

function stamp() {
  const hash = createHash("sha256");
  for (const file of readdirSync(folder).sort()) hash.update(readFileSync(join(folder, file)));
  const { devDependencies } = JSON.parse(readFileSync(join(folder, "../package.json"), "utf8"));
  return `// Built from ../../kernel (${hash.update(devDependencies.assemblyscript).digest("hex").slice(0, 16)}). Do not edit.`;
}

/** The kernel's classes, each with its fields. */
function recordsOf(program) {
  return [...program.elementsByName.values()].flatMap((element) => {
    if (!element.instanceMembers || element.file.source.isLibrary) return [];
    const record = program.resolver.resolveClass(element, null);
    const fields = [...(record.members?.values() ?? [])].flatMap(({ instance }) =>
      instance?.isField ? [instance] : [],
    );
    return fields.length > 0 ? [{ record, fields, file: element.file.source.simplePath }] : [];
  });
}

/** Moves the fields of the classes in state.ts a column apart, so that the next pair's are 16 bytes further on. */
function spreadIntoColumns(program) {
  const records = recordsOf(program).filter(({ file }) => file === "state");
  for (const field of new Set(records.flatMap(({ fields }) => fields)))
    field.memoryOffset = (field.memoryOffset >> 4) * COLUMN_BYTES + (field.memoryOffset & 15);
  for (const { record } of records) record.nextMemoryOffset = Math.ceil(record.nextMemoryOffset / 16) * COLUMN_BYTES;
}

/** The size of each class, and the type and offset of each field. */
function layoutOf(program) {
  const typeOf = ({ type }) => (["v128", "f64", "bool"].includes(type.toString()) ? type.toString() : "i32");
  return Object.fromEntries(
    recordsOf(program).map(({ record, fields }) => [
      record.name,
      {
        bytes: record.nextMemoryOffset,
        fields: Object.fromEntries(fields.map((field) => [field.name, [typeOf(field), field.memoryOffset]])),
      },
    ]),
  );
}

async function compile() {
  const { default: asc } = await import("assemblyscript/asc");
  let [binary, program, layout] = [];
  const { error, stderr } = await asc.main(
    ["index.ts", "--baseDir", folder, "--use", `COLUMN_BYTES=${COLUMN_BYTES}`, ...FLAGS.split(" ")],
    {
      writeFile: (_, contents) => {
        binary = contents;
      },
      transforms: [
        {
          afterInitialize: (initialised) => {
            program = initialised;
            spreadIntoColumns(program);
          },
          afterCompile: () => {
            layout = layoutOf(program);
          },
        },
      ],
    },
  );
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
    `export const COLUMN_BYTES = ${COLUMN_BYTES};`,
    `export type Constant = ${constants.join(" | ")};`,
    `export const BASE64: string = "${Buffer.from(bytes).toString("base64")}";`,
  ];
  // Another build may be reading it.
  writeFileSync(`${target}.${process.pid}`, `${lines.join("\n")}\n`);
  renameSync(`${target}.${process.pid}`, target);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildKernel();
