// Which class of one deal is which of the other, and how far each was paid down.
import type { Deal } from "@clo-ratings/deal";
import { years30E360 } from "@clo-ratings/waterfall";

type Tranche = Deal["tranches"][number];

/** `Class A-1-R` is `a1`: a refinanced class keeps its name and gains an R. */
const stemOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/\b(class|notes?)\b|[^\p{L}\p{N}]/gu, "")
    .replace(/(?<=.)r+\d?$/, "");

/** By name, then by the stem of the name, then by place where as many classes left as arrived. */
export function pairClasses(old: Deal, next: Deal): Map<string, Tranche> {
  const pairs = new Map<string, Tranche>();
  const left = (): [Tranche[], Tranche[]] => [
    old.tranches.filter(({ name }) => !pairs.has(name)),
    next.tranches.filter((tranche) => ![...pairs.values()].includes(tranche)),
  ];
  const pairBy = (key: (tranche: Tranche, deal: Deal) => string): void => {
    const [gone, come] = left();
    for (const tranche of gone) {
      const own = key(tranche, old);
      const alike = (list: Tranche[], deal: Deal): Tranche[] =>
        list.filter((other) => key(other, deal) === own && Boolean(other.equity) === Boolean(tranche.equity));
      const [was, now] = [alike(gone, old), alike(come, next)];
      if (was.length === now.length) pairs.set(tranche.name, now[was.indexOf(tranche)] as Tranche);
    }
  };
  pairBy(({ name }) => name);
  pairBy(({ name }) => stemOf(name));
  const [gone, come] = left();
  const pairedAbove = (tranche: Tranche, { tranches }: Deal): number =>
    tranches.slice(0, tranches.indexOf(tranche)).filter((other) => !gone.includes(other) && !come.includes(other))
      .length;
  pairBy((tranche, deal) => String(pairedAbove(tranche, deal)));
  return pairs;
}

/** More than any coupon, so that a rise within it can be interest added to the balance. */
const MOST_CAPITALISED = 0.25;

/**
 * Each old class's balance after paydown. Where classes were also issued or enlarged, only the net fall in debt is
 * paydown, most senior first, and the rest is a change of liabilities.
 */
export function paidDown(old: Deal, next: Deal, pairs: ReadonlyMap<string, Tranche>): Map<string, number> {
  const years = Math.max(0, years30E360(old.dates.asOf, next.dates.asOf));
  const notes = old.tranches.filter(({ equity }) => !equity);
  const now = ({ name }: Tranche): number => pairs.get(name)?.balance ?? 0;
  const capitalised = (note: Tranche): boolean =>
    Boolean(note.deferrable) && now(note) > note.balance && now(note) <= note.balance * (1 + MOST_CAPITALISED * years);
  const debt = (list: readonly Tranche[]): number =>
    list.reduce((sum, { balance, equity }) => sum + (equity ? 0 : balance), 0);
  const added = notes.filter(capitalised).reduce((sum, note) => sum + now(note) - note.balance, 0);
  let net = Math.max(0, debt(notes) + added - debt(next.tranches));
  return new Map(
    notes.map((note) => {
      const fall = Math.max(0, note.balance - now(note));
      if (capitalised(note) || (fall > 0 && fall <= net + 0.005)) {
        net = Math.max(0, net - fall);
        return [note.name, now(note)];
      }
      const paid = Math.min(fall, net);
      net -= paid;
      return [note.name, note.balance - paid];
    }),
  );
}
