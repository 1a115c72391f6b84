// The priority of payments, as `src/lanes/steps.ts` writes it.
import { Chain } from "./chain";
import { FacilityTerms, Member, Rank } from "./terms";
import { Amount } from "./vector";

/** Holds when all of its parts do. */
@unmanaged
export class Condition {
  /** Its first and last periods. */
  starts: i32;
  until: i32;
  needsTrigger: bool;
  triggers: Chain<Member>;
  failing: Rank | null;
}

/** One of the ranks whose tests a step cures. */
@unmanaged
export class Cured {
  rank: Rank;
  next: Chain<Cured>;
}

@unmanaged
export class Op {
  share: Amount;
  limit: Amount;
  /** The function that pays it, by its place in the module's table. */
  act: u32;
  /** The notes or payables that it pays. */
  payees: Chain<Member>;
  ranks: Chain<Cured>;
  /** One bit for each fee, swap or note's interest that it pays. Zero for a step of any other kind. */
  debts: u32;
  /** The same bits for the notes whose debt it repays. */
  repays: u32;
  /** Not zero if all that it does is pay one payable, or one note's interest with no need to defer the rest yet. */
  dueAt: usize;
  spendsPrincipal: bool;
  /** It has no condition, no limit and no source. */
  plain: bool;
  when: Condition | null;
  unless: Condition | null;
  upToPrincipalProceeds: bool;
  upToDeficiency: bool;
  /** What it spends is no longer principal in a later OC test. */
  usesUpPrincipal: bool;
  /** Its source: a reserve, by where that lies, or the facility. */
  reserveAt: usize;
  facility: FacilityTerms | null;
  /** This step or a later one has a source, so the list goes on even with no cash. */
  drawsAhead: bool;
  next: Chain<Op>;
}

/** The lists of one phase of the deal. Unless they are `separate`, `principal` takes all cash. A list may be empty. */
@unmanaged
export class Program {
  separate: bool;
  interest: Chain<Op>;
  principal: Chain<Op>;
}
