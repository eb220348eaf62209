// Runs the Rust, so that the page stays alive and can end it at any moment.

import { type Answer, type Request, failure } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  message(length: number): number;
  respond(): number;
}

const compiled = fetch("playground.wasm")
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.compile(bytes));
let rust: Exports | undefined;

async function answer(request: Request): Promise<Answer> {
  rust ??= (await WebAssembly.instantiate(await compiled)).exports as unknown as Exports;
  const bytes = new TextEncoder().encode(JSON.stringify(request));
  // Each call may grow the memory, which replaces its buffer.
  const requestAt = rust.message(bytes.length) >>> 0;
  new Uint8Array(rust.memory.buffer, requestAt).set(bytes);
  const length = rust.respond();
  const answerAt = rust.message(length) >>> 0;
  return JSON.parse(new TextDecoder().decode(new Uint8Array(rust.memory.buffer, answerAt, length))) as Answer;
}

onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    postMessage(await answer(data));
  } catch (error) {
    rust = undefined;
    postMessage(failure(`error: the work could not be done here (${String(error)})`));
  }
};
