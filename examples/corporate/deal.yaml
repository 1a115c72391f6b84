# An invented US CLO with an invented loan tape. Any likeness to a real company is chance.
# Try: clo portfolio deal.yaml, then clo rate deal.yaml. Write a rate as 3.5%, 350bp or 0.035.
formatVersion: 1
name: Example corporate CLO (invented)
assetClass: corporate
currency: USD

dates:
  asOf: 2026-01-20
  firstPayment: 2026-04-20
  nonCallEnd: 2028-01-20
  reinvestmentEnd: 2031-01-20 # Leave it out to rate a static deal on the loans' own schedule and recoveries.
  maturity: 2039-01-20
paymentsPerYear: 4

rates:
  forward: 3.6% # One rate, a list of { date, rate }, or the path of a CSV file.

portfolio:
  tape: loans.csv # CSV, TSV or XLSX, as the trustee sends it. clo portfolio shows how it was read.
  principalCash: 2020000
  unfundedReserve: 444000 # Backs the undrawn part of the revolving loans.
  # To overrule the reader:
  # columns: { par: Principal Balance }
  # units: { spread: percent }
  # values: { industry: { Widgets: Capital Equipment } }

# A reinvesting deal is modelled on its quality covenants, or on the pool where that is worse.
covenants:
  targetPar: 500000000 # The original par of the S&P CDO Monitor test.
  maxWarf: 2850
  minDiversity: 80
  minWas: 3.3%
  minWac: 6%
  minWarr: 46.5%
  maxWal: 8 # As stepped down to asOf.
  maxFixedRate: 5%
  minFirstLien: 92.5%
  # Concentration limits, as shares of performing par plus principal cash.
  maxObligor: [2.5%, 2.5%, 2.5%, 2%] # The three largest, then all the rest.
  maxIndustry: [15%, 12%, 12%, 10%]
  minByCountry: { United States: 80% }
  maxCaa: 7.5% # The OC tests carry any excess at its price.
  maxCcc: 7.5%
  maxSecondLien: 5%
  maxBonds: 5%
  maxCovLite: 60%
  maxRevolving: 10%
  maxDeepDiscount: 20%
  maxLongDated: 0%

fees:
  seniorExpenses: 250000 # An amount a year; the others are yearly rates on par.
  trustee: 2bp
  seniorManagement: 15bp
  subordinatedManagement: 25bp

# Most senior first. oc and ic are the triggers of the tests on that class and all above it.
# A target is a rating on any agency's scale; clo rate --check exits 3 if one is missed.
tranches:
  - { name: A, balance: 305000000, spread: 1.25%, target: Aaa }
  - { name: B, balance: 64000000, spread: 1.6%, oc: 124%, ic: 120%, target: Aa2 }
  - { name: C, balance: 31000000, spread: 1.9%, deferrable: true, oc: 117%, ic: 110%, target: A2 }
  - { name: D, balance: 30000000, spread: 2.9%, deferrable: true, oc: 110%, ic: 105%, target: Baa3 }
  - { name: E, balance: 25000000, spread: 5.4%, deferrable: true, oc: 104.9%, target: Ba3 }
  - { name: Subordinated, balance: 49000000, equity: true }

# While reinvesting, a failure of this test sends up to half of the remaining interest to buy loans.
reinvestmentTest: { oc: 105.4%, divert: 50% }

methodologies:
  sp-clo:
    # The CDO Monitor's break-even default rate is c0 + c1 × WAS + c2 × WARR. These coefficients are invented.
    # Take a real deal's from its indenture.
    monitor: { c0: 0.09, c1: 3.9, c2: 1.05 }
