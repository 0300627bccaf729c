// The programs that the playground offers, each with an input to try it on.

import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import type { Example } from "../web/bundled.ts";
import type { Target } from "../web/protocol.ts";

const LESSON = "../docs/lesson";
/** The lesson's programs multiply two digits. For every input, their `$+-?` takes a megabyte. */
const LESSON_INPUTS = { input: "23", forInputs: "[0-9][0-9]" };

export function readExamples(targets: Target[]): Example[] {
  const lines = readFileSync("../tests/data/examples.jsonl", "utf8").trim().split("\n");
  const cases: { file: string; stdin?: string }[] = lines.map((line) => JSON.parse(line));
  const examples: Example[] = [];
  for (const folder of [LESSON, "../examples"]) {
    for (const name of readdirSync(folder).sort()) {
      const language = targets.find(({ extension }) => `.${extension}` === extname(name))?.name;
      if (language === undefined) continue;
      const tested = cases.find(({ file }) => file === name)?.stdin ?? "";
      const inputs = folder === LESSON ? LESSON_INPUTS : { input: tested, forInputs: "" };
      examples.push({
        name,
        language,
        ...inputs,
        source: readFileSync(join(folder, name), "utf8"),
      });
    }
  }
  return examples;
}
