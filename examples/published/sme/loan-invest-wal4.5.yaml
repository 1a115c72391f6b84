# A mirror of a real deal on a SYNTHETIC tape. See ../sources.yaml for what is published and what is assumed.
formatVersion: 1
name: KBC SME Loan Invest 2017 and 2020 (mirror, WAL 4.5)
assetClass: sme
currency: EUR
dates: { asOf: 2020-07-15, firstPayment: 2020-10-15, maturity: 2054-07-15 }
paymentsPerYear: 4
rates: { forward: 0% }
portfolio: { tape: loan-invest-wal4.5.csv }
fees: { seniorExpenses: 500000 }
tranches:
  - { name: A, balance: 3500000000, spread: 0.75%, target: AA (high) }
  - { name: Sub, balance: 1500000000, equity: true }
reserves:
  - { name: Reserve, balance: 50000000, covers: [A] }
