// Joins the editors, the worker and the frame. The frame shows the pages of `ryacc explain` and `trace`.

import { TextEditor } from "./editors";
import { Engine } from "./engine";
import { EXAMPLES, FIRST } from "./examples";
import { decode, encode } from "./link";
import { type Answer, type Download, EDITORS, type Editor, type Message, type State, VIEWS, type View } from "./protocol";

function element<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** The frame has no origin, so nothing in a page can reach this one. It keeps its place from page to page. */
const VIEWER = `<script>
function receive({ data, source }) {
  if (source !== parent) return;
  const top = data.isNew ? 0 : scrollY;
  document.open();
  document.write(data.page);
  document.close();
  scrollTo(0, top);
  addEventListener("message", receive);
  parent.postMessage("shown", "*");
}
addEventListener("message", receive);
parent.postMessage("ready", "*");
</script>`;

const [frame, method] = [element<HTMLIFrameElement>("result"), element<HTMLSelectElement>("method")];
const isReady = new Promise((ready) =>
  addEventListener("message", ({ source }) => source === frame.contentWindow && ready(true)),
);
frame.srcdoc = VIEWER;

const engine = new Engine((isBusy) => document.body.classList.toggle("busy", isBusy));
const editors = Object.fromEntries(
  EDITORS.map((name) => [name, new TextEditor(name, element(name), changed)]),
) as Record<Editor, TextEditor>;
let view: View = "explain";
/** Which view and method the frame has. */
let shown = "";
let isQueued = false;
/** What is to be said with the next answer. */
let notice: Message[] = [];
let saving: number | undefined;

function state(): State {
  const { grammar, scanner, input } = editors;
  return { grammar: grammar.text, scanner: scanner.text, input: input.text, view, method: method.value };
}

function load(given: State): void {
  for (const name of EDITORS) editors[name].text = given[name];
  [view, method.value, shown] = [given.view, given.method, ""];
  if (method.selectedIndex < 0) method.selectedIndex = 0;
  changed();
}

async function save(): Promise<void> {
  history.replaceState(null, "", `#${await encode(state())}`);
}

/** Several changes at once make one request. */
function changed(): void {
  if (isQueued) return;
  isQueued = true;
  queueMicrotask(() => {
    isQueued = false;
    for (const name of VIEWS) element(name).ariaPressed = String(name === view);
    method.disabled = view === "automata" || view === "scan";
    engine.ask(state(), show);
    clearTimeout(saving);
    saving = setTimeout(() => void save(), 300);
  });
}

function tell(messages: Message[]): void {
  const line = ({ isError, text }: Message): HTMLElement =>
    Object.assign(document.createElement("pre"), { className: isError ? "error" : "warning", textContent: text });
  element("messages").replaceChildren(...[...notice, ...messages].map(line));
  notice = [];
  for (const name of EDITORS) editors[name].show(messages);
}

function show({ text, messages }: Answer): void {
  tell(messages);
  frame.classList.toggle("stale", text === null);
  if (text === null) return;
  const isNew = shown !== view + method.value;
  shown = view + method.value;
  void isReady.then(() => frame.contentWindow?.postMessage({ page: text, isNew }, "*"));
}

function download(name: Download): void {
  engine.ask({ ...state(), view: name }, ({ text, messages }) => {
    tell(messages);
    if (text === null) return;
    const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}

async function follow(): Promise<void> {
  try {
    load(location.hash ? await decode(location.hash.slice(1)) : FIRST);
  } catch {
    notice = [{ isError: true, place: null, text: "error: the link is damaged or too large, so this is an example" }];
    load(FIRST);
  }
}

async function share(): Promise<void> {
  await save();
  const copied = navigator.clipboard?.writeText(location.href) ?? Promise.reject(new Error("no clipboard"));
  element("link").textContent = await copied.then(() => "Copied", () => "See the address");
  setTimeout(() => (element("link").textContent = "Link"), 1500);
}

const menu = element<HTMLSelectElement>("examples");
menu.append(...Object.keys(EXAMPLES).map((name) => new Option(name)));
menu.addEventListener("change", () => {
  load(EXAMPLES[menu.value] ?? state());
  menu.selectedIndex = 0;
});
for (const name of VIEWS) {
  element(name).addEventListener("click", () => {
    view = name;
    changed();
  });
}
for (const name of ["y_tab.rs", "lex_yy.rs"] as const) element(name).addEventListener("click", () => download(name));
method.addEventListener("change", changed);
element("stop").addEventListener("click", () => engine.stop());
element("link").addEventListener("click", () => void share());
addEventListener("hashchange", () => void follow());
void follow();
