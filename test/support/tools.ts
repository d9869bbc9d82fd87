import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

/** Whether a test that needs this command must skip. In CI none does: a missing tool fails there. */
export function lacks(command: string, args = ["--version"]) {
  return !process.env.CI && spawnSync(command, args, { stdio: "ignore" }).status !== 0;
}

export const lacksFile = (path: string) => !process.env.CI && !existsSync(path);

/** The first Python that imports these modules. Debian's packages belong to the system's own interpreter. */
export function pythonWith(...modules: string[]) {
  const imports = ["-c", `import ${modules.join(", ")}`];
  const command = ["python3", "/usr/bin/python3"].find((name) => spawnSync(name, imports).status === 0);
  return { command: command ?? "python3", lacks: !process.env.CI && command === undefined };
}
