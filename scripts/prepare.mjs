// npm runs this in its clone when it installs the repository from a git URL, and then packs the built command.
import { execSync } from "node:child_process";
import { basename } from "node:path";
import manifest from "../package.json" with { type: "json" };

// pnpm runs `prepare` after every install. The user agent cannot tell the two apart, since each inherits the other's.
if (!basename(process.env.npm_execpath ?? "").startsWith("pnpm")) {
  // The outer install's settings must not send this one to the global folder, or leave out the build tools.
  const outer = /^(npm_config_(global|location|prefix|omit|production|only|dry.run|force)|NODE_ENV)$/i;
  const inherited = Object.entries(process.env).filter(([name]) => !outer.test(name));
  const options = { env: { ...Object.fromEntries(inherited), CI: "true" }, stdio: ["ignore", 2, 2] };
  execSync(`npx -y ${manifest.packageManager} install --frozen-lockfile --ignore-scripts`, options);
  execSync(`npx -y ${manifest.packageManager} build`, options);
}
