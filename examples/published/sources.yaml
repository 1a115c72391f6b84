# Real deals with published ratings, from which scripts/validation.ts writes docs/methodologies/validation.md.
# Never change an assumed input to close a gap. A deal that any figure is fitted to must say so under `fitted`.
# `classes` names those whose size and rating were published, where that is not all of them.

assumed:
  moodys-bet: WARF, diversity, WAS, WARR, WAL, triggers, fees and the forward curve
  dbrs-sme-diversity: The whole tape, which is synthetic; fees, the waterfall and the forward curve
  mcr-creclo: The whole tape, which is synthetic; spreads, triggers, fees and the forward curve

deals:
  - file: ../cases/deals/european-2021.json
    name: Ares European CLO XV
    methodology: moodys-bet
    segment: European CLOs
    fitted: The tests hold the model to within a notch of it
    source: Its offering circular, as transcribed in the public repository `theholdinco/funzies`
    published: Spreads, triggers, fees, matrix point
    assumed: WAL and its covenant, first-lien minimum, first payment date, forward curve
  - file: moodys/carlyle-euro-2017-2.json
    name: Carlyle Euro CLO 2017-2
    methodology: moodys-bet
    segment: European CLOs
    source: Moody's release PR_431589; Prospect News 821453
    published: Spreads, dates
  - file: moodys/carysfort-park-2021.json
    name: Carysfort Park CLO
    methodology: moodys-bet
    segment: European CLOs
    source: Moody's release PR_442285, with provisional ratings
  - file: moodys/saratoga-2013-1-2018.json
    name: Saratoga CLO 2013-1, as reset in 2018
    methodology: moodys-bet
    segment: US CLOs
    source: Saratoga Investment's release; Prospect News 920802. The interest-only class E-2 is left out
    published: Spreads, par
  - file: moodys/carlyle-us-2022-1.json
    name: Carlyle US CLO 2022-1
    methodology: moodys-bet
    segment: US CLOs
    source: A reprint of Moody's release of 25 April 2022, with provisional ratings
  - file: moodys/palmer-square-elf-2022-1.json
    name: Palmer Square European Loan Funding 2022-1
    methodology: moodys-bet
    segment: Static CLOs
    source: Moody's release PR_461639, with provisional ratings; Prospect News 1141433
    published: That it is static; dates
  - file: moodys/kcap-senior-funding-i-2013.json
    name: KCAP Senior Funding I
    methodology: moodys-bet
    segment: Middle-market deals of 2011 and 2013
    source: Prospect News 496191
    published: Spreads, dates
  - file: moodys/prospect-capital-funding-2011.json
    name: Prospect Capital Funding
    methodology: moodys-bet
    segment: Middle-market deals of 2011 and 2013
    source: A reprint of Moody's release of 22 November 2011
    published: Par, WARF, diversity, WARR, default probability
    assumed: WAS, WAL, triggers, fees and the forward curve

  - file: sme/caixabank-10.yaml
    name: CaixaBank PYMES 10
    methodology: dbrs-sme-diversity
    segment: Spanish SME deals
    fitted: The rise in rates and the basis stress were fitted to it
    source: DBRS's ratings of November 2018. The release's address was not recorded
    assumed: The PD, and the rest of the synthetic tape; fees, the waterfall and the forward curve
  - file: sme/caixabank-13.yaml
    name: CaixaBank PYMES 13
    methodology: dbrs-sme-diversity
    segment: Spanish SME deals
    fitted: Spain's unsecured recoveries are taken from it
    source: "[DBRS's release of 13 November 2024](https://dbrs.morningstar.com/research/442907)"
    published: A PD of 1.6%, recoveries, and that no loan is secured
    assumed: Class sizes, the rest of the synthetic tape, fees, the waterfall and the forward curve
  - file: sme/loan-invest-wal4.5.yaml
    name: KBC's SME Loan Invest
    methodology: dbrs-sme-diversity
    segment: Belgian SME deals
    classes: []
    defaultRates:
      - { level: AAA, rate: 0.337, date: 2023-03-10 }
      - { level: AAA, rate: 0.310, date: 2025-02-26 }
    source: DBRS's releases of [March 2023](https://dbrs.morningstar.com/research/410736) and [February 2025](https://dbrs.morningstar.com/research/448508)
    published: A PD of 1.8%, and default rates
    assumed: The WAL of 4.5 years, the rest of the synthetic tape, and the notes

  - file: cre/acres-2021-fl1-ltv70.yaml
    name: ACRES 2021-FL1
    methodology: mcr-creclo
    segment: CRE CLOs
    fitted: The loan model's stresses were fitted to it
    source: A reprint of its press release of 7 May 2021; par from [DBRS Morningstar](https://dbrs.morningstar.com/research/395356)
    assumed: An LTV of 70%, and the rest of the synthetic tape; spreads, triggers, fees and the forward curve
  - file: cre/kref-2021-fl2-ltv70.yaml
    name: KREF 2021-FL2
    methodology: mcr-creclo
    segment: CRE CLOs
    classes: [A, A-S]
    fitted: The loan model's stresses were fitted to it
    source: A reprint of the sponsor's 8-K of 16 August 2021; par from [DBRS Morningstar](https://dbrs.morningstar.com/research/419030)
    assumed: As for ACRES, and the classes below A-S
  - file: cre/xan-2020-rso8-ltv70.yaml
    name: Exantas 2020-RSO8
    methodology: mcr-creclo
    segment: CRE CLOs
    classes: [E]
    fitted: The loan model's stresses were fitted to it
    source: The sponsor's 10-Q for the third quarter of 2020; [DBRS Morningstar](https://dbrs.morningstar.com/research/357880)
    assumed: As for ACRES; that its senior notes are A to E, and how they divide
  - file: cre/comm-ubs5-morningstar-ltv.yaml
    name: COMM 2014-UBS5
    methodology: mcr-creclo
    segment: A conduit CMBS, which is no CRE CLO
    source: Morningstar's figures of 2014. The report's address was not recorded
    published: Morningstar's own LTV of 86.5%
    assumed: The rest of the synthetic tape, which has ten-year loans and no cash flows
