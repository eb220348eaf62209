// @ts-check

/**
 * @typedef {object} Move
 * @property {[number, ?number, ?number][]} stack  Symbol, state and tree node; topmost last.
 * @property {number} height
 * @property {number[]} input
 * @property {number} remaining
 * @property {?number} handle
 * @property {?[number, number]} cell  Row and column.
 * @property {?[number, number]} goto  Likewise, for a reduction.
 * @property {?string} rule  The id of its row.
 * @property {?string} entry
 * @property {string} markup
 * @property {boolean} trouble
 *
 * @typedef {object} Trace
 * @property {boolean} topDown
 * @property {string[]} symbols
 * @property {[string, ?string][]} tokens  Name and text.
 * @property {Move[]} moves
 */

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(tag: string, className: string, ...content: (Node | string)[]) => HTMLElement} */
function make(tag, className, ...content) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...content);
  return element;
}

/**
 * Scrolls the pane that holds `element`, and never the page, so that it can be seen.
 * @param {?Element | undefined} element
 */
function reveal(element) {
  const pane = element?.closest(".pane, aside");
  if (!element || !pane) return;
  const [outer, inner] = [pane.getBoundingClientRect(), element.getBoundingClientRect()];
  if (inner.top < outer.top + 40 || inner.bottom > outer.bottom) {
    pane.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
  if (inner.width < outer.width && (inner.left < outer.left + 60 || inner.right > outer.right)) {
    pane.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
}

/** @param {Trace} trace */
function startStepper(trace) {
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  const shapes = [...byId("growing").querySelectorAll("[data-born]")].map((shape) => ({
    shape,
    born: Number(shape.getAttribute("data-born")),
    died: Number(shape.getAttribute("data-died") ?? Infinity),
  }));
  let at = 0;

  /** @type {(label: string, below: ?string | number, marked: boolean) => HTMLElement} */
  const chip = (label, below, marked) =>
    make("span", marked ? "chip marked" : "chip", make("code", "", label), make("small", "", String(below ?? "")));

  /** @param {Move} move */
  function showStackAndInput(move) {
    const marked = move.stack.length - (trace.topDown ? 1 : (move.handle ?? 0));
    const stack = move.stack.map(([symbol, state], index) => chip(trace.symbols[symbol], state, index >= marked));
    if (move.handle === 0) stack.push(chip("ε", null, true));
    if (move.height > move.stack.length) stack.unshift(chip("…", null, false));
    byId("stack").replaceChildren(...(trace.topDown ? stack.reverse() : stack));
    byId("stack").scrollLeft = trace.topDown ? 0 : byId("stack").scrollWidth;
    const input = move.input.map((token, index) => chip(...trace.tokens[token], index === 0));
    if (move.remaining > move.input.length) input.push(chip("…", null, false));
    byId("input").replaceChildren(...input);
  }

  /** @type {(move: Move) => (?Element | undefined)[]} */
  function current(move) {
    const stepper = byId("stepper");
    /** @type {(place: ?[number, number]) => (?Element | undefined)[]} */
    const cell = (place) => {
      const row = stepper.querySelector(`tr[data-row="${place?.[0]}"]`);
      const column = /** @type {?HTMLTableCellElement} */ (stepper.querySelector(`th[data-column="${place?.[1]}"]`));
      return [row?.children[0], column, column && row?.children[column.cellIndex]];
    };
    stepper.querySelectorAll(".next").forEach((element) => element.classList.remove("next"));
    cell(move.goto).forEach((element) => element?.classList.add("next"));
    const count = trace.topDown ? 1 : (move.handle ?? 0);
    const slots = move.stack.slice(move.stack.length - count);
    const nodes = slots.map(([, , node]) => stepper.querySelector(`[data-node="${node}"]`));
    return [...cell(move.cell), document.getElementById(move.rule ?? ""), ...nodes];
  }

  /** @param {number} wanted */
  function show(wanted) {
    at = Math.max(0, Math.min(trace.moves.length - 1, wanted));
    const move = trace.moves[at];
    slider.value = String(at);
    byId("counter").textContent = `Move ${at + 1} of ${trace.moves.length}`;
    for (const id of ["first", "back"]) byId(id).toggleAttribute("disabled", at === 0);
    for (const id of ["next", "last"]) byId(id).toggleAttribute("disabled", at === trace.moves.length - 1);
    showStackAndInput(move);
    byId("action").innerHTML = move.markup;
    byId("action").prepend(move.entry ? make("b", "entry", move.entry) : "");
    byId("action").classList.toggle("trouble", move.trouble);
    for (const { shape, born, died } of shapes) shape.classList.toggle("absent", at < born || at >= died);
    document.querySelectorAll(".now").forEach((element) => element.classList.remove("now"));
    const marked = current(move);
    marked.forEach((element) => element?.classList.add("now"));
    reveal(shapes.find(({ shape, born }) => born === at && shape.hasAttribute("data-node"))?.shape);
    marked.slice(marked[2] ? 2 : 0).forEach(reveal);
  }

  /** @type {Record<string, [string, () => number]>} */
  const keys = {
    Home: ["first", () => 0],
    ArrowLeft: ["back", () => at - 1],
    ArrowRight: ["next", () => at + 1],
    End: ["last", () => Infinity],
  };
  for (const [id, target] of Object.values(keys)) byId(id).addEventListener("click", () => show(target()));
  slider.addEventListener("input", () => show(Number(slider.value)));
  document.addEventListener("keydown", (event) => {
    const inView = byId("stepper").getBoundingClientRect().bottom > 0;
    const isTyping = event.target instanceof HTMLInputElement && event.target !== slider;
    if (!(event.key in keys) || !inView || isTyping || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(keys[event.key][1]());
  });
  fitTree();
  addEventListener("resize", fitTree);
  show(0);
}

/** Scales the growing tree to fill its pane, unless that would make it too small to read. */
function fitTree() {
  const pane = byId("growing");
  const drawing = pane.querySelector("svg");
  if (!drawing) return;
  const { width, height } = drawing.viewBox.baseVal;
  const fitting = Math.min((pane.offsetWidth - 4) / width, (pane.offsetHeight - 4) / height, 1.5);
  drawing.style.width = `${width * (fitting < 0.6 ? 0.85 : fitting)}px`;
}

/**
 * Adds buttons that scale the drawing in `pane`, and fits it to the pane if it stays legible.
 * @param {Element} pane
 */
function addZoom(pane) {
  const drawing = /** @type {SVGSVGElement} */ (pane.firstElementChild);
  const { width, height } = drawing.viewBox.baseVal;
  const fitting = () => Math.min(1.25, (pane.clientWidth - 24) / width, (0.82 * innerHeight - 24) / height);
  let scale = 1;
  /** @param {number} wanted */
  const zoom = (wanted) => {
    scale = wanted;
    drawing.style.width = `${width * scale}px`;
  };
  /** @type {(label: string, wanted: () => number) => HTMLElement} */
  const button = (label, wanted) => {
    const element = make("button", "", label);
    element.addEventListener("click", () => zoom(wanted()));
    return element;
  };
  const buttons = [button("Smaller", () => scale / 1.25), button("Larger", () => scale * 1.25), button("Fit", fitting)];
  pane.before(make("div", "controls", ...buttons));
  const fit = () => zoom(fitting() < 0.6 ? 0.8 : fitting());
  // A folded pane has no size, and to ask for it would lay all of it out.
  const fold = pane.closest("details:not([open])");
  if (fold) fold.addEventListener("toggle", fit, { once: true });
  else fit();
}

/**
 * Shows one state at a time, between those that lead to it and those that it leads to. The item
 * sets on the page are the data.
 * @param {HTMLElement} explorer
 */
function startExplorer(explorer) {
  const cards = [...document.querySelectorAll("article")];
  /** @type {{from: number, symbol: string, to: number}[]} */
  const edges = cards.flatMap((card, from) =>
    [...card.querySelectorAll("p a")].map((link) => ({
      from,
      symbol: link.previousElementSibling?.textContent ?? "",
      to: Number(link.textContent),
    })),
  );
  const field = Object.assign(document.createElement("input"), { type: "number", min: "0", max: `${cards.length - 1}` });
  const view = make("div", "neighbours");

  /** @type {(symbol: string) => HTMLElement} */
  const arrow = (symbol) => make("code", "arrow", symbol);
  /** @param {number} state */
  function box(state) {
    const button = make("button", "", make("b", "", `${state} `), make("code", "", cards[state].querySelector("td")?.textContent ?? ""));
    button.title = button.textContent ?? "";
    button.addEventListener("click", () => visit(state));
    return button;
  }
  /** @param {number} state */
  function visit(state) {
    if (!cards[state]) return;
    field.value = String(state);
    const card = /** @type {Element} */ (cards[state].cloneNode(true));
    card.removeAttribute("id");
    const incoming = edges.filter(({ to }) => to === state).flatMap(({ from, symbol }) => [box(from), arrow(symbol)]);
    const outgoing = edges.filter(({ from }) => from === state).flatMap(({ symbol, to }) => [arrow(symbol), box(to)]);
    view.replaceChildren(make("div", "incoming", ...incoming), card, make("div", "outgoing", ...outgoing));
  }

  const locate = make("button", "", "Find it in the drawing");
  locate.hidden = !document.getElementById("a0");
  locate.addEventListener("click", () => {
    document.querySelector(".state.found")?.classList.remove("found");
    document.getElementById(`a${field.value}`)?.classList.add("found");
    unfold(document.getElementById(`a${field.value}`));
    document.getElementById(`a${field.value}`)?.scrollIntoView({ block: "center", inline: "center" });
  });
  field.addEventListener("input", () => visit(field.valueAsNumber));
  explorer.append(make("div", "controls", make("label", "", "State ", field), locate), view);
  visit(0);
}

/** @param {?Element} element */
function unfold(element) {
  for (let fold = element?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
}

/** A link opens what it leads into. In a frame without an address, a browser would leave the page for it. */
function followLinks() {
  document.addEventListener("click", (event) => {
    const id = /** @type {Element} */ (event.target).closest("a")?.getAttribute("href")?.slice(1);
    if (!id) return;
    event.preventDefault();
    unfold(document.getElementById(id));
    location.hash = id;
    document.getElementById(id)?.scrollIntoView();
  });
}

/** Shows what a link leads to while the pointer is on it. */
function addPreviews() {
  const preview = document.body.appendChild(make("div", "preview"));
  preview.hidden = true;
  document.addEventListener("mouseover", (event) => {
    const link = /** @type {Element} */ (event.target).closest("main a");
    const target = link && document.getElementById(link.getAttribute("href")?.slice(1) ?? "");
    preview.hidden = !target || target.contains(link);
    if (!link || !target || preview.hidden) return;
    const copy = /** @type {Element} */ (target.cloneNode(true));
    copy.removeAttribute("id");
    const header = target.closest("table")?.tHead?.cloneNode(true) ?? "";
    preview.replaceChildren(copy.tagName === "TR" ? make("table", "", header, copy) : copy);
    const { left, top, bottom } = link.getBoundingClientRect();
    const fitsBelow = bottom + preview.offsetHeight + 12 < innerHeight;
    preview.style.left = `${Math.max(0, Math.min(left, innerWidth - preview.offsetWidth - 24))}px`;
    preview.style.top = `${fitsBelow ? bottom + 6 : Math.max(0, top - preview.offsetHeight - 6)}px`;
  });
  document.addEventListener("click", () => (preview.hidden = true));
}

if (document.getElementById("trace")) startStepper(JSON.parse(byId("trace").textContent ?? ""));
if (document.getElementById("explorer")) startExplorer(byId("explorer"));
document.querySelectorAll(".zoom").forEach(addZoom);
addPreviews();
followLinks();
