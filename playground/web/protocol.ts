// What the page and the worker say to each other. `src/answer.rs` is the other end.

export const EDITORS = ["grammar", "scanner", "input"] as const;
export type Editor = (typeof EDITORS)[number];

export const VIEWS = ["explain", "trace", "automata", "scan"] as const;
export type View = (typeof VIEWS)[number];
export type Download = "y_tab.rs" | "lex_yy.rs";

/** All that a link carries. */
export interface State extends Record<Editor, string> {
  view: View;
  /** As for `--method`, or empty. */
  method: string;
}

export interface Request extends Omit<State, "view"> {
  view: View | Download;
}

export interface Message {
  isError: boolean;
  /** In UTF-16 units. */
  place: { editor: Editor; from: number; to: number } | null;
  /** As the commands print it. */
  text: string;
}

export interface Answer {
  /** A page, or generated code. */
  text: string | null;
  messages: Message[];
}

export function failure(text: string): Answer {
  return { text: null, messages: [{ isError: true, place: null, text }] };
}
