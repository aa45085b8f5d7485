// What every page does beyond the theme.
"use strict";

(() => {
  // Open the folded checks when a link leads to their heading or to anything in them.
  function unfold(fragment) {
    const target = document.getElementById(decodeURIComponent(fragment.slice(1)));
    const fold = target?.closest("details.checks") ?? target?.querySelector(":scope > details.checks");
    if (fold && !fold.open) {
      fold.open = true;
      target.scrollIntoView({ behavior: "instant" });
    }
  }

  unfold(location.hash);
  addEventListener("hashchange", () => unfold(location.hash));
  // A second click on the same link changes no address.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (link?.pathname === location.pathname) unfold(link.hash);
  }, { capture: true });

  // The site's search marks its words in the page just after the page is ready.
  addEventListener("load", () => setTimeout(() => {
    for (const fold of document.querySelectorAll("details.checks:has(span.highlighted)")) fold.open = true;
  }, 50));

  addEventListener("beforeprint", () => {
    const closed = document.querySelectorAll("details.checks:not([open])");
    closed.forEach((fold) => { fold.open = true; });
    addEventListener("afterprint", () => closed.forEach((fold) => { fold.open = false; }), { once: true });
  });
})();
