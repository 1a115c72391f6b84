# A mirror of a real CRE CLO on a SYNTHETIC tape; the LTV is ASSUMED (70% central). See ../sources.yaml.
formatVersion: 1
name: ACRES 2021-FL1 (mirror, LTV 70%)
assetClass: cre
currency: USD
dates: { asOf: 2021-05-12, firstPayment: 2021-06-12, reinvestmentEnd: 2023-05-12, maturity: 2036-05-12 }
paymentsPerYear: 12
rates: { forward: 0.8% }
portfolio: { tape: acres-2021-fl1-ltv70.csv }
covenants: { minWas: 2.75% }
fees: { seniorExpenses: 250000, trustee: 3bp }
tranches:
  - { name: A, balance: 431400000, spread: 1.2%, target: AAA }
  - { name: A-S, balance: 100300000, spread: 1.6%, target: AAA }
  - { name: B, balance: 37100000, spread: 1.8%, target: AA- }
  - { name: C, balance: 43100000, spread: 2%, deferrable: true, target: A- }
  - { name: D, balance: 50200000, spread: 2.65%, deferrable: true, target: BBB }
  - { name: E, balance: 13000000, spread: 3.1%, deferrable: true, oc: 117.89%, ic: 120%, target: BBB- }
  - { name: Rest, balance: 127500000, equity: true }
