// Industries as people name them outside the agencies' lists: everyday words, GICS sectors and sub-industries, the
// headings of BDCs and loan funds, and NAICS, SIC and NACE titles. The mapping is interpreted and model-labelled.

export interface Sector {
  readonly moodys: number;
  readonly dbrs: number;
  /** Whole names, separated by bars. */
  readonly names: string;
  /** How a word starts in any longer name of this sector. */
  readonly words: string;
  /** The first digits of its codes. The longest that fits a code wins. */
  readonly naics: string;
  readonly sic: string;
}

const sector = (moodys: number, dbrs: number, names: string, words = "", naics = "", sic = ""): Sector => ({
  moodys,
  dbrs,
  names,
  words,
  naics,
  sic,
});

/** A name with words of several sectors is in the first: a retailer of furniture is a retailer. */
export const SECTORS: readonly Sector[] = [
  sector(
    3,
    7,
    "Real Estate|Property|REIT|REITs|Real Estate & Rental & Leasing|Real Estate Activities|Real Estate Services|" +
      "Buildings & Real Estate",
    "real estate|reits?\\b",
    "53",
    "65 6798",
  ),
  sector(
    3,
    29,
    "Insurance Services|Insurance Brokers|Insurance Brokerage|Insurance Carriers|Reinsurance|Property & Casualty",
    "insurance|reinsur",
    "524",
    "63 64",
  ),
  sector(
    4,
    23,
    "Restaurants|Restaurant|Food Services|Foodservice|Catering|Dining|Food Services & Drinking Places",
    "restaurant|(?:eating|drinking) places|food service|caterer",
    "722",
    "58",
  ),
  sector(
    2,
    3,
    "Auto|Autos|Automobile|Auto Parts|Automobiles & Components|Automotive Retail|Auto Aftermarket|Tires & Rubber|" +
      "Transportation Equipment|Transportation Equipment Manufacturing",
    "auto(?:s|motive|mobiles?)?\\b|motor vehicle|motorcycle|car (?:dealer|wash)",
    "336 441 8111",
    "37 55 75",
  ),
  sector(
    22,
    21,
    "Grocery|Supermarkets|Food Retail|Drug Retail|Food Stores|Food & Drug Retailers|Food & Beverage Stores|" +
      "Pharmacies",
    "grocery stores|supermarket|(?:food|drug|convenience|beverage) (?:stores|retail)",
    "445 446 456",
    "54 591",
  ),
  sector(32, 22, "Food Distributors|Food Distribution", "grocer(?:y|ies) and related", "4244", "514"),
  sector(
    32,
    8,
    "Distribution|Wholesale Trade|Wholesalers|Distribution Services|Distribution & Wholesale|" +
      "Industrial Distribution",
    "wholesal(?!e bank)",
    "42",
    "50 51",
  ),
  sector(
    22,
    35,
    "Retailing|Retailers|Retailer|Retail Trade|Retail Stores|E-commerce|" +
      "Consumer Discretionary Distribution & Retail|Retailing & Distribution|Wholesale & Retail Trade|" +
      "Wholesale & Retail Trade; Repair of Motor Vehicles & Motorcycles",
    "retail(?! bank)|stores\\b|gasoline stations|e commerce",
    "44 45",
    "52 53 56 57 59 554",
  ),
  sector(
    15,
    15,
    "Pharma|Pharmaceutical|Biotech|Life Sciences|Pharmaceuticals, Biotechnology & Life Sciences|" +
      "Drug Discovery & Development",
    "pharma|biotech|biopharma|biological|life science|drugs?\\b",
    "3254",
    "283",
  ),
  sector(
    15,
    25,
    "Health|Medical|Healthcare Services|Health Services|Healthcare Providers|Health Care Equipment & Services|" +
      "Healthcare Products|Healthcare Equipment|Healthcare IT|Health Care Facilities|Health Care Supplies|" +
      "Health Care Distributors|Managed Health Care|Medical Devices|Medical Technology|Medtech|Hospitals|Dental|" +
      "Veterinary|Health Care & Social Assistance|Social Assistance|Social Services|" +
      "Human Health & Social Work Activities|Healthcare, Education & Childcare",
    "health(?! club)|medical|hospitals?\\b|dental|dentist|physician|nursing|surgical|veterinar|diagnostic|outpatient",
    "62 3391 54194",
    "80 83 384 385",
  ),
  sector(
    16,
    17,
    "Tech Hardware|Technology Distributors|Measuring, Analyzing & Controlling Instruments|" +
      "Measuring, Analyzing & Controlling Instruments; Photographic, Medical & Optical Goods; Watches & Clocks|" +
      "Instruments & Related Products|Technology|Tech|High Technology|Information Technology|IT|Software & Services|" +
      "Application Software|Systems Software|Enterprise Software|SaaS|Internet|Internet Services|Cybersecurity|" +
      "Technology Hardware|Technology Hardware & Equipment|Computer Hardware|Computers|Electronics|" +
      "Electronic Components|Semiconductors|Technology & Electronics|Information|Information & Communication|" +
      "Electronic & Other Electrical Equipment & Components",
    "software|semiconductor|saas\\b|cyber|computer (?:and|hardware|storage|peripheral|equipment)|electronic (?:comp|equip|manuf)|printed circuit",
    "334 51 5112 5132",
    "357 367 38 7372",
  ),
  sector(
    16,
    8,
    "Information Technology Services|Technology Services|IT Consulting|IT Consulting & Other Services|" +
      "Information Services|Data Services|Data Centers|Internet Services & Infrastructure",
    "information technology|it services|computer|data (?:mining|processing|cent|analytic)|internet|cloud\\b",
    "518 519 5415",
    "737",
  ),
  sector(
    1,
    1,
    "Aerospace|Defense|Defence|Aviation|Government Services",
    "aerospace|aircraft|defen[sc]e|missile|ordnance",
    "3364",
    "372 376 348 381",
  ),
  sector(
    3,
    6,
    "Asset Management|Investment Management|Wealth Management|Brokerage|Investment Funds|" +
      "Funds, Trusts & Other Financial Vehicles",
    "(?:asset|wealth|investment) (?:manage|advi|bank)|securities|security (?:and commodity )?brokers|commodity contracts",
    "523 525",
    "62",
  ),
  sector(
    3,
    20,
    "Finance|Financial|Financials|Banking|Diversified Financials|Specialty Finance|Specialized Finance|Fintech|" +
      "Payments|Finance & Insurance|Finance, Insurance & Real Estate|Financial & Insurance Activities|" +
      "Depository Institutions|Transaction & Payment Processing Services",
    "financ|bank(?:s|ing)\\b(?! loan)|lending|credit (?:intermed|institution|union|card)",
    "52",
    "60 61",
  ),
  sector(
    3,
    12,
    "Holding Companies|Management of Companies & Enterprises|Holding & Other Investment Offices|" +
      "Multi-Sector Holdings",
    "",
    "55",
    "67",
  ),
  sector(30, 39, "Gas Distribution|Natural Gas Distribution", "gas (?:utilit|distribution)", "2212", "492"),
  sector(
    31,
    39,
    "Water|Water Supply|Water Supply; Sewerage, Waste Management & Remediation Activities",
    "water (?:utilit|supply)|sewage|sewerage",
    "2213",
    "494",
  ),
  sector(
    11,
    39,
    "Power|Power Generation|Renewables|Renewable Energy|Renewable Electricity|Solar|Alternative Energy|Electricity",
    "power (?:generat|produc)|renewable|solar\\b",
    "22111",
  ),
  sector(
    29,
    39,
    "Utility|Electric Services|Electric, Gas & Sanitary Services|Electricity, Gas, Steam & Air Conditioning Supply",
    "utilit(?:y|ies)\\b(?! system)|electric power",
    "22",
    "49",
  ),
  sector(
    12,
    32,
    "Energy|Oil|Midstream|Pipelines|Oilfield Services|Energy Services|Exploration & Production",
    "oil and gas|petroleum|natural gas|oilfield|pipeline|midstream",
    "211 213 324 486",
    "13 29 46",
  ),
  sector(
    13,
    16,
    "Ecological|Environmental|Environmental Services|Waste|Waste Management|Recycling|" +
      "Environmental & Facilities Services",
    "waste|environmental|recycl|remediation|refuse",
    "562",
    "495",
  ),
  sector(10, 13, "Packaging|Containers|Glass", "packaging|containers?\\b|glass\\b", "3222 3272 3324", "265 322 341"),
  sector(
    6,
    10,
    "Basic Industry|Chemical|Plastics|Rubber|Materials|Basic Materials|Industrial Gases|Specialty Chemicals",
    "chemical|plastic|rubber|fertili[sz]er|paints?\\b|coatings|adhesive",
    "325 326",
    "28 30",
  ),
  sector(
    14,
    24,
    "Paper|Forestry|Timber|Lumber|Pulp & Paper",
    "paper|pulp\\b|forest|lumber|timber|logging|wood product|sawmill",
    "113 321 322",
    "08 24 26",
  ),
  sector(21, 36, "Metals|Iron & Steel|Primary Metal Industries", "steel|primary metal|foundries", "331", "33"),
  sector(
    21,
    31,
    "Silver|Precious Metals & Minerals|Mining|Coal|Aluminum|Copper|Gold|Metals & Minerals|Mining & Quarrying|" +
      "Mining, Quarrying & Oil & Gas Extraction",
    "mining|quarr|coal\\b|alumin|precious metal|ores?\\b",
    "21 3313 3314",
    "10 12 14",
  ),
  sector(
    17,
    27,
    "Hospitality|Hotel|Hotels|Lodging|Gaming|Casinos|Accommodation|Gaming & Leisure|Lodging & Leisure|" +
      "Accommodation & Food Services|Accommodation & Food Service Activities",
    "hotel|motel|lodging|casino|gambling|resorts?\\b|hospitality|gaming|accommodation",
    "72 7132",
    "70",
  ),
  sector(
    17,
    30,
    "Leisure|Recreation|Travel|Tourism|Fitness|Sports|Leisure Facilities|Leisure & Entertainment|" +
      "Arts, Entertainment & Recreation",
    "leisure(?! product)|recreation|amusement|fitness|health club|travel|touris|museum|cruise|spectator",
    "71 5615",
    "79 84 472",
  ),
  sector(
    26,
    38,
    "Telecoms|Telecommunication|Telecommunication Services|Communications|Communication Services|Wireless|" +
      "Alternative Carriers",
    "telecom|telephone|wireless|broadband",
    "517",
    "48 366",
  ),
  sector(19, 9, "Cable|Cable & Satellite|Cable Television", "cable (?:and|tv|tele)|satellite", "5152", "484"),
  sector(
    19,
    5,
    "Broadcasting|Radio|Television|Media & Entertainment|Media & Telecommunications",
    "broadcast|television|radio\\b",
    "515 516",
    "483",
  ),
  sector(
    18,
    33,
    "Advertising|Marketing|Marketing Services|Printing|Printing & Publishing",
    "advertis|marketing|publish|printing|newspaper|periodical",
    "323 511 513 5418",
    "27 731",
  ),
  sector(
    20,
    30,
    "Film|Music|Movies & Entertainment|Digital Media|Interactive Home Entertainment",
    "motion picture|movie|sound recording|entertainment|media\\b",
    "512",
    "78",
  ),
  sector(
    4,
    4,
    "Beverage|Drinks|Brewers|Distillers & Vintners|Soft Drinks",
    "brewer|winer|distiller|tobacco|soft drink|beverage manuf",
    "312",
    "208 21",
  ),
  sector(
    4,
    22,
    "Food|Foods|Food & Beverage|Food & Beverages|Food & Drink|Food, Beverage & Tobacco|Beverage & Food|" +
      "Food & Tobacco|Packaged Foods & Meats|Consumer Staples",
    "foods?\\b|beverage|baker|dairy product|meat\\b|confection|snack",
    "311",
    "20",
  ),
  sector(
    4,
    19,
    "Agriculture|Farming|Agribusiness|Fishing|Agriculture, Forestry & Fishing|" +
      "Agriculture, Forestry, Fishing & Hunting",
    "agricultur(?!al (?:and farm )?machin)|farming|crops?\\b|livestock|animal production|fishing|aquaculture",
    "11",
    "01 02 07 09",
  ),
  sector(
    9,
    11,
    "Apparel|Clothing|Textiles|Footwear|Fashion|Luxury Goods",
    "apparel|clothing|textile|footwear|leather",
    "313 314 315 316",
    "22 23 31",
  ),
  sector(
    9,
    14,
    "Consumer|Consumer Non-Cyclical|Consumer Defensive|Personal & Non-Durable Consumer Products|Consumer Products|" +
      "Consumer Goods|Consumer Non-durables|Personal Care|Cosmetics|Beauty|Household & Personal Products",
    "cosmetic|toiletr|soap\\b|consumer products|personal (?:care )?products",
    "3256",
    "284",
  ),
  sector(
    8,
    26,
    "Consumer Cyclical|Consumer Durables|Consumer Durables & Apparel|Consumer Discretionary|Consumer Electronics|" +
      "Furniture|Housewares & Specialties|Home & Office Furnishings",
    "furniture|furnishing|appliance|houseware",
    "337 3352",
    "25 363 365",
  ),
  sector(
    8,
    30,
    "Sporting Goods|Toys|Miscellaneous Manufacturing|Miscellaneous Manufacturing Industries",
    "sporting|toys?\\b|leisure product",
    "339",
    "39",
  ),
  sector(
    5,
    17,
    "Electrical Equipment, Appliance & Component Manufacturing|Electrical Components & Equipment|" +
      "Heavy Electrical Equipment",
    "electrical (?:equip|comp|apparatus)",
    "335",
    "36",
  ),
  sector(
    5,
    28,
    "Industrial & Commercial Machinery & Computer Equipment|Diversified/Conglomerate Manufacturing|" +
      "Industrial Other|Industrials|Industrial|Manufacturing|Capital Goods|Industrial Products|Industrial Services|" +
      "Diversified Manufacturing|General Industrial",
    "machine|fabricated metal|industrial (?:equip|manuf|product|automation)",
    "31 32 33",
    "34 35",
  ),
  sector(
    7,
    7,
    "Construction|Building|Building Materials|Homebuilding|Homebuilders|Housing|Engineering|" +
      "Engineering & Construction|Infrastructure|Stone, Clay, Glass & Concrete Products",
    "construction|building (?:product|material)|homebuild|contractors?\\b|cement|concrete|engineering|architect|nonmetallic mineral|roofing|plumbing|hvac",
    "23 327 5413",
    "15 16 17 32 871",
  ),
  sector(28, 2, "Airline|Air Transportation|Transportation by Air", "airline|air transport", "481", "45"),
  sector(28, 37, "Passenger Transport|Transit", "passenger|transit\\b|taxi|sightseeing", "485 487", "41"),
  sector(27, 34, "Rail|Railroads|Rail Transportation", "railroad|railway", "482", "40"),
  sector(
    27,
    37,
    "Airport Services|Highways & Railtracks|Marine Ports & Services|Transportation|Transport|Logistics|Shipping|" +
      "Trucking|Freight|Transportation & Logistics|Transportation & Warehousing|Transportation & Storage|" +
      "Transportation Services|Postal Service",
    "logistic|freight|trucking|transport|shipping|courier|warehousing|cargo",
    "48 49",
    "42 43 44 47",
  ),
  sector(
    24,
    40,
    "Pet Care|Education Services|Personal, Food & Miscellaneous Services|" +
      "Religious, Grantmaking, Civic, Professional & Similar Organizations|Private Households|Education|" +
      "Educational Services|Childcare|Personal Services|Other Services|Other Services (except Public Administration)|" +
      "Other Service Activities|Membership Organizations|Repair & Maintenance",
    "educat|schools?\\b|child (?:day )?care|funeral|laundry|consumer services|personal (?:care )?services",
    "61 81",
    "72 76 82 86 88",
  ),
  sector(23, 18, "Leasing|Equipment Rental|Rental & Leasing Services", "rental|leasing", "532", "735"),
  sector(
    23,
    8,
    "Security|Security Services|Scientific Research & Development Services|" +
      "Engineering, Accounting, Research, Management & Related Services|Engineering & Management Services|Services|" +
      "Commercial Services|Commercial & Professional Services|Support Services|Diversified Support Services|" +
      "Consulting|Staffing|Outsourcing|Legal Services|Facilities Services|Security & Alarm Services|" +
      "Office Services & Supplies|Diversified/Conglomerate Service|Professional, Scientific & Technical Services|" +
      "Professional, Scientific & Technical Activities|Administrative & Support Services|" +
      "Administrative & Support Service Activities|Administrative & Support & Waste Management & Remediation Services",
    "business (?:services|support)|professional|consult|staffing|employment|human resource|outsourc|accounting|legal\\b|lawyers|janitorial|facilit(?:y|ies) (?:services|support|manage)|help supply",
    "54 56 533",
    "73 81 87 89",
  ),
  sector(
    25,
    41,
    "Government|Public Sector|Public Administration|Public Administration & Defence; Compulsory Social Security",
    "",
    "92",
    "91 92 93 94 95 96 97",
  ),
];

/** The codes on Moody's list and on DBRS's of each NACE Rev. 2 section. */
export const NACE_SECTIONS: Readonly<Record<string, readonly [moodys: number, dbrs: number]>> = {
  A: [4, 19],
  B: [21, 31],
  C: [5, 28],
  D: [29, 39],
  E: [31, 39],
  F: [7, 7],
  G: [22, 35],
  H: [27, 37],
  I: [17, 27],
  J: [16, 17],
  K: [3, 20],
  L: [3, 7],
  M: [23, 8],
  N: [23, 8],
  O: [25, 41],
  P: [24, 40],
  Q: [15, 25],
  R: [17, 30],
  S: [24, 40],
  T: [24, 40],
  U: [25, 41],
};
