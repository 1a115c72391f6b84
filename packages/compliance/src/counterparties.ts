// Limits on sellers of participations and other counterparties: Moody's Appendix 5.
import { notchOf, type Pool, totalPar } from "@clo-ratings/core-portfolio";
import type { Deal } from "@clo-ratings/deal";
import { type ComplianceTest, tested } from "./test.js";

interface Counterparty {
  readonly name: string;
  par: number;
  /** Its lowest rating on the tape; zero if it has none. */
  notch: number;
  p1: boolean;
}

function counterpartiesOf({ performing }: Pool): Counterparty[] {
  const found = new Map<string, Counterparty>();
  for (const { loan, par } of performing) {
    if (!loan.counterparty) continue;
    const key = loan.counterparty.toLowerCase().replace(/\s+/g, " ");
    const party = found.get(key) ?? { name: loan.counterparty, par: 0, notch: 0, p1: false };
    party.par += par;
    party.notch = Math.max(party.notch, notchOf(loan.counterparty_rating) ?? 0);
    party.p1 ||= loan.counterparty_p1 === true;
    found.set(key, party);
  }
  return [...found.values()];
}

export function counterpartyTests({ covenants }: Deal, pool: Pool, base: number): ComplianceTest[] {
  const rows = (covenants.counterpartyLimits ?? pool.settings.tables.counterpartyLimits)
    .map((row) => ({ ...row, notch: notchOf(row.rating) as number }))
    .sort((a, b) => a.notch - b.notch);
  const parties = counterpartiesOf(pool).map((party) => {
    const at = rows.findIndex(
      ({ notch, needsP1 }) => party.notch > 0 && party.notch <= notch && (party.p1 || !needsP1),
    );
    return { ...party, at: at < 0 ? rows.length : at };
  });
  const test = (key: string, name: string, par: number, limit: number, note?: string): ComplianceTest[] => {
    const share = { group: "concentration", kind: "max", unit: "rate", level: par / base } as const;
    return tested({ ...share, key: `covenants.counterpartyLimits.${key}`, name, limit, ...(note && { note }) });
  };
  const individual = parties.flatMap(({ name, par, notch, at }) => {
    const lacksP1 = rows.some((row, above) => above < at && row.notch === notch);
    const note = notch === 0 ? "It has no counterparty_rating." : lacksP1 ? "It has no counterparty_p1." : undefined;
    return test(`individual.${name}`, `Counterparty ${name}`, par, rows[at]?.individual ?? 0, note);
  });
  const aggregate = rows.flatMap(({ rating, aggregate: limit }, row) => {
    const par = totalPar(parties.filter(({ at }) => at >= row));
    return par > 0 ? test(`aggregate.${rating}`, `Counterparties rated ${rating} or lower`, par, limit) : [];
  });
  return [...individual, ...aggregate];
}
