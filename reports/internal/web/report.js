"use strict";
// A click on a heading sorts its table, and a second click reverses it. Empty cells stay last.
const collator = new Intl.Collator("en", { numeric: true });

function sortKey(cell, numeric) {
  const text = cell.textContent;
  if (text === "") return null;
  if (!numeric) return text;
  return text === "unbounded" ? Infinity : parseFloat(text.replaceAll(",", ""));
}

// Headings are not <button>s, which Chromium leaves blank when it repeats them on printed pages.
document.addEventListener("keydown", (event) => {
  if (event.target.matches("th span") && (event.key === "Enter" || event.key === " ")) {
    event.preventDefault();
    event.target.click();
  }
});

document.addEventListener("click", (event) => {
  const heading = event.target.closest("th");
  if (!heading) return;
  const body = heading.closest("table").tBodies[0];
  const numeric = heading.classList.contains("n");
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");

  const rows = Array.from(body.rows, (row) => ({ row, key: sortKey(row.cells[heading.cellIndex], numeric) }));
  rows.sort(({ key: a }, { key: b }) => {
    if (a === null || b === null) return (a === null) - (b === null);
    return sign * (numeric ? (a > b) - (a < b) : collator.compare(a, b));
  });
  body.replaceChildren();
  const sorted = document.createDocumentFragment();
  for (const { row } of rows) sorted.append(row);
  body.append(sorted);
});

// A table that is too wide for a desk's screen is set tighter. On a phone it scrolls sideways.
function fitTables() {
  for (const box of document.querySelectorAll("details[open] .scroll")) {
    box.classList.remove("tight", "broken");
    for (const remedy of ["tight", "broken"]) {
      if (innerWidth >= 1000 && box.scrollWidth > box.clientWidth) box.classList.add(remedy);
    }
  }
}
fitTables();
addEventListener("resize", fitTables);
document.addEventListener("toggle", fitTables, true);

// showMap draws the map by the chosen measure, or with the chosen failure. Lines and nodes
// are numbered in their order in each drawing.
function showMap(figure, controls) {
  const view = controls.view?.value || "0";
  const failure = controls.state?.selectedIndex > 0 ? controls.state.selectedOptions[0].dataset : null;
  const items = (text) => (text ? text.split(" ") : []);
  const down = new Set(items(failure?.down).map(Number));
  const nodes = new Set(items(failure?.nodes).map(Number));
  const detours = new Map(items(failure?.detours).map((pair) => pair.split(":").map(Number)));
  const most = Math.max(...detours.values());
  for (const svg of figure.querySelectorAll("svg[role]")) {
    svg.querySelectorAll(".link").forEach((line, i) => {
      const role = down.has(i) ? "down" : detours.has(i) ? "detour" : "idle";
      const limiting = line.classList.contains("limiting") ? " limiting" : "";
      line.setAttribute("class", `link ${failure ? role : "c" + line.dataset.shades[view]}${limiting}`);
      line.style.setProperty("--share", (detours.get(i) ?? 0) / most);
    });
    svg.querySelectorAll(".node").forEach((node, i) => node.classList.toggle("failed", nodes.has(i)));
    for (const tag of svg.querySelectorAll(".tag")) {
      const taken = detours.get(Number(tag.dataset.span));
      tag.style.display = failure && !taken ? "none" : "";
      tag.querySelector("text").textContent = failure ? "+" + (taken ?? 0) : items(tag.dataset.texts)[view];
    }
  }
  for (const radio of controls.view ?? []) radio.checked = !failure && radio.value === view;
  if (controls.story) controls.story.value = failure?.text ?? "";
  return failure ? "failure" : view;
}

document.addEventListener("change", (event) => {
  const figure = event.target.closest("figure");
  const controls = event.target.form.elements;
  if (event.target.name === "view" && controls.state) controls.state.selectedIndex = 0;
  const view = controls.model ? (controls.model.checked ? "model" : "") : showMap(figure, controls);
  figure.dataset.view = view;
  for (const key of figure.querySelectorAll("li[data-view]")) key.hidden = key.dataset.view !== view;
});

// A click on a failure in the table of states picks it on the map.
const picker = document.querySelector("select[name=state]");
const failures = new Map(Array.from(picker?.options ?? [], (option) => [option.textContent, option]));
for (const row of document.querySelectorAll("#states tbody tr")) {
  const option = failures.get(row.cells[0].textContent);
  if (!option) continue;
  row.classList.add("pick");
  row.addEventListener("click", () => {
    option.selected = true;
    picker.dispatchEvent(new Event("change", { bubbles: true }));
    picker.closest("figure").scrollIntoView();
  });
}
