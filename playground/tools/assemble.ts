// Joins the WebAssembly module, the scripts, the style and the examples into one HTML file.
// `../build` runs this in the playground's folder, with the paths of the module and of the result.

import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import type { Bundled } from "../web/bundled.ts";
import { ask } from "../web/library.ts";
import type { Target } from "../web/protocol.ts";
import { readExamples } from "./examples.ts";
import { licences } from "./licences.ts";

/** The result has to fit into a mail. */
const LARGEST_FILE = 4_000_000;

/** The entry with all that it imports, and the paths of those files. */
function bundle(entry: string): { text: string; inputs: string[] } {
  const options = { bundle: true, minify: true, legalComments: "none", target: "es2022" } as const;
  const result = buildSync({ ...options, entryPoints: [entry], write: false, metafile: true });
  return { text: result.outputFiles[0].text, inputs: Object.keys(result.metafile.inputs) };
}

/** The library names its own languages, so a new one needs no change to the playground. */
async function readTargets(wasm: Uint8Array<ArrayBuffer>): Promise<Target[]> {
  const targets: Target[] = [];
  await ask(await WebAssembly.compile(wasm), { kind: "catalogue" }, (answer) => {
    if (answer.kind !== "catalogue") throw new Error(JSON.stringify(answer));
    targets.push(...answer.targets);
  });
  return targets;
}

const [wasmPath, htmlPath] = process.argv.slice(2);
const wasm = readFileSync(wasmPath);
const targets = await readTargets(wasm);
const script = bundle("web/main.ts");
const bundled: Bundled = {
  targets,
  examples: readExamples(targets),
  worker: bundle("web/worker.ts").text,
  library: gzipSync(wasm, { level: 9 }).toString("base64"),
};

// No part may end its element early. esbuild sees to that in the script.
const parts: Record<string, string> = {
  style: bundle("web/style.css").text,
  script: script.text,
  bundled: JSON.stringify(bundled).replaceAll("<", "\\u003c"),
  licences: licences(script.inputs).replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
};
const html = readFileSync("web/index.html", "utf8").replace(/{{(\w+)}}/g, (_, name) => parts[name]);
const size = Buffer.byteLength(html);
if (size >= LARGEST_FILE) throw new Error(`the page has ${size} bytes, which is too many`);
writeFileSync(htmlPath, html);
console.log(`${htmlPath}: ${size.toLocaleString("en")} bytes`);
