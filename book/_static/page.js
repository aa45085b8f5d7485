// What every page does beyond the theme.
"use strict";

// Gives the reader a file. The explorer and the scripts of tools/downloads.py call this too.
function saveFile(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// A link to the folded checks opens them. One to an entry of the API goes on to that entry's page.
(function followLinks() {
  function arrive(fragment) {
    const target = document.getElementById(fragment.slice(1));
    if (target?.dataset.movedTo) location.replace(target.dataset.movedTo + fragment);
    const fold = target?.closest("details.checks") ?? target?.querySelector(":scope > details.checks");
    if (fold && !fold.open) {
      fold.open = true;
      target.scrollIntoView({ behavior: "instant" });
    }
  }

  arrive(location.hash);
  addEventListener("hashchange", () => arrive(location.hash));
  // A second click on the same link changes no address, so clicks are followed too.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (link?.pathname !== location.pathname) return;
    link.closest("dialog")?.close(); // on a phone the contents cover the page
    arrive(link.hash);
  }, { capture: true });
})();

// Paper gets the light theme and the whole chapter.
(function preparePrinting() {
  const html = document.documentElement;
  let closed = [];

  function start() {
    if (html.dataset.screenTheme) return;
    html.dataset.screenTheme = html.dataset.theme;
    html.dataset.theme = "light";
    closed = document.querySelectorAll("details.checks:not([open])");
    for (const fold of closed) fold.open = true;
  }

  function end() {
    if (!html.dataset.screenTheme) return;
    html.dataset.theme = html.dataset.screenTheme;
    delete html.dataset.screenTheme;
    for (const fold of closed) fold.open = false;
  }

  addEventListener("beforeprint", start);
  addEventListener("afterprint", end);
  matchMedia("print").addEventListener("change", (event) => (event.matches ? start() : end()));
})();

(function downloadNotebook() {
  const link = document.querySelector("a.btn-download-source-button[href$='.ipynb']");
  if (!link) return;
  link.download = "";
  link.removeAttribute("target");
  if (location.protocol !== "file:") return;
  link.addEventListener("click", (event) => {
    event.preventDefault();
    const src = link.href.replace(/ipynb$/, "js");
    document.head.append(Object.assign(document.createElement("script"), { src }));
  });
})();

(function enlargeFigures() {
  const SHRINK = 1.2; // figures are drawn at 160 dots per inch, which is more than a screen needs
  for (const image of document.querySelectorAll("article figure > img")) {
    const link = Object.assign(document.createElement("a"), {
      href: image.src, className: "enlarge", title: "Open at full size",
    });
    image.replaceWith(link);
    link.append(image);
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      const dialog = Object.assign(document.createElement("dialog"), { className: "full-size" });
      const width = image.naturalWidth / SHRINK;
      dialog.append(
        Object.assign(document.createElement("button"), { textContent: "Close" }),
        Object.assign(new Image(width), { src: image.src, alt: image.alt }),
      );
      dialog.addEventListener("click", () => dialog.close());
      dialog.addEventListener("close", () => dialog.remove());
      document.body.append(dialog);
      dialog.showModal();
    });
  }
})();

// A table that is wider than the page says so, and fades at its edge until it is scrolled to the end.
(function markWideTables() {
  const SCROLLER = ".dt-layout-cell, .pst-scrollable-table-container";

  function mark(table) {
    const scroller = table?.closest(SCROLLER);
    if (!scroller) return;
    const hidden = scroller.scrollWidth - scroller.clientWidth;
    scroller.classList.toggle("scrolls", hidden > 2);
    scroller.classList.toggle("has-more", hidden - scroller.scrollLeft > 2);
  }

  addEventListener("load", () => {
    const tables = document.querySelectorAll("article table");
    const sizes = new ResizeObserver(() => requestAnimationFrame(() => tables.forEach(mark)));
    for (const element of [document.querySelector("article"), ...tables]) sizes.observe(element);
  });
  document.addEventListener("scroll", ({ target }) => {
    if (target.matches?.(SCROLLER)) mark(target.querySelector("table"));
  }, { capture: true, passive: true });
})();
