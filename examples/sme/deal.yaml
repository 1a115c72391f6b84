# An invented static CLO of 2,046 loans to Spanish SMEs. Edit it, then run: clo rate deal.yaml
# Write a rate as 3.5%, 350bp or 0.035, and a date as YYYY-MM-DD.
formatVersion: 1
name: Example SME CLO (invented)
assetClass: sme
currency: EUR

dates:
  asOf: 2026-01-15
  firstPayment: 2026-04-15
  maturity: 2044-01-15 # Leaves time to sell the property behind the last loans.
  # reinvestmentEnd: 2028-01-15 # Makes the pool revolve. See covenants and sme.revolving below.
paymentsPerYear: 4

rates:
  forward: 2.3% # One rate, a list of { date, rate }, or the path of a CSV file.

# CSV or XLSX, with plain headings or ECB and ESMA field codes. A bare industry number is a DBRS code.
# Loans with one collateral_id share an all-sums security.
portfolio:
  tape: loans.csv

# A revolving pool is modelled at the worst that its limits allow.
# covenants: { maxWal: 3.75, minWas: 2.4%, maxObligor: 0.75%, maxIndustry: [20%, 15%] }

sme:
  defaultHistory: default-history.csv # The originator's cohorts, by number and by amount.
  permittedVariations:
    maturity: { share: 5%, years: 2 } # The servicer may extend 5% of the pool by two years,
    rate: { share: 5%, cut: 1% } # and cut the rate on 5% of it by one point.
  setOff:
    depositProtection: 100000 # For each obligor. The tape gives the deposits.
    mitigant: 2000000 # A dedicated reserve.
  commingling:
    months: 1 # Of collections. What is not covered comes out of the cash reserve.
    mitigant: 6000000
  # revolving: { defaultTrigger: true, maxPd: 2.5%, minSecured: 30% }

fees:
  seniorExpenses: 150000 # An amount a year.
  seniorManagement: 0.1% # The servicer's fee, on par.

tranches: # Most senior first. `clo rate --check` fails if one misses its target.
  - { name: A, balance: 275000000, spread: 0.8%, target: AAA }
  - { name: B, balance: 38000000, spread: 1.5%, deferrable: true, target: AA (high) }
  - { name: C, balance: 31000000, spread: 2.75%, deferrable: true, target: BBB (high) }
  # Below its trigger, the OC test turns excess spread into repayments, as a principal deficiency ledger does.
  - { name: D, balance: 13000000, spread: 4.5%, deferrable: true, oc: 107%, target: BB (high) }
  - { name: Junior, balance: 38000000, equity: true }

reserves: # It covers senior fees and Class A interest, and shrinks with the notes to a floor.
  - { name: Cash reserve, balance: 9500000, targetShare: 2.6%, target: 1000000, releaseTo: principal }

triggers: # Once hit, the interest of this class and those below it waits until the classes above are repaid.
  - { name: Class B deferral, cumulativeDefaults: 20%, defers: B }
  - { name: Class C deferral, cumulativeDefaults: 12%, defers: C }

methodologies: # `clo methodologies` lists every option.
  dbrs-sme-diversity:
    pdSources: [sub-pool] # From the default history, not the lender's own estimates in the tape's pd column.
    selection: 1.05 # The pool is judged a little worse than the loan book.
    # The rating is indicative until the stand-ins are replaced with the agency's own figures, as in:
    # countries: { ES: { unsecured: 15%, unsecuredDelay: 2, securedDelay: 4 } }
