# A mirror of a real CRE CLO on a SYNTHETIC tape; the LTV is ASSUMED (70% central). See ../sources.yaml.
formatVersion: 1
name: Exantas 2020-RSO8 (mirror, LTV 70%)
assetClass: cre
currency: USD
dates: { asOf: 2020-03-12, firstPayment: 2020-04-12, maturity: 2035-03-12 }
paymentsPerYear: 12
rates: { forward: 1% }
portfolio: { tape: xan-2020-rso8-ltv70.csv }

fees: { seniorExpenses: 250000, trustee: 3bp }
tranches:
  - { name: A, balance: 278446941, spread: 1.2%, target: AAA }
  - { name: A-S, balance: 64738591, spread: 1.6%, target: AAA }
  - { name: B, balance: 23946179, spread: 1.8%, target: AA- }
  - { name: C, balance: 27818876, spread: 2%, deferrable: true, target: A- }
  - { name: D, balance: 32401568, spread: 2.65%, deferrable: true, target: BBB }
  - { name: E, balance: 8390844, spread: 3.1%, deferrable: true, oc: 118.94%, ic: 120%, target: BBB- }
  - { name: Rest, balance: 86888000, equity: true }
