// Elements, tables and selectors. Text only ever enters the page as text nodes.

function element(tag, attributes, ...children) {
  const isDrawing = ["svg", "path"].includes(tag);
  const node = isDrawing ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

const heading = (text) => element("h3", {}, text);
const note = (text) => text && element("p", { class: "note" }, text);
const notice = (lines) =>
  lines.length > 0 &&
  element(
    "ul",
    { class: "notice warnings", "aria-label": "Warnings" },
    lines.map((line) => element("li", {}, line)),
  );
const grid = (...figures) => figures.some(Boolean) && element("div", { class: "grid" }, figures);
const finding = (...sentences) => element("p", { class: "finding" }, sentences.filter(Boolean).join(" "));
const cards = (...items) => element("dl", { class: "cards" }, items);
const marked = (text) => (text === "Hidden" ? element("span", { class: "withheld" }, text) : text);

function card(title, row, unit, detail) {
  if (!row) return null;
  const text = estimateText(row, unit);
  const [, about, number] = text.match(/^(about |under )?(.*)$/s);
  const value = isShown(row) ? [about && element("small", {}, about), number] : element("span", {}, marked(text));
  return element(
    "div",
    { class: "card" },
    element("dt", {}, title),
    element("dd", { class: "value" }, value),
    hasInterval(row) &&
      element("dd", {}, `${LEVEL} interval `, element("span", { class: "range" }, intervalText(row, unit))),
    element("dd", {}, detail),
  );
}

/** `head` names the columns, of which those in `words` are not numbers. A row is a list of texts. */
function table({ title, head, rows, words = [], chosen = [], style = "" }) {
  const kind = (column) => (column === 0 || words.includes(column) ? {} : { class: "number" });
  const cell = (text, column) =>
    column === 0 ? element("th", { scope: "row" }, text) : element("td", kind(column), marked(text));
  return element(
    "div",
    { class: `scroll ${style}`, tabindex: 0, role: "group", "aria-label": title },
    element(
      "table",
      {},
      element(
        "thead",
        {},
        element(
          "tr",
          {},
          head.map((text, column) => element("th", { scope: "col", ...kind(column) }, text)),
        ),
      ),
      element(
        "tbody",
        {},
        rows.map((row, index) => element("tr", chosen[index] ? { class: "chosen" } : {}, row.map(cell))),
      ),
    ),
  );
}

const SEARCHED_ROWS = 30;

/** The numbers behind a chart. They are laid out only when asked for, since there can be thousands. */
function numbers(title, describe) {
  const details = element("details", {}, element("summary", {}, "Show the numbers"));
  const fill = () => {
    const content = table({ title, ...describe() });
    const rows = [...content.querySelectorAll("tbody tr")];
    if (rows.length > SEARCHED_ROWS) {
      const search = element("input", { type: "search", placeholder: "Find a row", "aria-label": "Find a row" });
      search.addEventListener("input", () => {
        for (const row of rows) row.hidden = !row.textContent.toLowerCase().includes(search.value.trim().toLowerCase());
      });
      details.append(search);
    }
    details.append(content);
  };
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

function panel(id, selectors, content) {
  document.getElementById(id)?.append(...chooser(id, selectors, content));
}

/**
 * Selectors, and the content that is made again when one changes.
 * A selector's `options` lists [value, text] pairs, given the choices to its left.
 */
function chooser(id, selectors, content, choices = {}) {
  const body = element("div", {});
  const controls = selectors.map((selector) => {
    const select = element("select", { id: `${id}-${selector.name}` });
    const control = {
      ...selector,
      select,
      box: element("div", {}, element("label", { for: select.id }, selector.title), select),
    };
    select.addEventListener("change", () => {
      choices[selector.name] = control.offered[select.selectedIndex][0];
      update();
      drawCharts();
    });
    return control;
  });

  function update() {
    for (const control of controls) {
      const offered = (control.offered = control.options(choices));
      const index = Math.max(
        0,
        offered.findIndex(([value]) => value === choices[control.name]),
      );
      choices[control.name] = offered[index][0];
      control.select.replaceChildren(...offered.map(([, text]) => element("option", {}, text)));
      control.select.selectedIndex = index;
      control.box.hidden = Boolean(control.isOptional) && offered.length < 2;
    }
    body.replaceChildren(element("div", {}, content(choices)));
  }
  update();
  const boxes = controls.map((control) => control.box);
  return [element("div", { class: "controls" }, boxes), body];
}

const labeled = (names) => names.map((name) => [name, label(name)]);
const BASIS = {
  name: "is_standardized",
  title: "Rates",
  options: () => [1, 0].map((value) => [value, basisName(value)]),
};

function tooltip(_handler, event, _item, text) {
  const box = document.getElementById("tooltip");
  box.hidden = !text;
  if (!text) return;
  box.textContent = text;
  box.style.left = "0";
  const room = document.documentElement.clientWidth - box.offsetWidth - 4;
  const below = event.clientY + 16;
  box.style.left = `${Math.max(4, Math.min(event.clientX + 12, room))}px`;
  box.style.top = `${below + box.offsetHeight < innerHeight ? below : event.clientY - box.offsetHeight - 12}px`;
}
