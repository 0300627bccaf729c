// What ../tools/assemble.ts puts into the page beside the script.

import type { Target } from "./protocol.ts";

export interface Example {
  name: string;
  language: string;
  source: string;
  input: string;
  /** A pattern for the inputs that it is meant for, or nothing. */
  forInputs: string;
}

export interface Bundled {
  targets: Target[];
  examples: Example[];
  /** The script of a worker. */
  worker: string;
  /** The WebAssembly module, compressed with gzip, in Base64. */
  library: string;
}

export const bundled: Bundled = JSON.parse(document.getElementById("bundled")?.textContent ?? "");

export function targetNamed(name: string): Target {
  return bundled.targets.find((target) => target.name === name) ?? bundled.targets[0];
}
