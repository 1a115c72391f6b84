import type { Json, Unit } from "./workings.js";

function grouped(value: number, decimals: number): string {
  const [whole = "", fraction] = Math.abs(value).toFixed(decimals).split(".");
  const digits = whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "");
  return value < 0 && /[1-9]/.test(digits) ? `-${digits}` : digits;
}

/** Aaa hurdles start at 0.0000275%, so a loss keeps three figures down to there. */
function loss(value: number): string {
  const percent = Math.abs(value) * 100;
  if (percent === 0) return "0%";
  if (percent < 1e-6) return "<0.000001%";
  return `${grouped(value * 100, Math.min(7, Math.max(2, 2 - Math.floor(Math.log10(percent)))))}%`;
}

const FORMATS: Readonly<Record<Unit, (value: number) => string>> = {
  text: String,
  rate: (value) => `${grouped(value * 100, 2)}%`,
  loss,
  amount: (value) => grouped(value, 0),
  years: (value) => grouped(value, 2),
  factor: (value) => `${grouped(value, 3).replace(/0$/, "")}×`,
  number: (value) => String(Number(value.toFixed(Math.abs(value) < 100 ? 4 : 1))),
};

/** A value as an analyst reads it, the same in every terminal, page and report. */
export function formatValue(value: Json | undefined, unit: Unit = "number"): string {
  if (value === null || value === undefined) return "–";
  if (typeof value === "number") return FORMATS[unit](value);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value;
  if (Array.isArray(value)) return value.map((item) => formatValue(item, unit)).join(", ");
  return Object.entries(value)
    .map(([key, item]) => `${key} ${formatValue(item, unit)}`)
    .join("; ");
}
