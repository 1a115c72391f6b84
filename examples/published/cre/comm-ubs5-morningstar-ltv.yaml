# A conduit CMBS, to test the base loan model alone. See ../sources.yaml.
formatVersion: 1
name: COMM 2014-UBS5 at Morningstar LTV
assetClass: cre
currency: USD
dates: { asOf: 2014-09-03, firstPayment: 2014-10-03, maturity: 2044-09-03 }
paymentsPerYear: 12
rates: { forward: 2% }
portfolio: { tape: comm-ubs5-morningstar-ltv.csv }
tranches:
  - { name: A, balance: 991451300, coupon: 3.5%, target: AAA }
  - { name: A-M, balance: 100915579, coupon: 3.5%, target: AAA }
  - { name: B, balance: 63736155, coupon: 3.5%, target: AA }
  - { name: C, balance: 53113462, coupon: 3.5%, target: A- }
  - { name: Rest, balance: 207142504, equity: true }
methodologies:
  mcr-creclo: { structuralBenefit: false, values: underwritten }
