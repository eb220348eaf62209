// The whole state in the fragment of a link, which no server gets to see.

import { EDITORS, type State, VIEWS } from "./protocol";

/** Of what a link may unpack to. */
const MAX_BYTES = 2_000_000;

export async function encode(state: State): Promise<string> {
  const packed = new Blob([JSON.stringify(state)]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `1.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Fails on a link that is damaged, or of a later version. */
export async function decode(fragment: string): Promise<State> {
  if (!fragment.startsWith("1.")) throw new Error("it is not a link of this playground");
  const base64 = fragment.slice(2).replaceAll("-", "+").replaceAll("_", "/");
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MAX_BYTES) throw new Error("it is too large");
      output.enqueue(chunk);
    },
  });
  const packed = new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]).stream();
  const unpacked = packed.pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(limit);
  const given = (await new Response(unpacked).json()) as Record<string, unknown>;
  const text = (key: string): string => {
    const value = given[key];
    return typeof value === "string" ? value : "";
  };
  const [grammar = "", scanner = "", input = ""] = EDITORS.map(text);
  return { grammar, scanner, input, method: text("method"), view: VIEWS.find((view) => view === given.view) ?? "explain" };
}
