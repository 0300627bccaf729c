// The requests and answers of ../src/request.rs and ../src/answer.rs. Their offsets count bytes.

import type { Work } from "./work.ts";

export type Focus = { command: number } | { breakpointAfter: number };

export type Request =
  | { kind: "catalogue" }
  | { kind: "check" | "translate" | "run"; work: Work }
  | { kind: "record"; work: Work; focus: Focus; breakpoints: number[] }
  | { kind: "findCommand"; work: Work; offset: number };

export type Answer =
  | { kind: "catalogue"; targets: Target[] }
  | { kind: "checked"; problems: Problem[] }
  | { kind: "translated"; code: string; links: Link[]; problems: Problem[] }
  | { kind: "running"; output: Output }
  | { kind: "ran"; output: Output; problems: Problem[] }
  | { kind: "recorded"; page: string; programStart: number }
  | { kind: "foundCommand"; offset: number | null }
  | { kind: "refused"; problems: Problem[] }
  | { kind: "failure"; message: string };

export interface Target {
  name: string;
  title: string;
  extension: string;
  commands: string | null;
}

export type Link = [line: number, from: number, to: number];

export interface Output {
  text: string;
  earlierBytes: number;
}

export interface Problem {
  severity: "error" | "warning" | "note";
  message: string;
  hint: string | null;
  place: [from: number, to: number] | null;
}

/** Something to tell that has no place in the source. */
export function remark(severity: Problem["severity"], message: string): Problem {
  return { severity, message, hint: null, place: null };
}

export function problemsIn(answer: Answer): Problem[] {
  if (answer.kind === "failure") return [remark("error", answer.message)];
  return "problems" in answer ? answer.problems : [];
}
