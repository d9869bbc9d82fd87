// What the build puts in the page beside its script.

interface Cargo {
  readonly version: string;
  /** The package's examples, by their paths in it. */
  readonly files: Readonly<Record<string, string>>;
  /** The script of a worker. */
  readonly worker: string;
  readonly licences: string;
}

export const cargo: Cargo = JSON.parse(document.getElementById("cargo")?.textContent ?? "");
