// The committee report as one HTML file, the same from the command line and from the page.
import "../no-eval.js";
import { parseHTML } from "linkedom/worker";
import { renderToString } from "preact-render-to-string";
import { Paper } from "../charts/chart.js";
import gridStyles from "../styles/grid.css?inline";
import reportStyles from "../styles/report.css?inline";
import sharedStyles from "../styles/shared.css?inline";
import { Report, type ReportInput } from "./report.js";

/** It has no script and fetches nothing, so it can be mailed and archived. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

export function committeeReport(input: ReportInput): string {
  const paper = parseHTML("<!doctype html><html><body></body></html>").document as unknown as Document;
  const page = renderToString(
    <html lang="en" data-theme="light">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content={POLICY} />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{`${input.deal.name}: committee report`}</title>
        <style dangerouslySetInnerHTML={{ __html: sharedStyles + gridStyles + reportStyles }} />
      </head>
      <body>
        <Paper.Provider value={paper}>
          <Report {...input} />
        </Paper.Provider>
      </body>
    </html>,
  );
  return `<!doctype html>\n${page}\n`;
}
