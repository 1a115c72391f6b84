# An invented deal that uses most of what docs/reference/waterfall.md describes.
#   clo waterfall examples/waterfall/deal.yaml
#   clo cashflows examples/waterfall/deal.yaml --cdr 6% --recovery 55%
formatVersion: 1
name: Example CLO with its own clauses (invented)
assetClass: corporate
currency: USD
dates: { asOf: 2026-01-15, firstPayment: 2026-04-15, nonCallEnd: 2028-01-15, reinvestmentEnd: 2030-01-15, maturity: 2038-01-15 }
paymentsPerYear: 4
rates: { forward: 3.75% }
portfolio:
  summary: { par: 400000000, warf: 2750, diversity: 70, was: 3.6%, wac: 7%, warr: 47%, wal: 5, fixedRate: 5%, firstLien: 97% }
covenants: { maxWarf: 2850, minDiversity: 65, minWas: 3.5%, minWac: 7%, minWarr: 46%, maxWal: 7, minFirstLien: 92.5% }
fees:
  seniorExpenses: 300000
  trustee: 2bp
  seniorExpenseCap: 275000
  seniorManagement: 15bp
  subordinatedManagement: 25bp
  incentive: { hurdle: 12%, share: 20% }
tranches:
  - { name: X, balance: 4000000, spread: 1%, schedule: { instalments: 8, from: 2026-07-15 } }
  - { name: A, balance: 248000000, spread: 1.3%, pariPassuWith: X, stepUp: { date: 2032-01-15, spread: 1.8% } }
  - { name: B, balance: 52000000, spread: 1.7%, floor: 0.5%, oc: 123%, ic: 120% }
  - { name: C, balance: 26000000, spread: 2.1%, deferrable: true, oc: 115%, ic: 110% }
  - { name: D, balance: 24000000, spread: 3.2%, deferrable: true, oc: 108%, ic: 105% }
  - { name: E, balance: 16000000, spread: 6%, deferrable: true, oc: 104%, turbo: 15% }
  - { name: Subordinated, balance: 38000000, equity: true }
reinvestmentTest: { oc: 105%, divert: 50% }
reserves:
  - { name: Interest reserve, balance: 1500000, releaseDate: 2028-01-15 }
hedges:
  - { name: Swap, type: swap, pays: fixed, rate: 3.7%, notional: 20000000, end: 2031-01-15 }
triggers:
  - { name: Defaults, cumulativeDefaults: 45%, defers: E }
eventOfDefault: { oc: 102.5%, missedPayment: true }
