// Lays simulated interest and exchange rates over the default scenarios (sections 2.3.3.6 and 2.3.3.7).
import { seededNormals } from "@clo-ratings/methodology";
import type { SpikeTiming } from "@clo-ratings/tables-moodys";
import { forwardRate, periodsOf, type Scenario } from "@clo-ratings/waterfall";
import { type Case, SIMULATED, scenarioCases } from "../model/cases.js";
import { pathsSchema } from "../options.js";
import { cite, type TableInForce } from "../tables.js";
import { type Analysis, lacking, optionError } from "../workings.js";
import { exchangeRatePath, type Normals, type RateStart, ratePaths } from "./market-paths.js";

/** The second sub-pool's market, where it differs from the deal's. */
export interface SecondMarket {
  readonly currency?: string;
  readonly forward?: number;
}

type Draw = (scenario: Scenario, normals: Normals) => Scenario;

/** The entry for two currencies in either order. The user's own comes last, and wins. */
function ofPair(
  table: TableInForce<Readonly<Record<string, number>>>,
  option: string,
  pair: readonly string[],
  { workings }: Analysis,
): number {
  const names = [pair.join("/"), pair.toReversed().join("/")];
  const found = Object.entries(table.data).findLast(([name]) => names.includes(name));
  if (!found)
    throw lacking(`${table.name} are not published for ${names[0]}. Give one in the option tables.${option}.`);
  workings.state(cite(table, found[1], "rate"));
  return found[1];
}

function startOf(currency: string, rate: number, { tables, workings }: Analysis): RateStart {
  const process = tables.rateProcesses.data[currency];
  if (!process)
    throw lacking(
      `Appendix 7 has no interest rate process for ${currency}. Give one in the option tables.rateProcesses.`,
    );
  workings.state({ ...cite(tables.rateProcesses, { ...process }, "rate"), name: `Interest rate process, ${currency}` });
  return { process, rate };
}

const periodStarts = ({ deal }: Analysis): number[] => [0, ...periodsOf(deal).times.slice(0, -1)];

/** Cox-Ingersoll-Ross paths from today's index, in place of the forward curve. */
function rateDraw(analysis: Analysis, { currency, forward }: SecondMarket): Draw {
  const { deal, tables } = analysis;
  const today = forwardRate(deal.rates.forward, deal.dates.asOf);
  const starts = [startOf(deal.currency, today, analysis)];
  if (periodsOf(deal).starts.some((date) => forwardRate(deal.rates.forward, date) !== today)) {
    const message =
      "Simulated rates start from today's index and revert to Appendix 7's mean, so the rest of rates.forward moves no expected loss. Compare with a rating without the option paths.";
    analysis.workings.warn({ code: "forward-curve-not-simulated", message });
  }
  if (currency || forward !== undefined) starts.push(startOf(currency ?? deal.currency, forward ?? today, analysis));
  const correlation = currency
    ? ofPair(tables.rateCorrelations, "rateCorrelations", [deal.currency, currency], analysis)
    : 1;
  const years = periodStarts(analysis);
  return (_, normals) => {
    const [path, indexPath] = ratePaths(starts, correlation, years, normals);
    return { rates: { path }, second: { indexPath } };
  };
}

function exchangeDraw(analysis: Analysis, currency: string): Draw {
  const { deal, tables } = analysis;
  const volatility = ofPair(
    tables.exchangeRateVolatilities,
    "exchangeRateVolatilities",
    [deal.currency, currency],
    analysis,
  );
  const years = [...periodsOf(deal).times];
  return (scenario, normals) => ({
    ...scenario,
    second: { ...scenario.second, exchangeRates: exchangeRatePath(volatility, years, normals) },
  });
}

/** Formula 2, on the second sub-pool's own flat curve. */
function onOwnCurve(cases: Case[], analysis: Analysis, forward: number | undefined): Case[] {
  if (forward === undefined) return cases;
  const years = periodStarts(analysis);
  return cases.map(({ scenario, ...rest }) => {
    const indexPath = years.map(
      (time) => forward * Math.exp((scenario.rates?.omega ?? 0) * analysis.deal.rates.volatility * Math.sqrt(time)),
    );
    return { ...rest, scenario: { ...scenario, second: { indexPath } } };
  });
}

/**
 * The cases of a rating. Simulated paths are shared out evenly between the usual cases, which keep their weights, so
 * paths with no volatility give the plain result.
 */
export function casesOf(analysis: Analysis, timings: readonly SpikeTiming[], second: SecondMarket): Case[] {
  const { options, workings } = analysis;
  const { count, seed, rates } = options.paths ?? pathsSchema.parse({ rates: "scenarios" });
  if (options.paths?.rates === "scenarios" && !options.secondPool?.currency) {
    throw optionError(
      ["paths", "rates"],
      "leaves nothing to simulate",
      "Give secondPool.currency, or use rates: simulated.",
    );
  }
  const simulated = rates === "simulated";
  const strata = simulated
    ? timings.map(
        ({ spikeYear, shares, spans, weight }): Case => ({
          spikeYear,
          curve: SIMULATED,
          weight,
          timing: shares,
          spans,
          scenario: {},
        }),
      )
    : onOwnCurve(scenarioCases(analysis, timings), analysis, second.forward);
  const draws = [
    ...(simulated ? [rateDraw(analysis, second)] : []),
    ...(second.currency ? [exchangeDraw(analysis, second.currency)] : []),
  ];
  if (draws.length === 0) return strata;

  const each = Math.max(2, Math.ceil(count / strata.length));
  const what = [
    simulated && "interest rates from today's index",
    second.currency && "an exchange rate with a constant mean, independent of interest rates",
  ];
  const source = `Appendices 7 and 8: ${what.filter(Boolean).join("; ")}`;
  workings.state({
    name: "Simulated paths",
    value: `${each * strata.length}, with the seed ${seed}`,
    basis: "interpreted",
    source,
  });
  const normals = seededNormals(seed, 1);
  return strata.flatMap((stratum) =>
    Array.from({ length: each }, (_, path) => ({
      ...stratum,
      path: path + 1,
      weight: stratum.weight / each,
      scenario: draws.reduce((scenario, draw) => draw(scenario, normals), stratum.scenario),
    })),
  );
}
