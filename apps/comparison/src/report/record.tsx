// What a reader needs to make the same report again: the inputs' hashes and every version.
import type { Result } from "@clo-ratings/methodology";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { VNode } from "preact";
import manifest from "../../package.json" with { type: "json" };
import { amount, baseName, markedName } from "../format.js";
import { Panel, Table } from "../parts/basics.js";

export interface InputFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Hashes {
  readonly files: readonly (InputFile & { readonly hash: string })[];
  readonly all: string;
}

/** The hash of all is that of the files' hashes, sorted, one to a line. Their names and order do not matter. */
export function hashesOf(inputs: readonly InputFile[]): Hashes {
  const files = inputs.map((file) => ({ ...file, hash: bytesToHex(sha256(file.bytes)) }));
  const lines = files.map(({ hash }) => `${hash}\n`).sort();
  return { files, all: bytesToHex(sha256(utf8ToBytes(lines.join("")))) };
}

const versions = ({ components }: Result): string =>
  Object.entries(components)
    .map(([name, version]) => `${name.replace("@clo-ratings/", "")} ${version}`)
    .join(", ");

export function InputRecord({ hashes, results }: { hashes: Hashes; results: readonly Result[] }): VNode {
  return (
    <Panel title="Inputs and versions" aside={`Report ${manifest.version}`} class="whole">
      <Table
        label="Inputs"
        rows={hashes.files}
        columns={[
          { name: "File", cell: ({ name }) => baseName(name) },
          { name: "Bytes", figure: true, cell: ({ bytes }) => amount(bytes.length) },
          { name: "SHA-256", cell: ({ hash }) => <code>{hash}</code> },
        ]}
      />
      <p class="note">
        All inputs: <code>{hashes.all}</code>, the SHA-256 of these hashes, sorted, one to a line.
      </p>
      <Table
        label="Versions"
        rows={results}
        columns={[
          { name: "Methodology", cell: markedName },
          { name: "Version", cell: ({ methodology, version }) => `${methodology} ${version}` },
          { name: "Engine and tables", cell: versions },
          { name: "Text", cell: ({ document }) => `${document.title}, ${document.edition}` },
        ]}
      />
    </Panel>
  );
}
