# What each warning code means, by group. A code that the source raises and this file lacks fails a test.
Reading a file:
  after-total: Rows below the tape's total were read as loans too.
  all-fixed: The tape has coupons and no spreads, so every loan was read as fixed-rate.
  all-in-rate: A floating-rate loan has only an all-in rate. Its spread is taken as that rate less the index.
  amortisation: A word in the amortisation column gives no schedule, so the loan was read as a bullet.
  as-of: The tape's own date is ambiguous, differs between rows, or is not the date on which it is measured.
  asset-class: The tape's columns do not show its kind of pool, or suggest another kind than was used.
  borrower-above: A row with no borrower took the one from the row above.
  cash-rows: Rows of cash or money funds were left out. Give cash that the deal holds as portfolio.principalCash.
  curve-gap: The curve file has no rate for some dates, so the curve runs straight across them.
  curve-tenor: The curve file has several tenors. The one that matches the deal's payments was read.
  curve-unit: The curve's rates were read as fractions, but could be percentages. Set rates.units.
  date-order: A column does not show whether the day or the month comes first, so an order was assumed.
  default-date: A loan has a default date but is flagged as performing. It was read as defaulted.
  defaulted-section: The loans under a heading such as "Defaulted" were read as defaulted.
  encoding: A table was read as Windows-1252, and its names look garbled. Save it as UTF-8.
  fixed-spread: A fixed-rate loan has no coupon, so its spread was read as the coupon.
  footnote-default: A footnote that says non-accrual or default was read as a default.
  footnotes: The tape has footnote marks without their notes, so a default that they mark is missed.
  foreign-value: A fair value is in another currency than the par and there is no exchange rate, so it gives no price.
  formula-zero: A formula may never have been calculated, and was read as 0. Open the workbook and save it.
  fx-inverted: The tape's exchange rates were read as so many units to the dollar, as Form N-PORT gives them.
  headings: Headings between the rows gave a lien, industry or country to the loans under them.
  hidden-rows: Rows that are hidden or filtered out in the sheet were read too.
  hidden-total: One row's par is the sum of all the others. It was read as a loan, but may be a total.
  industry-by-word: An industry was placed by a word in its name. The mapping is ours, and model-labelled.
  industry-codes: Numbers under an S&P header were read as Moody's or DBRS's industry codes.
  late-curve: The forward curve starts after the first payment date.
  legacy-encoding: The deal file is not UTF-8, and was read as Windows-1252.
  low-price: A price was read as about 1% of par or less. Check the column's unit.
  matrix-columns: The matrix file has columns that were not read.
  matrix-falls: The matrix's WARF falls where spread or diversity rises. Check it against the indenture.
  matrix-gaps: The matrix has empty cells, which are taken as cases that do not exist.
  merged-amount: An amount is merged across several rows, and counts only in the first.
  no-as-of: The tape gives no date, so lives are measured from today. Give --as-of.
  no-par: Rows with no par were left out.
  no-rate: Some rows have neither a spread nor a fixed coupon.
  one-borrower: Names that differ only in their facility, such as "Term Loan B", count as one obligor.
  orphan-property: A property's row belongs to no loan that was read.
  other-sheets: The workbook has other sheets that might be the table. Name the right one under `sheet`.
  repeated-row: A row repeats another, and both count. If it is a duplicate, list it under portfolio.skipRows.
  scale-assumed: An M in a header or a cell was read as millions, but could mean thousands.
  second-column: Empty cells in one column were filled from the next closest column for the same field.
  short-rows: Some rows have fewer cells than there are headers. The last cells were taken as empty.
  skip-rows: portfolio.skipRows names a line that has no row to leave out.
  skipped-row: A row of the default history, such as a total, was left out.
  spare-column: A methodology's own column has a bad value. No methodology of this run needs it, so it is left unread.
  stale-curve: The forward curve ends before the as-of date, so its last rate holds for the deal's whole life.
  subtotal: A subtotal does not match the loans above it.
  swapped-dates: A spreadsheet may have swapped the day and the month in some dates.
  template-codes: Bare numbers were read as the codes of the ECB's template. If they are the lender's own, map them under portfolio.values.
  unit: A column of rates was read as fractions, because its values are small.
  unknown-industry: An industry's name is not known. Such loans count as having none.
  unread-column: A field has no column, and one that was not read looks like it. The message gives the setting that reads it.
  unused-setting: A setting for reading a file has nothing to act on.
  zero-name: A 0 in a column of names was read as no name.
  zero-spread: A loan with a coupon and a spread of zero was read as fixed-rate.
The loans:
  defaulted-elsewhere: Another agency rates a loan CC or lower, but Moody's rating is used and no default is counted.
  mapped-industries: Industries from another list were mapped to Moody's. The mapping is ours, and model-labelled.
  no-cfr: An obligor has no corporate family rating, so it is rated one notch below its secured debt.
  no-currency: A loan has an fx_rate and no currency, so no currency risk is counted.
  no-facility-rating: A loan has no rating of its own. A first lien is rated like its obligor, and other debt a notch lower.
  no-industry: Some loans have no industry. They count with the largest.
  no-instrument-rating: A loan has no facility rating and no corporate family rating, so its recovery is that of Caa3 debt.
  no-lien: Some loans have no lien, and are taken as senior unsecured. If none has one, the first-lien covenant may stand in.
  no-maturity: Some loans have no maturity, and take the pool's latest.
  no-obligor: Some loans have no obligor. Each counts as its own, which may overstate diversity.
  no-spread: Some loans have no spread or fixed coupon, and are credited with none.
  obligor-in-default: A loan is flagged as performing although its obligor is in default on other debt.
  past-maturity: A loan matured on or before the as-of date, and is taken to repay at once.
  riskcalc-not-qualified: A RiskCalc rating is not used, since the obligor fails the conditions of Moody's Appendix 11.
  riskcalc-over-limit: More par is rated by RiskCalc than Appendix 11 allows. The excess counts as unrated.
  riskcalc-stale: A RiskCalc rating has no date in the last year.
  riskcalc-unchecked: A RiskCalc rating is taken to meet Appendix 11's conditions, since the tape lacks the columns to check them.
  structured-finance-basket: The pool holds enough structured finance for Moody's to cut its diversity score. The cut is not published, and is not made.
  undated-credit-estimate: A credit estimate has no date, and is taken as current.
  undated-pik: A loan pays in kind and has no pik_since. It earns no spread, and the OC tests carry it as defaulted.
  unflagged-default: A loan has no default flag, but counts as defaulted because of its rating or its arrears.
  unhedged-currency: A loan is in another currency with no hedge. Today's exchange rate is held for life.
  unmapped-pd: A corporate loan's `pd` is not used, since a lender's own measure counts only once it is mapped.
  unpriced-caa: Caa loans over their limit have no price, so the OC tests carry them at par, which flatters the tests.
  unpriced-default: A defaulted loan has no price, so it counts at its recovery rate even if the market is lower.
  unpriced-discount: A deep-discount loan has no purchase price, so the OC tests carry it at its market price, or at par.
  unrated-loans: Some loans have no rating that the methodology can use, so one is assumed. The warning's `share` says how much of the par.
The deal:
  all-first-lien: A summary gives no first-lien share, so every loan recovers as a first lien.
  before-edition: The deal's date is years before the edition of the text that is built here. A rating of that time followed other rules.
  expired-facility: The liquidity facility expires before the first payment, and is never drawn.
  idle-hedge: A hedge covers no whole period, and changes nothing.
  idle-option: An option has nothing to act on in this deal.
  instruments-not-rated: The methodology does not rate combination notes or other notes built on tranches.
  interest-in-arrears: A note has already missed interest. Its rating looks only at payments from now on.
  interest-only: No agency's text covers an interest-only class, so the way in which it is rated is ours.
  junior-above-senior: A class rates above one that ranks ahead of it. The message gives the cause.
  liquidation-price: The pool is sold on acceleration at the deal's own price, which can raise a rating.
  long-first-period: The first payment is over 400 days after the as-of date. Check its year.
  methodology-not-loaded: The deal has options for a methodology that is not loaded, so its tests are missing. Check the id, or add --plugin.
  mistyped-methodology: A key under `methodologies` is close to a methodology's id, so its options are not used.
  no-accrual-start: The deal has portfolio.interestCash but no dates.accrualStart, which flatters every class.
  no-covenant: The deal reinvests but lacks a covenant, so the pool's own figure is used. Trading could worsen it.
  no-interest-cash: The deal has dates.accrualStart but no portfolio.interestCash, so a class can miss its first coupon.
  no-long-dated-value: A summary has long-dated loans and no price for them, so they are sold at the lowest value.
  no-purchases: The deal gives terms for buying loans, but buys none.
  one-matrix-case: The ratings rest on one case of the indenture's matrix. `clo matrix` checks the others.
  own-projection: Every run uses the deal's own `projection`, which no agency has assumed.
  par-above-target: Collateral above the target par counts in full, though a manager who trades need not keep it.
  short-without-defaults: A class misses a payment even with no further defaults. Check the balances, the dates and which classes can defer.
  stack-against-pool: The tranches add up to twice the collateral or more, or to three quarters of it or less (a quarter, if no equity is listed).
  table-out-of-order: In a table that you supplied, a worse rating or lien is treated more kindly than a better one.
  target-out-of-reach: The loans and cash fall short of the target par. A CRE pool is rated as far as they go, and any other as fully ramped.
  tranche-order: A note has a better target than one in the rank above it or, without targets, a lower spread. List the most senior first.
  unfunded-commitments: Unfunded commitments have no reserve or revolving note behind them, so they are not collateral.
  unhedged-basket: The deal may hold unhedged loans in other currencies, and the ratings leave out that risk.
  unused-option: An option has no effect on this deal. The message says why.
  unused-table: A table that you supplied is not used, since the deal has a summary and no loans.
  wal-over-covenant: The pool's WAL is over its covenant, which caps the WAL that is modelled.
  wal-past-maturity: The modelled WAL is longer than the notes' life, so some loans are sold below par.
  wal-within-reinvestment: The WAL ends before reinvestment does, so the longer life of the cash flows is modelled.
Sizing, trades and `clo diff`:
  few-loans-matched: Little of the old tape was found on the new one, so the rest shows as sold and bought.
  held-by-instrument: Sizing keeps a class large enough to cover what an instrument holds of it.
  new-before-old: The new deal's date is before the old one's. Check the order of the two.
  no-base-case: The base case could not be run, so sizing shows no equity IRR.
  out-of-scope: The matrix is for a deal outside the scope of Moody's text.
  tape-against-summary: One deal has a tape and the other a summary, so no loan can be named.
  junior-without-target: Sizing grew the debt above a class that has no target, and so did not protect its rating.
  trigger-at-floor: A resized class's OC trigger could not keep its cushion, and is set at 100.01%.
  unfunded-purchase: The purchases cost more than the sales and the principal cash bring in.
  unpriced-trade: A trade had no price, and went at par.
"`moodys-bet`":
  binomial-unsuitable: The pool is too uneven for the binomial. Compare with the option secondPool or loanByLoan.
  ceilings-below-tape: The option countryCeilings puts less par under a low ceiling than the tape does.
  defaulted-at-performing-price: A defaulted loan is priced like a performing one, and recovers that price. The price may be out of date.
  defaults-in-an-option: Defaults are listed in the option defaultedHoldings, which only Moody's sees. Move them to portfolio.summary.defaulted.
  diversity-not-modelled: The loan-by-loan simulation has no diversity score, so a stress on it changes nothing.
  early-maturity: A class is capped because it may not be repaid by its own early maturity.
  forward-curve-not-simulated: Simulated rates start from today's index, so the rest of the forward curve has no effect.
  large-currency-risk: More of the pool is unhedged than haircuts suit. Simulate the exchange rate with secondPool.currency.
  no-refinancing-scenario: The deal has no dates.nonCallEnd, so an instrument is rated with no refinancing scenario.
  off-market-coupon: An instrument pays less than the index, but is rated as a standard promise.
  simulation-noise: The simulation is too coarse to settle a rating, so another seed may change it.
  stress-not-applied: Moody's stresses credit estimates and structured finance further under other methodologies. That is not applied.
  upgrade-on-downgrade-assumptions: A class would be upgraded on the assumptions for a downgrade, which are the kinder ones.
  was-counts-floors: The WAS test counts index floors, whose benefit can erode. Allow for that with the option wasHaircut.
"`dbrs-cdr`":
  below-second-lien: The text has no recovery for subordinated debt or structured finance, so the second-lien rate is used. It may be high.
  instrument-risk: An instrument has a feature for which Morningstar may add stresses. Try the option instrumentStresses.
  low-diversity: The diversity score is low enough for Morningstar to add stresses that it does not publish.
  no-instruments: The option instrumentStresses is set, but the deal has no instruments.
  no-long-dated: The option longDatedHaircut is set, but no loan outlives the notes or may do so.
  no-unitranche: The option unitrancheAsSecondLien is set, but no loan is flagged `unitranche`.
  outsized-current-pay: The current-pay bucket is large enough for Morningstar to raise its targets. See the option additionalAdjustment.
  targets-out-of-order: In the targets that you supplied, a higher rating is easier to pass than a lower one.
  unusual-ccc: The CCC share is high enough for Morningstar to raise its targets. See the option additionalAdjustment.
"`ejr`":
  coupon-below-index: A class earns less than the rate at which it is discounted, so it shows a loss even when paid in full.
  own-wars: The option `wars` replaces the pool's own score, so no trade or change of rating moves it.
  wars-without-tables: An Egan-Jones score is read against Moody's tables, which alone can lower a rating.
"`dbrs-sme-diversity`":
  beyond-idealised-table: The tenor is over ten years, so the idealised table is extended at its last year's slope.
  collateral-values-differ: Loans that share a collateral_id give it different values. The lowest is used.
  cross-default: A loan counts as defaulted because its obligor has defaulted on another.
  expired-credit-estimates: A credit estimate is over a year old. It is used as given.
  history-basis-missing: The default history lacks the figures that historyBasis names, so the other measure is used.
  history-by-amount-only: The default history has amounts but no numbers of loans, for which the agency may add a stress.
  history-without-repayments: Some cohorts show no repayments, and are taken to run off as the pool does.
  large-arrears-bucket: More par is in arrears without a penalty than the text typically allows.
  large-obligors: An obligor with over 5% of par takes the loan book's default probability, which the text allows only in a granular pool.
  late-recoveries: Some recoveries are due after the notes mature, and count in full then, which flatters the notes.
  long-dated: Part of the pool is due after the notes mature, and is sold then.
  no-amortisation: Some loans have no amortisation, and are taken as bullets.
  no-property-value: A loan's property has no value, so the loan counts as unsecured.
  no-set-off-exposure: The deal has sme.setOff but no amount and no deposits, so nothing is lost to set-off.
  no-wal-covenant: The pool revolves with no WAL covenant, so its own WAL is used.
  obligor-pds-differ: An obligor's loans have different default probabilities. The highest is used for all.
  open-replenishment-criteria: The pool revolves without some criteria, so those figures stay as they are today.
  precision-not-reached: The simulation stopped before it reached its target error.
  regional-limit: A regional limit is broken, or may be. The model has no regional factor, so allow for it with the option `selection`.
  repeated-property: Two loans of one obligor have the same property value, and count as sharing one property.
  short-history: The default history covers under five years.
  short-loans-hide-life: The pool's WAL will rise once its short loans mature. See the option rollForward.
  spent-cohorts: Some cohorts nearly ran off within one row of the history, so its default probability may be too low.
  summary-gaps: The summary lacks some figures, so they are assumed.
  unknown-prior-charges: A lower-ranking mortgage has no prior_charges, so the loan counts as unsecured.
  unknown-sub-pools: A loan's sub_pool has no default probability of its own.
  unmapped-grades: A loan's grade is not in the option `grades`.
  unmitigated-set-off: The tape's deposits and derivatives are set off in full, since sme.setOff gives no protection.
  unsecured-with-property: A loan has a property value and an unsecured lien, and counts as unsecured.
  unused-country: Recovery terms are given for a country that no loan is in.
  unused-covenant: A covenant on Moody's measures does not move this model. Give its counterpart under sme.revolving.
  unused-pd-source: No loan takes its default probability from a source that you supplied.
  unused-selection: The option `selection` moves only pool-wide and sub-pool probabilities, and no loan uses those.
  within-simulation-error: A class passes or fails by less than two standard errors, so another seed could change its rating.
  zero-pd: A loan has a default probability of zero, and never defaults. If zero means unknown, leave the cell empty.
"`mcr-creclo`":
  currency-not-stressed: Unhedged loans keep today's exchange rate, since the text has no stress for it.
  defaulted-at-pool-severity: Loans in default lose at the pool's severity from your options, whatever their own values.
  fails-with-fewer-defaults: A class is whole at its rating's default rate but not at every lower one, since it relies on recoveries or on a tripped test.
  herfindahl-below-covenant: The pool is less diverse than its covenant. The covenant is modelled, which flatters the pool.
  junior-loan: A junior loan has no prior_charges, so it is taken to be levered to 100% and to recover nothing.
  long-dated-loans: Some loans are due after the notes mature, and are sold then at par less each level's loss.
  ltv-below-balance: The tape's loan-to-value is well below the loan's balance over its value. It is used as given.
  ltv-out-of-range: A loan-to-value is under 10% or over 150%. Check the units.
  negative-benefit: The cash flows ask for more enhancement than the credit model alone does.
  negative-cash-flow: A negative net cash flow gives no value, so the tape's value or loan-to-value is taken as it stands.
  no-eligibility: The deal can buy loans but lacks some limits under cre.eligibility, so its criteria count as neither tight nor weak.
  no-msa: Some loans have no metropolitan area. Each state is taken as one, or as its largest named one.
  no-property-type: Some loans have no property type. A CRE loan is stressed as the most volatile type, and an SME loan counts as unsecured.
  no-stabilised-value: A loan is chosen for stabilising but has no stabilised figures, so it is modelled as it is.
  no-state: Some loans have no state, and count with the largest.
  not-stabilised: A loan has stabilised figures, but nothing says whether to use them, so it is modelled as it is.
  ramp-up-unfunded: The ramp_up loans cost more than the deal's principal cash.
  short-of-target: The collateral is short of the target par, and is rated as it is.
  sponsor-concentration: One sponsor has a large share of par, which the diversity score does not count. See the option extraPenalty.
  stabilised-far-below: Stabilising more than halves a loan's loan-to-value. Check its figures.
  unused-summary: The summary has figures that this model does not use.
  unused-credit-data: Losses come from leverage, coverage and term, so a loan's `pd`, `recovery` and price in default are not used.
"`sp-clo`":
  country-group: A loan's country is not known to be in S&P's group A, so group B's recoveries are used.
  given-benchmarks: Options replace figures from the loans, so a trade or a change to a loan does not move them.
  given-sdr: The option `sdr` holds for the pool that it was run on, so a trade does not move it.
  no-country: A loan has no recovery rating and no country, so a lower group's recoveries are used.
  no-cov-lite: The tape does not say which loans are covenant-lite. Those recover less, so recoveries may be high.
  no-region: A loan has no region or country, and counts in the largest region.
  no-sp-industry: The industry column stands in for S&P's, so industry diversity may differ from the trustee's.
  no-supplemental-tests: A summary has no obligors or industries, so the largest-obligor and largest-industry tests are skipped.
  rated-below-ccc: A loan that S&P rates CC or lower counts as defaulted, though it is not flagged.
  ratings-from-moodys: A loan has no S&P rating, so Moody's is used, less one or two notches.
  recoveries-by-level: The option `warr` has no rate for some levels, so a higher level's is used and those ratings are too low.
  recovery-estimate-out-of-range: A point estimate is outside its recovery rating's range. The lower of the two counts.
  sdr-outside-fit: The scenario default rates below AAA are our stand-in, and this pool is outside the range that it was fitted on.
  structured-finance-recovery: Structured finance has no recovery table here, so the rates of subordinated debt are used.
