# A mirror of a real deal on a SYNTHETIC tape. See ../sources.yaml for what is published and what is assumed.
formatVersion: 1
name: CaixaBank PYMES 13 (mirror)
assetClass: sme
currency: EUR
dates: { asOf: 2023-11-15, firstPayment: 2024-02-15, maturity: 2047-04-18 }
paymentsPerYear: 4
rates: { forward: 3% }
portfolio: { tape: caixabank-13.csv }
fees: { seniorExpenses: 500000 }
tranches:
  - { name: A, balance: 2610000000, coupon: 2.5%, target: AA }
  - { name: B, balance: 390000000, coupon: 2.75%, deferrable: true, target: BB }
reserves:
  - { name: Reserve, balance: 141000000, covers: [A] }
waterfall:
  combined:
    - { pay: fees, to: [seniorExpenses] }
    - { pay: interest, to: A }
    - { pay: interest, to: A, source: Reserve }
    - { pay: principal, to: A, upTo: deficiency }
    - { pay: reserve, to: Reserve }
    - { pay: interest, to: B }
    - { pay: deferredInterest, to: B }
    - { pay: principal, to: B, upTo: deficiency }
    - { pay: equity }
