// Makes `npm install --global GIT-URL` work. It is JavaScript, since it runs before anything is installed.
// npm prepares its temporary clone with the `--global` of the outer command. So it installs no dependencies there,
// and leaves a link to the clone, which it then deletes, where the package is meant to go.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const { npm_config_global: isGlobal, npm_config_global_prefix: prefix, npm_execpath: npm } = process.env;

if (isGlobal === "true") {
  if (!fs.existsSync("node_modules/tsx")) {
    const flags = ["--global=false", "--prefix=.", "--include=dev", "--ignore-scripts", "--no-audit"];
    execFileSync(process.execPath, [npm, "ci", ...flags], { stdio: "inherit" });
  }
  const clone = fs.realpathSync(".");
  const place = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/seamwright");
  if (path.basename(clone).startsWith("git-clone") && fs.existsSync(place) && fs.realpathSync(place) === clone) {
    fs.unlinkSync(place);
    fs.mkdirSync(place);
    // The dependencies that npm had put there went with that link, so the package brings its own.
    execFileSync(process.execPath, ["--import", "tsx", "scripts/package/own-binaries.ts"], { stdio: "inherit" });
  }
}
