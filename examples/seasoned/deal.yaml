# An invented deal in its eighth year, as its trustee reports it between two payment dates. See docs/reference/seasoned-deals.md.
#   clo rate examples/seasoned/deal.yaml
#   clo portfolio examples/seasoned/deal.yaml
#   clo cashflows examples/seasoned/deal.yaml --cdr 4% --recovery 55%
formatVersion: 1
name: Example seasoned CLO (invented)
assetClass: corporate
currency: USD
dates:
  accrualStart: 2026-01-31 # the last payment date
  asOf: 2026-03-10 # the date of the report
  firstPayment: 2026-04-30 # this and maturity are month-ends, so every payment is
  reinvestmentEnd: 2023-10-31
  maturity: 2032-10-31
paymentsPerYear: 4
rates: { forward: 3.75% }
portfolio:
  principalCash: 6200000
  interestCash: 1450000
  summary:
    par: 190000000
    warf: 3050
    diversity: 46
    was: 3.55%
    warr: 46.5%
    wal: 3.4
    firstLien: 97%
    caaHaircut: 2100000
    longDated: 1.5%
    longDatedValue: 80%
    creditEstimates: 3%
    defaulted:
      - { par: 3000000, price: 38%, recovery: 45% }
      - { par: 1200000, price: 12%, recovery: 25% }
covenants: { maxWarf: 3100, minDiversity: 45, minWas: 3.4%, maxLongDated: 2%, maxCreditEstimates: 5% }
fees:
  seniorExpenses: 200000
  trustee: 2bp
  seniorManagement: 15bp
  subordinatedManagement: 25bp
  unpaid: { subordinatedManagement: 260000 }
tranches:
  - { name: A-1, balance: 0, spread: 1.05%, target: Aaa } # repaid
  - { name: A-2, balance: 72000000, spread: 1.35%, target: Aaa }
  - { name: A-IO, notional: { of: A-2 }, coupon: 0.25%, pariPassuWith: A-2 }
  - name: B
    balance: 44000000
    spread: 1.7%
    couponSteps: [{ date: 2027-10-31, spread: 1.95% }, { date: 2029-10-31, spread: 2.2% }]
    oc: 123%
    ic: 120%
  - { name: C, balance: 24000000, spread: 2.2%, deferrable: true, oc: 115%, ic: 110% }
  - { name: D, balance: 26000000, spread: 3.3%, deferrable: true, oc: 108%, ic: 105% }
  - { name: E, balance: 20000000, deferredInterest: 980000, spread: 6.1%, deferrable: true, oc: 105% }
  - { name: Subordinated, balance: 41000000, equity: true }
liquidityFacility: { limit: 2000000, spread: 1.5%, commitmentFee: 40bp, expiry: 2027-10-31 }
eventOfDefault: { oc: 102.5%, class: A-2, missedPayment: true }
# The equity's choice, so the ratings leave it out until noticeGiven is true. clo cashflows shows it.
call: { date: 2027-01-31, classes: [A-2], share: 50%, price: 98% }
