import { expect, test } from "vitest";
import { casePath, changedCase, clo } from "./clo.js";

const old = casePath("european-2021");
const worse = () =>
  changedCase("european-2021", (deal) => {
    deal.portfolio.summary.warf = 3900;
    deal.rates.forward = "5%";
  });

test("the first step is clo rate OLD, and the last is clo rate NEW", () => {
  const next = worse();
  const [{ steps }] = clo(["diff", old, next, "-m", "moodys-bet", "--json"]).json().results;
  const [was, now] = [old, next].map(
    (file) => clo(["rate", file, "-m", "moodys-bet", "--json"]).json().results[0].tranches,
  );
  const atOldRating = (tranches) =>
    tranches.map(({ name, rating, notch, levels }, at) => {
      const { value, hurdle } = levels.find((level) => level.rating === was[at].rating);
      return { name, rating, notch, value, hurdle };
    });
  expect(steps[0].tranches).toMatchObject(atOldRating(was));
  expect(steps.at(-1).tranches).toMatchObject(atOldRating(now));
});

test("the text names the step that cost most, and warns of the order", () => {
  const { stdout, status } = clo(["diff", old, worse(), "-m", "moodys-bet"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/D fell from Baa\d to \w+\. The largest step was WARF\./);
  expect(stdout).toContain("The order of the steps affects the split");
});
