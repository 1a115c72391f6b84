// The fourth law: a stress, a what-if or a trade gives what the deal gives when it is written out with that change.
// The deals are written out here by hand, with none of the code under test.
import { rateWhatIf, stressDeal, tradeDeal } from "@clo-ratings/analysis";
import { notchOf, ratingAt } from "@clo-ratings/core-portfolio";
import { poolOfDeal } from "@clo-ratings/deal";
import { rateDeal } from "@clo-ratings/methodology";
import { checked, kindOf, withPortfolio } from "../../../../packages/laws/src/deals.js";
import { drawOf } from "../../../../packages/laws/src/draw.js";
import { differenceOf } from "../../../../packages/laws/src/same-pool.js";
import { assetClassesOf, everyRung, specimenOf } from "../../../../packages/laws/src/specimens.js";

const eachLoan = (deal, change) =>
  withPortfolio(deal, { loans: deal.portfolio.loans?.map((loan) => ({ ...loan, ...change(loan) })) });

/** Moves a figure in the summary and in its covenant, wherever the deal has them. */
function moved(deal, figure, covenant, move) {
  const own = (figures, key) => figures && { ...figures, [key]: figures[key] && move(figures[key]) };
  const covenants = own(deal.covenants, covenant);
  return { ...withPortfolio(deal, { summary: own(deal.portfolio.summary, figure) }), covenants };
}

/** S&P's figures for a summary are among its options. */
function withSpFigures(deal, keys, factor) {
  const own = deal.methodologies["sp-clo"];
  if (!own) return deal;
  const figures = Object.fromEntries(keys.map((key) => [key, own[key] * factor]));
  return { ...deal, methodologies: { "sp-clo": { ...own, ...figures } } };
}

const SECURITY = ["property_value", "peak_value", "value", "ncf"];

const cut = (loan, factor) =>
  Object.fromEntries(["par", ...SECURITY].map((field) => [field, loan[field] && loan[field] * factor]));

/** A stress that picks loans also moves the covenants, which the stresses' own tests check. */
function withoutCovenants({ covenants: { maxWal }, ...deal }) {
  const { revolving, ...sme } = deal.sme ?? {};
  return { ...deal, dates: { ...deal.dates, effective: undefined }, covenants: { maxWal }, sme: deal.sme && sme };
}

const largest = (deal, keyOf) => {
  const pars = new Map();
  for (const { loan, par } of poolOfDeal(deal).performing) pars.set(keyOf(loan), (pars.get(keyOf(loan)) ?? 0) + par);
  return [...pars].sort((a, b) => b[1] - a[1]).map(([key]) => key);
};

/** `plain` asks for a tape with no quirks, and `summary` for none. */
const CASES = {
  defaults: {
    tape: true,
    prepare: withoutCovenants,
    stress: { defaults: 4 },
    written(deal) {
      const names = largest(deal, ({ group, obligor }) => group ?? obligor).slice(0, 4);
      const held = new Map(poolOfDeal(deal, { unrated: "other-agencies" }).performing.map((one) => [one.loan.id, one]));
      return eachLoan(deal, ({ id, group, obligor, price }) => {
        if (!names.includes(group ?? obligor) || !held.has(id)) return {};
        const distressed = price < 0.8 ? Math.min(price, held.get(id).recovery.rate) : undefined;
        return { defaulted: true, price: distressed, dip: false, current_pay: false };
      });
    },
  },
  spread: {
    stress: { spread: -0.004 },
    written: (deal) =>
      eachLoan(
        moved(deal, "was", "minWas", (was) => was - 0.004),
        ({ spread, step_down }) => ({ spread: spread && spread - 0.004, step_down: step_down && step_down - 0.004 }),
      ),
  },
  par: {
    plain: true,
    stress: { par: -0.03 },
    written: (deal) =>
      eachLoan(
        moved(deal, "par", "targetPar", (par) => par * 0.97),
        (loan) => cut(loan, 0.97),
      ),
  },
  rates: {
    whatIf: { rates: 0.01 },
    written({ rates, ...deal }) {
      const { forward } = rates;
      const higher = Array.isArray(forward)
        ? forward.map(({ date, rate }) => ({ date, rate: rate + 0.01 }))
        : forward + 0.01;
      return { ...deal, rates: { ...rates, forward: higher } };
    },
  },
  warf: {
    summary: true,
    // A stress moves the modelled WARF, with whatever a basket adds to it.
    prepare: (deal) => ({ ...deal, covenants: { ...deal.covenants, maxUnrated: undefined } }),
    stress: { warf: 0.2 },
    written: (deal) =>
      withSpFigures(
        moved(deal, "warf", "maxWarf", (warf) => warf * 1.2),
        ["spwarf"],
        1.2,
      ),
  },
  diversity: {
    summary: true,
    whatIf: { diversity: 0.7 },
    written: (deal) =>
      withSpFigures(
        moved(deal, "diversity", "minDiversity", (score) => Math.floor(score * 0.7 + 1e-9)),
        ["odm", "idm"],
        0.7,
      ),
  },
  downgrade: {
    tape: true,
    plain: true,
    corporate: true,
    prepare: withoutCovenants,
    stress: { notches: 2 },
    written(deal) {
      const [industry] = largest(deal, (loan) => loan.industry);
      const agencies = {
        cfr: "moodys",
        facility_rating: "moodys",
        sp_rating: "sp",
        sp_credit_estimate: "sp",
        sp_issue_rating: "sp",
      };
      const lowered = (loan) =>
        Object.entries(agencies).map(([column, agency]) => [
          column,
          loan[column] && ratingAt(Math.min(19, notchOf(loan[column]) + 2), agency),
        ]);
      return eachLoan(deal, (loan) => (loan.industry === industry ? Object.fromEntries(lowered(loan)) : {}));
    },
  },
  trade: {
    tape: true,
    trades({ portfolio: { loans } }) {
      const [sold, model] = [loans.at(-2), loans.at(-1)];
      const bought = { ...model, ...cut(model, sold.par / model.par / 2), id: "New", obligor: "Newcomer", price: 0.98 };
      return [
        { side: "sell", loan: { id: sold.id, par: sold.par, price: 0.9 } },
        { side: "buy", loan: bought },
      ];
    },
    written(deal, [sale, { loan: bought }]) {
      const { loans, principalCash = 0 } = deal.portfolio;
      return withPortfolio(deal, {
        loans: [...loans.filter(({ id }) => id !== sale.loan.id), { ...bought, purchase_price: 0.98 }],
        principalCash: principalCash + 0.9 * sale.loan.par - 0.98 * bought.par,
      });
    },
  },
};

export const CHANGES = Object.keys(CASES);

/** What differs between the two ways to one change of one generated deal. Nothing, if the law holds. */
export function differencesAsWritten(methodology, name, seed, number) {
  const { tape, plain, summary, corporate, prepare = (deal) => deal, stress, whatIf, trades, written } = CASES[name];
  const draw = drawOf(seed, number);
  const [assetClass] = assetClassesOf(methodology);
  if ((summary || corporate) && assetClass !== "corporate") return [];
  const kindAt = () => {
    const kind = kindOf(assetClass, draw);
    // A stress keeps a deal on its case of the matrix, and a deal that is written out would choose again.
    const clauses = kind.clauses.filter((clause) => clause !== "matrix");
    return { ...kind, clauses, summary: summary ?? (kind.summary && !tape), mess: plain ? 0 : kind.mess };
  };
  const mode = methodology.laws?.modes?.monitoring && number % 2 === 0 ? "monitoring" : undefined;
  const specimen = specimenOf(methodology, kindAt, mode, draw, () => ({ focus: [{ tranche: "C", notch: 1 }] }));
  const deal = checked(prepare(specimen.deal));
  const context = { focus: everyRung(methodology, deal).focus.filter(({ notch }) => notch === 1 || notch === 9) };
  // A stress reports only ratings, so the figures are taken from the last call that it makes.
  const calls = [];
  const watched = {
    ...methodology,
    rate(given, _, own) {
      calls.push([given, own]);
      return { status: "missing-data", reason: "Only the call is wanted." };
    },
  };
  const made = trades?.(deal);
  if (stress)
    stressDeal(deal, [watched], { stresses: [{ name, ...stress }], distances: false, results: [specimen.result] });
  if (whatIf) rateWhatIf(watched, deal, whatIf);
  if (made) tradeDeal(deal, made, [watched]);
  const [given, { shock, downgrade }] = calls.at(-1);
  const found = rateDeal(methodology, given, {}, { ...context, shock, downgrade });
  const changed = checked(written(deal, made));
  const difference = differenceOf(rateDeal(methodology, changed, {}, context), found);
  return difference
    ? [{ law: 4, number, mode, message: `${name}, set against the deal written out, ${difference}`, deal, changed }]
    : [];
}
