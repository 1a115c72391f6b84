// The headers under which each of our columns is seen, best first. A column's own name needs no entry.
// One that ends in ? is vague, and is taken only if its values fit the field.
import { type AssetClass, LOAN_FIELDS, type Loan } from "@clo-ratings/core-portfolio";
import type { Fields } from "../table/find-header.js";
import { codeIn, headerKey } from "../table/header-names.js";

/** Columns that are folded into a loan's fields, or that describe the tape. */
type Helper =
  /** First or second, which refines a `lien` of "senior secured". */
  | "lien_priority"
  /** A flag that makes a senior secured loan a second lien. */
  | "second_lien"
  /** A flag that makes a first lien last out. */
  | "last_out"
  /** Arrears of principal. The greater of this and `days_past_due` counts. */
  | "principal_days_past_due"
  /** A CRE property's name, which also names a loan that has no obligor. */
  | "property_name"
  /** Whether a CRE row is a loan or one of its properties. */
  | "row_type"
  /** The tape's date. */
  | "as_of"
  /** Free text, which may give the lien or show a bond, equity or cash. */
  | "instrument"
  /** Whether a fund's balance is principal (PA), shares (NS) or contracts (NC). */
  | "quantity_unit"
  /** The marks of the notes under the table, one of which may mean non-accrual. */
  | "footnotes";

/** A fund has one column for a loan's par and a share's number: "Par Amount / Units", "Shares/Par Value". */
const PAR_OR_SHARES = ["Par", "Par Value", "Par Amount", "Principal", "Principal Amount", "Face Amount", "Face Value"]
  .flatMap((par) =>
    ["Shares", "Units", "Quantity", "Number of Shares", "Shares/Units"].flatMap((shares) => [
      `${par}/${shares}`,
      `${shares}/${par}`,
      `${par} or ${shares}`,
      `${shares} or ${par}`,
    ]),
  )
  .join("|");

/** AS codes are fields of the ECB's SME template, and CRPL codes those of ESMA's Annex 4. Names such as curCd are Form N-PORT's. */
const HEADERS: Readonly<Partial<Record<keyof Loan, string>> & Record<Helper, string>> = {
  id:
    "LoanX ID|LoanX|LX ID|Loan ID|Loan ID Number|Loan Identifier|Loan Number|Loan No|Facility ID|Asset ID|" +
    "Security ID|" +
    "CUSIP|ISIN|Identifier|AS3|CRPL2|CRPL3|Original Underlying Exposure Identifier|" +
    "New Underlying Exposure Identifier|CRPL26|Issuer CUSIP|Security Identifier",
  obligor:
    "Obligor Name|Issuer|Issuer Name|Issuer/Borrower Name|Issuer/Borrower|Borrower|Borrower Name|Company Name|" +
    "Company|" +
    "Portfolio Company|Obligor ID|Borrower ID|Borrower Identifier|Issuer ID|AS7|CRPL4|CRPL5|" +
    "Original Obligor Identifier|" +
    "New Obligor Identifier|Loan Name|Name|Portfolio Company Name|Name of Issuer|Company/Investment|Security Name?|" +
    "Holding Name?|Holding?|Holdings?|Asset Name?|Investments?|Investment?|Security Description?|Security?|" +
    "Description?",
  group: "AffiliateID|Affiliate|Affiliate Group|Obligor Group|Borrower Group|Group ID|Group Company Identifier|AS8",
  par:
    "Principal Funded Balance|Funded Balance|Funded Amount|Funded Par|Current Balance|Current Principal Balance|" +
    "Principal Balance|Par Amount|Current Par|Current Par Amount|Par Balance|Par Value|Principal Amount|" +
    "Cut-off Date Balance|Cut-off Date Principal Balance|Cut-off Balance|AS55|CRPL39|Outstanding Balance|" +
    "Outstanding Principal|Outstanding Principal Balance|Outstanding Amount|Current Face|Current Loan Balance|" +
    "Loan Balance|Face Amount|Balance|Principal|Notional|Nominal|Outstanding|Face Value|Principal/Par|Par/Principal|" +
    "Principal Amount, Par Value or Shares|" +
    `${PAR_OR_SHARES}|Quantity?|Shares Held?|Shares?`,
  unfunded: "Unfunded Amount|Unfunded Balance|Unfunded Commitment|Principal Unfunded Balance|Undrawn|Undrawn Amount",
  commitment_fee: "Commitment Fee Rate|Unused Fee|Undrawn Fee",
  currency:
    "Native Currency|Currency Code|Asset Currency|CCY|AS52|CRPL37|Loan Denomination Currency|Currency Denomination|" +
    "curCd|Local Currency",
  fx_rate: "Exchange Rate|exchangeRt",
  hedged: "Is Hedged|Currency Hedged|Asset Swap|AS53|Loan Hedged",
  asset_type: "Security Type|Instrument Type|Obligation Type|AS25|CRPL24|assetCat",
  lien: "Lien Type|Seniority|Security Level|Seniority Level|Moody's Priority Category|Ranking|AS26|CRPL27",
  lien_priority: "Lien Position|Lien Rank",
  second_lien: "Is Second Lein|Is Second Lien|Second Lien Loan|Second Lien Flag|2nd Lien",
  last_out: "First Lien Last Out Loan|First Lien Last Out|Is First Lien Last Out|FLLO",
  industry:
    "Moody's Industry Classification|Moody's Industry Name|Moody's Industry|Moody's Industry Category|" +
    "Moody's Industry Group|Moody's Industry Code|DBRS Industry|DBRS Industry Code|Industry Name|" +
    "Industry Classification|Industry Code|S&P Industry|S&P Industry Name|S&P Industry Classification|" +
    "NACE Code|NACE|NACE Industry Code|AS42|CRPL14|AS40|GICS Industry|GICS Sub-Industry|GICS Industry Group|" +
    "Industry Group|Industry Sector|Industry Description|NAICS|NAICS Code|NAICS Description|NAICS Title|" +
    "NAICS Industry|SIC|SIC Code|SIC Description|SIC Industry|" +
    "NACE Section|NACE Rev. 2|NACE Rev. 2 Code|NACE Sector|Sector|GICS Sector",
  country:
    "Country Name|Country Code|Country of Domicile|Domicile|Obligor Country|Issuer Country|AS15|invCountry|" +
    "Investment Country|CRPL10?|Geographic Region - Obligor?",
  province: "Geographic Region|Geographic Region - Obligor|Obligor Region|Borrower Region|NUTS|NUTS Code|AS17|CRPL10",
  region: "Moody's Region|region",
  country_ceiling: "Moody's Country Ceiling",
  unitranche: "Is Unitranche|Unitranche Loan",
  cov_lite: "Covenant Lite|Is Cov Lite|Cov-Lite Loan|Cov-Lite Flag",
  rate_type:
    "Coupon Type|Interest Rate Type|Interest Type|Fixed/Floating|Fixed or Floating|Fixed/Float|AS83|CRPL52|" +
    "couponKind|Reference Rate?|Index?|Rate Index?|Benchmark?|Base Rate?|Reference?|Ref. Rate?|Floating Rate Index?",
  spread:
    "Margin|Current Spread|Coupon Spread|Current Margin|Floating Spread|Stated Spread|Loan Spread|Gross Margin|" +
    "Interest Margin|Interest Rate Margin|Current Interest Rate Margin|SOFR Spread|Libor Spread|AS85|CRPL56|" +
    "Reference Rate and Spread|Reference Rate/Spread|Index and Spread|Index/Spread|Spread Above Index|" +
    "Spread Over Index|Basis Point Spread Above Index|Spread Above Reference Rate|Reference Rate?|Index?",
  coupon:
    "Current Coupon|All In Rate|Coupon Rate|Interest Rate|Current Interest Rate|Current Rate|Fixed Coupon|Fixed Rate|" +
    "Mortgage Rate|AS80|CRPL53|annualizedRt|Annualized Rate|Total Coupon|Total Rate|Rate?|Interest?|" +
    "Investment Interest Rate?|Interest Terms?",
  floor:
    "Index Floor|Index Floor Rate|Libor Floor|SOFR Floor|Euribor Floor|Base Rate Floor|Floor Rate|Benchmark Floor|" +
    "AS82|CRPL59|Interest Floor Rate|Interest Rate Floor",
  step_down: "Step-Down Spread|Step-Down Rate",
  pik_rate: "PIK Spread|PIK Margin|PIK Coupon|PIK?",
  pik:
    "PIK?|Is PIKing|PIKing|Deferring|Deferring Obligation|CRPL31|Payment in Kind|isPaidKind|" +
    "Is Any Portion Interest Paid|areIntrstPmntsInArrs|Are Any Interest Payment",
  maturity:
    "Maturity Date or Anticipated Repayment Date|Maturity Date|Stated Maturity|Stated Maturity Date|" +
    "Current Maturity Date|" +
    "Initial Maturity Date|Final Maturity Date|Final Maturity|Legal Maturity|Mat Date|AS51|CRPL34|maturityDt|" +
    "Maturity/Expiration Date|Maturity/Expiration",
  amortisation:
    "Amortization|Amortisation Type|Amortization Type|Amortisation Schedule|Amortization Schedule|Repayment Type|" +
    "AS62|CRPL46",
  balloon: "Balloon Amount|Balloon Payment|AS66|CRPL51",
  payments_per_year: "Principal Payment Frequency|Scheduled Principal Payment Frequency|AS58|CRPL48",
  cfr:
    "Moody's CFR|Moody's CF Rating|Moody's Corporate Family Rating|Corporate Family Rating|" +
    "Moody's Corp Family Rating|" +
    "Moody's Issuer Rating|Moody's Obligor Rating|AS33|Moody's Public Rating|Moody's Public Rating (equivalent)",
  default_probability_rating:
    "Moody's DP Rating - WARF|Moody's Adjusted Rating|Moody's Adjusted DP Rating|Moody's Default Probability Rating|" +
    "Moody's DP Rating|Moody's DPR",
  facility_rating:
    "Moody's Facility Rating|Moody's Reported Rating|Moody's Issue Rating|Moody's Loan Rating|" +
    "Moody's Security Rating|" +
    "Moody's Rating|Moody's|Moody's/S&P|S&P/Moody's|Moody's/S&P Rating|S&P/Moody's Rating|Moody's/S&P/Fitch",
  senior_unsecured_rating: "Moody's Senior Unsecured Rating",
  senior_secured_rating: "Moody's Senior Secured Rating",
  subordinated_rating: "Moody's Subordinated Rating",
  watch:
    "Moody's Credit Watch|Moody's Watch|Moody's Rating Watch|Moody's Watch Status|Moody's Review|Credit Watch|" +
    "Watch Status",
  credit_estimate: "Moody's Credit Estimate",
  credit_estimate_date: "Moody's Credit Estimate Date",
  riskcalc_rating: "RiskCalc|Moody's RiskCalc Rating",
  sp_rating:
    "S&P Issuer Rating|S&P Issuer Credit Rating|S&P ICR|S&P|AS32|S&P Public Rating|S&P Public Rating (equivalent)",
  fitch_rating:
    "Fitch Issuer Rating|Fitch Issuer Default Rating|Fitch IDR|Fitch|AS34|Fitch Public Rating|" +
    "Fitch Public Rating (equivalent)",
  dbrs_rating:
    "DBRS Issuer Rating|Morningstar DBRS Rating|DBRS Credit Estimate|DBRS|AS35|DBRS Public Rating|" +
    "DBRS Public Rating (equivalent)",
  pd: "One-Year PD|1Y PD|PD 1Y|1-Year PD|Probability of Default|Default Probability|Annual PD|AS30|Bank Internal Rating?",
  grade: "Internal Grade|Internal Rating|Rating Grade|Risk Grade",
  recovery: "Moody's Recovery Rate|Moody's Recovery|Moody's RR|Recovery Rate",
  price:
    "Market Price|Last Price|Current Price|Bid Price|Mid Price|Mark Price|Market Value|CRPL41|Fair Value|valUSD|" +
    "Currency Value",
  purchase_price: "Gross Purchase Price|Cost Price|Acquisition Price|CRPL43",
  deep_discount: "Discount Obligation|Is Discount Obligation|Deep Discount Obligation",
  defaulted:
    "Default Status|Default Obligation|Defaulted Obligation|Is Defaulted|Is Default|Default Flag|Defaulted Flag|" +
    "In Default|Default|AS121|CRPL79|Account Status|AS122|" +
    "Default or Foreclosure on the loan per the transaction definition|" +
    "Default or Foreclosure on the loan per Basel III definition|Non-Accrual|Is Non-Accrual|Non-Accrual Flag|" +
    "Non-Accrual Status|Accrual Status?|Loan Status?|Payment Status?|Performance Status?|Credit Status?|" +
    "Asset Status?|Status?",
  default_date: "Date of Default|Defaulted Date|AS124|CRPL82",
  current_pay: "Current Pay Obligation|Is Current Pay",
  dip: "DIP Loan|Is DIP|DIP Collateral Obligation|DIP Flag",
  counterparty: "Selling Institution",
  counterparty_rating: "Selling Institution Rating",
  sub_pool: "Segment|Borrower Size",
  days_past_due:
    "DPD|Days in Arrears|Number of Days in Arrears|Days Delinquent|Number of Days in Interest Arrears|AS116|CRPL78",
  principal_days_past_due: "Number of Days in Principal Arrears|AS118",
  property_type: "General Property Type|Primary Property Type",
  property_value: "Collateral Value|Current Valuation Amount",
  collateral_id: "Collateral Identifier|Original Collateral Identifier|CRPC3|CRPC4",
  peak_value: "Peak Property Value",
  prior_charges: "Prior Charge|Prior Liens|Prior Balances|Prior Principal Balances|CRPL40",
  mortgage_amount: "Mortgage Inscription|Mortgage Inscription Amount",
  derivative_exposure: "Swap Exposure",
  debt_to_ebitda: "Debt/EBITDA|Total Debt/EBITDA",
  deposits: "Deposit Amount|Borrower Deposit Amount|Borrower Deposit Amounts|AS44|CRPL87",
  state: "Property State",
  msa: "Metropolitan Statistical Area|Metro Area|CBSA|MSA Name",
  sponsor: "Related Group|sponsor|Sponsor Name|Sponsor Group",
  ncf: "Underwritten Net Cash Flow|Underwritten NCF|UW NCF|Net Cash Flow|As-Is NCF|In-Place NCF",
  cap_rate: "Capitalization Rate|Capitalisation Rate|As-Is Cap Rate",
  value: "value?|Appraised Value|As-Is Appraised Value|As-Is Value|Appraisal Value",
  ltv:
    "Cut-off Date LTV Ratio|Cut-off Date LTV|Cut-off Date As-Is LTV Ratio|As-Is LTV|As-Is LTV Ratio|LTV Ratio|" +
    "Current LTV|Loan to Value",
  whole_loan_balance: "Whole Loan Cut-off Date Balance",
  future_funding: "Future Funding Amount|Future Funding Commitment|Unfunded Future Funding|Future Funding Balance",
  stabilised_ncf: "Stabilized NCF|Stabilized Net Cash Flow|Underwritten Stabilized NCF|As-Stabilized NCF",
  stabilised_value: "Stabilized Value|Stabilized Appraised Value|As-Stabilized Value|As-Stabilized Appraised Value",
  stabilised_ltv: "Stabilized LTV|Stabilized LTV Ratio|As-Stabilized LTV|As-Stabilized LTV Ratio",
  stabilise: "Stabilize",
  ramp_up: "Delayed Close|Ramp Loan",
  property_name: "Property/Loan Name|Loan/Property Name",
  row_type: "Loan / Property Flag|Property Flag|Loan/Property",
  as_of:
    "As Of Date|Determination Date|Pool Cut-off Date|Data Cut-Off Date|AS1|CRPL6|repPdDate|Position Date|Holdings Date",
  instrument:
    "Investment Type?|Type of Investment?|Investment?|Investments?|Facility Type?|Loan Type?|Debt Type?|Instrument?|" +
    "Investment Description?|Security?|Security Description?|Asset Class?|Asset Category?|Type?|Facility?|" +
    "Facility Name?|Asset Name?|Security Name?|Tranche?|Title?|Issuer Title?|Description?",
  quantity_unit: "Units?|Unit?",
  footnotes: "Footnote|Footnote References|Tickmarks",
};

/** Headers whose meaning depends on the kind of pool. */
const BY_ASSET_CLASS: Readonly<Record<AssetClass, Readonly<Record<string, readonly string[]>>>> = {
  corporate: {
    cfr: ["Issuer Rating", "Rating", "Ratings?", "Credit Rating?", "Rating (Moody's/S&P)", "Rating (S&P/Moody's)"],
    price: ["Value?"],
  },
  sme: { property_value: ["Appraised Value", "CRPC10"], property_type: ["Collateral Type", "CRPC9"] },
  cre: { value: ["Property Value"] },
};

export function tapeFields(assetClass: AssetClass = "corporate"): Fields {
  const names = [...new Set([...Object.keys(LOAN_FIELDS), ...Object.keys(HEADERS)])].filter(
    (name) => name !== "properties",
  );
  const headersOf = (name: string): string[] => [
    ...(HEADERS[name as Helper]?.split("|") ?? []),
    ...(BY_ASSET_CLASS[assetClass][name] ?? []),
  ];
  return Object.fromEntries(names.map((name) => [name, headersOf(name)]));
}

let corporate: Fields | undefined;

/** Whether the header is one that the field takes only on its values. */
export function isVague(field: string, header: string): boolean {
  corporate ??= tapeFields();
  const keys = [headerKey(header), codeIn(header)];
  return corporate[field]?.some((known) => known.endsWith("?") && keys.includes(headerKey(known))) ?? false;
}
