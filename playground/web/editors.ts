// The three text editors, with their diagnostics in place.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import type { Editor, Message } from "./protocol";

const HINTS: Record<Editor, string> = {
  grammar: "S -> a S b | ε    or a .y file",
  scanner: "A .l file, if you like",
  input: "Names of tokens; with a scanner, text",
};

const COLOURS: [RegExp, string | null][] = [
  [/^\/\*.*?\*\//, "comment"],
  [/^(%%|%[{}]|%[a-z][a-z-]*)/, "keyword"],
  [/^(->|→|::=|\|)/, "keyword"],
  [/^("(\\.|[^"\\])*"|'(\\.|[^'\\])')/, "string"],
  [/^[$@](\$|\w+)/, "variableName.special"],
  [/^(\w+'*|\\.)/, null],
];

const spec = StreamLanguage.define({
  token(stream): string | null {
    const found = COLOURS.find(([pattern]) => stream.match(pattern));
    if (!found) stream.next();
    return found?.[1] ?? null;
  },
});

export class TextEditor {
  private readonly view: EditorView;

  constructor(
    private readonly name: Editor,
    parent: Element,
    onChange: () => void,
  ) {
    const extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      placeholder(HINTS[name]),
      name === "input" ? [] : [spec, syntaxHighlighting(classHighlighter)],
      EditorView.contentAttributes.of({ "aria-label": name }),
      EditorView.updateListener.of((update) => update.docChanged && onChange()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(insert: string) {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  show(messages: Message[]): void {
    const within = (offset: number): number => Math.min(offset, this.view.state.doc.length);
    const diagnostics = messages.flatMap(({ isError, place, text }) => {
      if (place?.editor !== this.name) return [];
      const severity = isError ? ("error" as const) : ("warning" as const);
      return [{ from: within(place.from), to: within(place.to), severity, message: text }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }
}
