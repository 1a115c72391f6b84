import type { VNode } from "preact";
import { Panel, Warnings } from "../parts/basics.js";
import { Figures, OwnTests, StrataCharts, Tests, testsInBrief } from "../parts/pool.js";
import type { Profile } from "../profile.js";

export function PortfolioView({ profile }: { profile: Profile }): VNode {
  return (
    <>
      <Figures profile={profile} all />
      <Warnings warnings={profile.warnings} />
      <Panel title="Performing par">
        <StrataCharts profile={profile} />
      </Panel>
      <Panel title="Covenants and coverage tests" aside={testsInBrief(profile)}>
        <Tests profile={profile} />
      </Panel>
      <OwnTests profile={profile} />
    </>
  );
}
