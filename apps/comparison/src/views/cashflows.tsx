import type { Result } from "@clo-ratings/methodology";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { capitalised, markedName } from "../format.js";
import { Faults, Panel, Working } from "../parts/basics.js";
import { Run } from "../parts/run.js";
import { BASE_CASE } from "../projection.js";
import { useJob } from "../state/use-job.js";
import type { Scenario } from "../work/jobs.js";
import type { Ready } from "../work/open.js";
import { Exports } from "./exports.js";
import { Choice, Field } from "./fields.js";

const OWN = [
  ["cdr", "Defaults a year (CDR)"],
  ["recovery", "Recovery"],
  ["cpr", "Prepayments a year (CPR)"],
  ["shift", "Shift in rates"],
] as const;

export function CashflowsView({ ready, results }: { ready: Ready; results: readonly Result[] }): VNode {
  const deal = ready.handle;
  const [scenario, setScenario] = useState<Scenario>({ request: BASE_CASE });
  const input = useMemo(() => ({ deal, scenario }), [deal, scenario]);
  const { value, faults = [], busy } = useJob("cashflows", input);

  const isOwn = (key?: string): boolean => "request" in scenario && OWN.some(([own]) => own === key);
  return (
    <Panel
      title="Cash flows of one scenario"
      aside={<Exports ready={ready} what="cashflows" subject={value && !busy ? { scenario } : undefined} />}
    >
      <div class="form">
        <Choice
          label="Scenario"
          value={"request" in scenario ? "" : scenario.methodology}
          options={[
            ["", "Your own"],
            ...results.map((result) => [result.methodology, `A run of ${markedName(result)}`] as const),
          ]}
          onChange={(methodology) => setScenario(methodology ? { methodology, choice: {} } : { request: BASE_CASE })}
        />
        {"request" in scenario
          ? OWN.map(([key, label]) => (
              <Field
                key={key}
                label={label}
                value={scenario.request[key]}
                faults={faults.filter((fault) => fault.key === key)}
                onChange={(text) => setScenario({ request: { ...scenario.request, [key]: text } })}
              />
            ))
          : value?.axes?.map(({ name, meaning, values, default: usual }) => (
              <Choice
                key={name}
                label={capitalised(name)}
                hint={meaning}
                value={scenario.choice[name] ?? usual}
                options={values.map((one) => [one, one])}
                onChange={(chosen) => setScenario({ ...scenario, choice: { ...scenario.choice, [name]: chosen } })}
              />
            ))}
      </div>
      <Faults faults={faults.filter(({ key }) => !isOwn(key))} />
      {busy && !value && <Working what="Running the waterfall" />}
      <div aria-busy={busy}>{value && <Run projection={value} />}</div>
    </Panel>
  );
}
