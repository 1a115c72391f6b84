import type { Deal } from "@clo-ratings/deal";
import type { VNode } from "preact";
import { shadeAt } from "../charts/chart.js";
import { percent } from "../format.js";

/** The stack to scale, with a ribbon from each class to its row of the table, whose rows are all of one height. */
export function CapitalStack({ tranches }: { tranches: Deal["tranches"] }): VNode {
  const total = tranches.reduce((sum, { balance }) => sum + balance, 0);
  const row = 100 / tranches.length;
  let foot = 0;
  const blocks = tranches.map(({ name, balance, equity }, at) => {
    const [top, share] = [foot, balance / total];
    foot += share * 100;
    const [from, to] = [at * row, (at + 1) * row];
    const ribbon = `M58 ${top}C80 ${top} 78 ${from} 100 ${from}V${to}C78 ${to} 80 ${foot} 58 ${foot}Z`;
    return {
      name,
      share,
      top,
      ribbon,
      dark: at < (tranches.length - 2) * 0.45,
      fill: equity ? "var(--equity)" : shadeAt(at, tranches.length - 1),
    };
  });
  const label = `Capital stack: ${blocks.map(({ name, share }) => `${name} ${percent(share)}`).join(", ")}`;
  return (
    <div class="stack" role="img" aria-label={label}>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
        {blocks.map(({ top, share, ribbon, fill }) => (
          <>
            <path d={ribbon} fill={fill} fill-opacity="0.2" />
            <rect y={top} width="58" height={share * 100} fill={fill} />
          </>
        ))}
      </svg>
      {blocks
        .filter(({ share }) => share * tranches.length > 0.27)
        .map(({ top, share, dark }) => (
          <span class={dark ? "on-senior" : undefined} style={{ top: `${top + share * 50}%` }}>
            {percent(share)}
          </span>
        ))}
    </div>
  );
}
