// Calls the WebAssembly module. The other side is ../src/exports.rs.

import type { Answer, Request } from "./protocol.ts";

interface Exports {
  memory: WebAssembly.Memory;
  reserve_request(length: number): number;
  answer_request(): void;
}

/** An editor may hold half a surrogate pair, which is no text to Rust. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}

/**
 * Has the library answer one request, and throws if it runs out of stack or memory.
 *
 * Each request gets a new instance. That is quick, and nothing is left over from the last: not its
 * memory, which an instance never gives back, nor the damage of a trap.
 */
export async function ask(
  module: WebAssembly.Module,
  request: Request,
  receive: (answer: Answer) => void,
): Promise<void> {
  const bytesAt = (start: number, length: number) =>
    new Uint8Array(library.memory.buffer, start, length);
  const receiveAnswer = (start: number, length: number) =>
    receive(JSON.parse(new TextDecoder().decode(bytesAt(start, length))));
  const imports = { playground: { receive_answer: receiveAnswer } };
  const library = (await WebAssembly.instantiate(module, imports)).exports as unknown as Exports;

  const json = new TextEncoder().encode(JSON.stringify(request, wellFormed));
  bytesAt(library.reserve_request(json.length), json.length).set(json);
  library.answer_request();
}
