# An invented CRE CLO of 25 floating-rate bridge loans. Edit it, then run: clo rate deal.yaml
# Write a rate as 3.5%, 350bp or 0.035, and a date as YYYY-MM-DD.
formatVersion: 1
name: Example CRE CLO (invented)
assetClass: cre
currency: USD

dates:
  asOf: 2026-01-15
  firstPayment: 2026-02-15
  effective: 2026-07-14 # The end of ramp-up. Until then the pool is taken at covenants.targetPar.
  reinvestmentEnd: 2028-01-15 # Leave it out for a static deal.
  maturity: 2041-01-15
paymentsPerYear: 12

rates:
  forward: 3.6% # One rate, a list of { date, rate }, or the path of a CSV file.

# A loan's value is ncf / cap_rate; a value or ltv column would do as well. A loan marked stabilise is modelled on
# par + future_funding against its stabilised value. A loan marked ramp_up is identified but not yet bought.
# Maturities include every extension.
portfolio:
  tape: loans.csv
  principalCash: 75000000 # Buys the ramp_up loan, and 50,000,000 more that is not yet identified.

covenants:
  targetPar: 850000000
  minWas: 3.25% # The cash flows are stressed to this spread.

cre:
  minHerfindahl: 18 # Modelled in place of the pool's own effective number of loans.
  eligibility: # These limits and the two periods class the migration risk. clo portfolio tests them.
    maxLtv: 80%
    maxStabilisedLtv: 72%
    maxLoan: 10%
    maxSponsor: 20%
    maxState: 30%
    maxPropertyType: { office: 10%, retail: 10%, hotel: 15% }

fees:
  seniorExpenses: 250000 # An amount a year; the others are yearly rates on par.
  trustee: 3bp
  seniorManagement: 10bp

# Most senior first. oc and ic are the triggers of the tests on that class and all above it.
# A target is a rating on any agency's scale; clo rate --check exits 3 if one is missed.
tranches:
  - { name: A, balance: 493000000, spread: 1.45%, target: AAA }
  - { name: B, balance: 119000000, spread: 1.95%, oc: 137%, ic: 130%, target: AAA }
  - { name: C, balance: 68000000, spread: 2.4%, deferrable: true, target: AA }
  - { name: D, balance: 51000000, spread: 3%, deferrable: true, target: A- }
  - { name: E, balance: 21250000, spread: 3.6%, deferrable: true, oc: 111.5%, ic: 120%, target: BBB }
  - { name: F, balance: 21250000, spread: 5%, deferrable: true, target: BB }
  - { name: Preferred, balance: 76500000, equity: true }

# The base loss is a stand-in, so ratings are indicative. clo methodologies lists the options that replace it.
methodologies:
  mcr-creclo:
    values: appraised # Or underwritten, if an agency has already cut them.
    manager: average # strong, average or weak.
