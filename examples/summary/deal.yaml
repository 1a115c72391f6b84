# An invented US CLO, with its pool given as summary figures. Edit it, then run: clo rate deal.yaml
# Write a rate as 3.5%, 350bp or 0.035, and a date as YYYY-MM-DD.
formatVersion: 1
name: Example CLO (invented)
assetClass: corporate
currency: USD

dates:
  asOf: 2026-01-20
  firstPayment: 2026-04-20
  reinvestmentEnd: 2031-01-20 # Leave it out for a static deal.
  maturity: 2039-01-20
paymentsPerYear: 4

rates:
  forward: 3.6% # One rate, a list of { date, rate }, or the path of a CSV file.

# The pool as it is today. To use a loan tape, replace summary with: tape: loans.csv
portfolio:
  summary:
    par: 400000000
    warf: 2700
    diversity: 78
    was: 3.5%
    warr: 47%
    wal: 5.1 # Years.
    firstLien: 97%

# A reinvesting deal is modelled on its covenants, or on the pool where that is worse.
covenants:
  maxWarf: 2800
  minDiversity: 75
  minWas: 3.4%
  minWarr: 46.5%
  maxWal: 8 # As stepped down to asOf.
  minFirstLien: 92.5%

fees:
  seniorExpenses: 225000 # An amount a year; the others are yearly rates on par.
  trustee: 2bp
  seniorManagement: 15bp
  subordinatedManagement: 25bp

# Most senior first. oc and ic are the triggers of the tests on that class and all above it.
# A target is a rating on any agency's scale; clo rate --check exits 3 if one is missed.
tranches:
  - { name: A, balance: 248000000, spread: 1.25%, target: Aaa }
  - { name: B, balance: 50000000, spread: 1.6%, oc: 124%, ic: 120%, target: Aa2 }
  - { name: C, balance: 22000000, spread: 1.9%, deferrable: true, oc: 117%, ic: 110%, target: A2 }
  - { name: D, balance: 24000000, spread: 2.9%, deferrable: true, oc: 110%, ic: 105%, target: Baa3 }
  - { name: E, balance: 20000000, spread: 5.4%, deferrable: true, oc: 104.9%, target: Ba3 }
  - { name: Subordinated, balance: 39000000, equity: true }

# While reinvesting, a failure of this test sends up to half of the remaining interest to buy loans.
reinvestmentTest: { oc: 105.4%, divert: 50% }
