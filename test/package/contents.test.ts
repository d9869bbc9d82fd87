// What is shipped, and what the lock file pins.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/cli.ts";
import { BOTH_INSTALLS, clone, execute } from "./installs.ts";

test.each(BOTH_INSTALLS)("%s gives each source's build, the data and the manual, and no more", async (_, install) => {
  const committed = (await execute(await clone(), "git ls-files")).stdout.trim().split("\n");
  const built = committed
    .filter((path) => /^(app|generated|generator|runtime)\/.*(?<!\.d)\.ts$/.test(path))
    // These are bundled into the page.
    .filter((path) => !/^app\/workbench\/(page|worker)\//.test(path))
    .flatMap((path) => [".js", ".d.ts"].map((ending) => `dist/${path.slice(0, -3)}${ending}`));
  const copied = committed.filter((path) =>
    /^((docs|examples|generated|schemas)\/.*|LICENSE|README\.md|package\.json)$/.test(path),
  );
  const folder = join(await install(), "node_modules/hweno");
  const shipped = readdirSync(folder, { recursive: true }).filter(
    (path) => !path.startsWith("node_modules") && statSync(join(folder, path)).isFile(),
  );
  expect(shipped.toSorted()).toEqual([...built, "dist/app/workbench/page.html", ...copied].toSorted());
});

const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));
const locked = Object.keys(packages).filter((path) => path !== "");

test("the lock file names no registry, and has each package's checksum", () => {
  expect(locked.filter((path) => packages[path].resolved || !packages[path].integrity)).toEqual([]);
});

// npm can leave these out when it rewrites the lock from an existing node_modules. Other platforms then fail.
test("the lock file has every platform's optional binaries", () => {
  const isLocked = (name, version) =>
    locked.some(
      (path) => path.endsWith(`node_modules/${name}`) && (/^\D/.test(version) || packages[path].version === version),
    );
  const wanted = Object.values(packages).flatMap((entry) => Object.entries(entry.optionalDependencies ?? {}));
  expect(wanted.map(([name]) => name)).toContain("@koromix/koffi-darwin-arm64");
  expect(wanted.filter(([name, version]) => !isLocked(name, version))).toEqual([]);
});
