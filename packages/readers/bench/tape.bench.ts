// Reads and measures invented tapes, each in a process of its own so that peak memory is the tape's.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { measuresOf, resolvePool } from "@clo-ratings/core-portfolio";
import { readTape } from "@clo-ratings/readers";
import { serial, type TestCell, workbook } from "../test/workbook.js";

const HEADERS =
  "LoanX ID,Issuer Name,Current Balance,Seniority,Coupon Type,Margin,Coupon,Index Floor,Maturity Date,Moody's CF Rating," +
  "Moody's Reported Rating,S&P Issuer Rating,Moody's Industry Classification,Country,Last Price,Default Status," +
  "Facility,Agent,Issue Date,Comment";
const RATINGS = ["Ba3", "B1", "B2", "B2", "B3", "B3", "Caa1"];
const INDUSTRIES = ["Retail", "Automotive", "Services: Business", "High Tech Industries", "Beverage, Food & Tobacco"];

function row(at: number, forWorkbook: boolean): TestCell[] {
  const obligor = at >> 1;
  const par = 250_000 + ((at * 7919) % 300_000_000) / 100;
  const maturity = new Date(Date.UTC(2028, 0, 1 + (at % 1900))).toISOString().slice(0, 10);
  const spread = 2.5 + (at % 13) / 4;
  return [
    `LX${100_000 + at}`,
    `Invented Borrower ${obligor}, Inc.`,
    forWorkbook ? par : par.toLocaleString("en-US", { minimumFractionDigits: 2 }),
    at % 20 ? "Senior Secured" : "Second Lien",
    "FLT",
    forWorkbook ? { value: spread / 100, format: "0.00%" } : `S+${spread * 100}`,
    spread + 3.75,
    (at % 4) / 4,
    forWorkbook ? { value: serial(maturity), format: "m/d/yyyy" } : maturity.replace(/(\d+)-(\d+)-(\d+)/, "$2/$3/$1"),
    RATINGS[obligor % 7],
    RATINGS[obligor % 7],
    "B",
    INDUSTRIES[obligor % 5],
    "United States",
    92 + (at % 64) / 8,
    "No",
    "Term Loan B",
    "Invented Bank",
    "01/15/2024",
    "",
  ];
}

function tape(count: number, format: string): Uint8Array | string {
  const rows = [HEADERS.split(","), ...Array.from({ length: count }, (_, at) => row(at, format === "xlsx"))];
  if (format === "xlsx") return workbook([{ name: "Loans", rows }]);
  return rows
    .map((cells) => cells.map((cell) => (String(cell).includes(",") ? `"${cell}"` : cell)).join(","))
    .join("\r\n");
}

async function time(file: string): Promise<void> {
  const bytes = readFileSync(file);
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  const { loans } = await readTape(bytes, { file });
  const read = performance.now();
  measuresOf(resolvePool(loans, { asOf: "2026-01-15" }));
  const { user, system } = process.cpuUsage(cpu);
  const seconds = (milliseconds: number) => `${(milliseconds / 1000).toFixed(2)} s`;
  console.log(
    `${loans.length} loans, ${file.split(".").at(-1)} of ${(bytes.length / 1e6).toFixed(1)} MB: read in ${seconds(read - start)}, ` +
      `measured in ${seconds(performance.now() - read)}, CPU ${seconds((user + system) / 1000)}, ` +
      `peak ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
  );
}

const [script = "", given] = process.argv.slice(1);
if (given) await time(given);
else {
  const folder = mkdtempSync(join(tmpdir(), "clo-bench-"));
  try {
    for (const format of ["csv", "xlsx"]) {
      for (const count of [10_000, 100_000]) {
        const file = join(folder, `tape.${format}`);
        writeFileSync(file, tape(count, format));
        execFileSync(process.execPath, [...process.execArgv, script, file], { stdio: "inherit" });
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
