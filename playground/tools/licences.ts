// The licences of all that is built into the page. Most ask to be passed on with every copy.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const TARGET = "wasm32-unknown-unknown";

function cargo(...parameters: string[]): string {
  return execFileSync("cargo", [...parameters, "--locked"], { encoding: "utf8", maxBuffer: 1e8 });
}

/** By name, the folder of each crate that is linked into the module. */
function crateFolders(): [string, string][] {
  const tree = cargo(
    "tree",
    "--target",
    TARGET,
    "--edges",
    "normal,no-proc-macro",
    "--prefix=none",
  );
  const metadata = cargo("metadata", "--format-version=1", "--filter-platform", TARGET);
  const crates: { name: string; version: string; manifest_path: string }[] =
    JSON.parse(metadata).packages;
  const linked = crates.filter(({ name, version }) =>
    `\n${tree}`.includes(`\n${name} v${version}`),
  );
  return linked.map(({ name, manifest_path }) => [name, dirname(manifest_path)]);
}

function packageFolders(bundledFiles: string[]): [string, string][] {
  const matches = bundledFiles.map((path) => path.match(/^node_modules\/((?:@[^/]+\/)?[^/]+)/));
  const names = new Set(matches.flatMap((match) => match?.[1] ?? []));
  return [...names].map((name) => [name, join("node_modules", name)]);
}

/** Where there is a choice between MIT and a longer licence, MIT is taken. */
function licenceFiles(folder: string): string[] {
  const files = readdirSync(folder).filter((name) => /^LICEN[CS]E/i.test(name));
  const hasMit = files.some((name) => name.includes("MIT"));
  return files
    .filter((name) => !(hasMit && /APACHE/i.test(name)))
    .map((name) => join(folder, name));
}

/** Each text once, under the names of all that have it. */
export function licences(bundledFiles: string[]): string {
  const owners = new Map<string, string[]>();
  for (const [name, folder] of [...crateFolders(), ...packageFolders(bundledFiles)]) {
    for (const path of licenceFiles(folder)) {
      const text = readFileSync(path, "utf8").trim();
      owners.set(text, [...(owners.get(text) ?? []), `${name} (${basename(path)})`]);
    }
  }
  return [...owners].map(([text, names]) => `== ${names.join(", ")}\n\n${text}`).join("\n\n");
}
