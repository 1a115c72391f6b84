# A mirror of a real CRE CLO on a SYNTHETIC tape; the LTV is ASSUMED (70% central). See ../sources.yaml.
formatVersion: 1
name: KREF 2021-FL2 (mirror, LTV 70%)
assetClass: cre
currency: USD
dates: { asOf: 2021-08-16, firstPayment: 2021-09-16, reinvestmentEnd: 2023-08-16, maturity: 2036-08-16 }
paymentsPerYear: 12
rates: { forward: 0.8% }
portfolio: { tape: kref-2021-fl2-ltv70.csv }

fees: { seniorExpenses: 250000, trustee: 3bp }
tranches:
  - { name: A, balance: 702000000, spread: 1.07%, target: AAA }
  - { name: A-S, balance: 165750000, spread: 1.3%, target: AAA }
  - { name: B, balance: 58443182, spread: 1.8%, target: AA- }
  - { name: C, balance: 67920455, spread: 2%, deferrable: true, target: A- }
  - { name: D, balance: 78977273, spread: 2.65%, deferrable: true, target: BBB }
  - { name: E, balance: 20534091, spread: 3.1%, deferrable: true, oc: 117.87%, ic: 120%, target: BBB- }
  - { name: Rest, balance: 206375000, equity: true }
