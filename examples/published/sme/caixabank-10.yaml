# A mirror of a real deal on a SYNTHETIC tape. See ../sources.yaml for what is published and what is assumed.
formatVersion: 1
name: CaixaBank PYMES 10 (mirror)
assetClass: sme
currency: EUR
dates: { asOf: 2018-11-22, firstPayment: 2019-02-22, maturity: 2051-10-25 }
paymentsPerYear: 4
rates: { forward: 0.3% }
portfolio: { tape: caixabank-10.csv }
fees: { seniorExpenses: 500000 }
tranches:
  - { name: A, balance: 2793000000, spread: 1%, target: AA (low) }
  - { name: B, balance: 532000000, spread: 1.25%, deferrable: true, target: CCC }
reserves:
  - { name: Reserve, balance: 156275000, covers: [A] }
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
