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

/** An instance never gives memory back, so one that has grown past this is dropped. */
const LARGEST_KEPT = 128 << 20;

/** The instance of the last request. It has tables that take the library a while to work out. */
let kept: Exports | null = null;
let receiveAnswer: (start: number, length: number) => void;

async function instantiate(module: WebAssembly.Module): Promise<Exports> {
  const receive_answer = (start: number, length: number) => receiveAnswer(start, length);
  const instance = await WebAssembly.instantiate(module, { playground: { receive_answer } });
  return instance.exports as unknown as Exports;
}

/** Has the library answer one request, and throws if it runs out of stack or memory. */
export async function ask(
  module: WebAssembly.Module,
  request: Request,
  receive: (answer: Answer) => void,
): Promise<void> {
  const library = kept ?? (await instantiate(module));
  // A trap leaves the instance in the middle of its work, and then it must not be used again.
  kept = null;
  const bytesAt = (start: number, length: number) =>
    new Uint8Array(library.memory.buffer, start, length);
  receiveAnswer = (start, length) =>
    receive(JSON.parse(new TextDecoder().decode(bytesAt(start, length))));

  const json = new TextEncoder().encode(JSON.stringify(request, wellFormed));
  bytesAt(library.reserve_request(json.length), json.length).set(json);
  library.answer_request();
  if (library.memory.buffer.byteLength <= LARGEST_KEPT) kept = library;
}
