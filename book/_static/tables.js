// Makes a table in a "searchable" container searchable, sortable and filterable, with DataTables.
// Each row has a link to itself, whose data attributes are what the row can be filtered by.

const rowLink = (row) => row.querySelector(".row-link");

// A row's text as it is typeset and as a reader would type it: Dall’Olio, Dall'Olio; R134a, R-134a.
function spellings(text) {
  const typed = text
    .replace(/[‘’]/g, "'")
    .replace(/[−–]/g, "-")
    .replace(/\s+/g, " ");
  const fluid = /\b(R|FC)-?(?=\d)/g;
  return [text, typed.replace(fluid, "$1"), typed.replace(fluid, "$1-")].join(" ");
}

// Cells such as "12", "0.5–1.1" and "from 3" sort by their numbers. Those with none come last.
const RANGE = /^((from )?\d[\d.e+–-]*|–|not reported)$/;

function defineRanges(DataTable) {
  const compare = (direction) => (a, b) =>
    a && b ? direction * (a[0] - b[0] || a.at(-1) - b.at(-1)) : !a - !b;
  const pre = (html) =>
    DataTable.util.stripHtml(html).match(/[\d.]+(e[+-]\d+)?/g)?.map(Number) ?? null;
  DataTable.type("range", { order: { pre, asc: compare(1), desc: compare(-1) } });
}

function makeTable(DataTable, element, rows) {
  for (const row of rows) {
    row.cells[0].dataset.search = spellings(`${row.textContent} ${rowLink(row).title}`);
  }
  const ranges = [...rows[0].cells]
    .map((cell) => cell.cellIndex)
    .filter((column) => rows.every((row) => RANGE.test(row.cells[column].textContent.trim())));
  return new DataTable(element, {
    autoWidth: false,
    order: [],
    columnDefs: [{ type: "range", targets: ranges }],
    paging: rows.length > 30,
    pageLength: 25,
    lengthMenu: [10, 25, -1],
    layout: { topStart: "search", topEnd: "pageLength" },
    language: { lengthMenu: "Rows: _MENU_", zeroRecords: "No row fits this search and these filters." },
  });
}

function makeFilters(table, rows) {
  // The browser must not restore the menus by itself, for the rows would not follow.
  const form = Object.assign(document.createElement("form"), { className: "filters", autocomplete: "off" });
  for (const name of Object.keys(rowLink(rows[0]).dataset)) {
    const values = new Set(rows.map((row) => rowLink(row).dataset[name]));
    const select = Object.assign(document.createElement("select"), { name });
    select.append(new Option("all", ""), ...[...values].map((value) => new Option(value)));
    table.search.fixed(name, (text, data, index) =>
      ["", rowLink(rows[index]).dataset[name]].includes(select.value));
    const label = document.createElement("label");
    label.append(name[0].toUpperCase() + name.slice(1), select);
    form.append(label);
  }
  form.append(Object.assign(document.createElement("button"), { type: "button", textContent: "Show all" }));
  return form;
}

// Returns a function that shows what the page's address and history ask for.
function searchable(DataTable, element, key) {
  const container = element.closest(".searchable");
  const rows = [...element.tBodies[0].rows];
  const table = makeTable(DataTable, element, rows);
  const form = makeFilters(table, rows);
  container.prepend(form);

  // The filter that the table opens on gives way to a search, and to a filter that would
  // otherwise leave no row, unless the reader has set it.
  const opensOn = container.className.match(/opens-on-(\w+)/)?.[1];
  let yields = false;

  function giveWay() {
    if (yields) form.elements[opensOn].value = "";
    yields = false;
  }

  function show({ filters = {}, search = "", order = [], length = table.page.len(), page = 0, opening = false }) {
    yields = opening;
    for (const select of form.querySelectorAll("select")) select.value = filters[select.name] ?? "";
    table.search(search).order(order).page.len(length).draw();
    if (page) table.page(page).draw("page");
  }

  // The view is kept with the browser's history, so that Back and a reload restore it.
  function remember() {
    const view = {
      filters: Object.fromEntries(new FormData(form)),
      search: table.search(),
      order: table.order().map(([column, direction]) => [column, direction]),
      length: table.page.len(),
      page: table.page(),
      opening: yields,
    };
    history.replaceState({ ...history.state, [key]: view }, "");
  }

  function showRow(row) {
    if (!row.isConnected) {
      show({});
      if (table.page.info().pages > 1) {
        table.page(Math.floor(rows.indexOf(row) / table.page.len())).draw("page");
      }
    }
    row.scrollIntoView({ block: "center", behavior: "instant" });
  }

  function showChapter(row) {
    show({ filters: { chapter: rowLink(row).dataset.chapter }, length: -1 });
    form.scrollIntoView({ block: "center", behavior: "instant" });
  }

  form.addEventListener("change", (event) => {
    if (event.target.name === opensOn) yields = false;
    if (table.draw().page.info().recordsDisplay) return;
    giveWay();
    table.draw();
  });
  form.querySelector("button").addEventListener("click", () => show({}));
  container.querySelector("input[type=search]").addEventListener("input", giveWay, { capture: true });

  let isNew = true;
  return () => {
    const id = location.hash.slice(1);
    const row = id && rows.find((row) => row.querySelector(`#${CSS.escape(id)}`));
    const isCited = row && rowLink(row).id === id;
    rows.forEach((other) => other.classList.toggle("cited", Boolean(isCited) && other === row));
    if (history.state?.[key]) {
      show(history.state[key]);
      if (isCited && row.isConnected) showRow(row);
    } else {
      if (isNew && opensOn) {
        show({ filters: { [opensOn]: rowLink(rows[0]).dataset[opensOn] }, opening: true });
      }
      if (row) (isCited ? showRow : showChapter)(row);
    }
    if (isNew) table.on("draw", remember);
    isNew = false;
    remember();
  };
}

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise; // rows off the page would not be typeset
  const DataTable = DataTablesBundle.default;
  defineRanges(DataTable);
  const elements = [...document.querySelectorAll(".searchable table")];
  const updates = elements.map((element, index) => searchable(DataTable, element, `table${index}`));
  const update = () => updates.forEach((one) => one());
  addEventListener("hashchange", update);
  update();
});
