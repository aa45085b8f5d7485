"""The tables that a reader can search: methods, errata and claims. See ``tables.js``."""

import html
from collections.abc import Mapping
from functools import cache

import pandas as pd
import yaml
from docutils.nodes import make_id
from nbformat import NotebookNode
from pybtex.database import parse_file
from pybtex.richtext import Text

import microboil as mb
from microboil import ledger
from microboil.book import _markdown_table, escape
from microboil.ledger import SOURCES

from . import ROOT, execute, quoting

Notebooks = Mapping[str, NotebookNode]
_WEIGHTS = {"main": "main result", "passing": "passing remark"}
_KINDS = ["changes a result", "probably conversion", "cosmetic"]


def table(rows: list[dict[str, str]]) -> str:
    frame = pd.DataFrame(rows)
    return _markdown_table(frame, {}, frame.columns)


def _title(notebook: NotebookNode) -> str:
    return notebook.cells[0].source.splitlines()[0].removeprefix("# ")


def _anchor(address: str, text: str, filters: Mapping[str, str], title: str = "") -> str:
    """A row's link to itself. ``tables.js`` filters by its data, and searches its title too."""
    data = "".join(f' data-{name}="{html.escape(value)}"' for name, value in filters.items())
    if title:
        data += f' title="{html.escape(title)}"'
    return f'<a class="row-link" id="{address}" href="#{address}"{data}>{text}</a>'


def _searchable(rows: list[dict[str, str]], opens_on: str = "") -> str:
    """The table opens on the rows that are like its first in the filter ``opens_on``."""
    classes = f"searchable opens-on-{opens_on}" if opens_on else "searchable"
    return f"````{{container}} {classes}\n{table(rows)}\n````"


def _addresses(*names: str) -> str:
    """A link to a chapter's rows leads to the first of them, and ``tables.js`` shows the rest."""
    return "".join(f'<span id="{name}"></span>' for name in dict.fromkeys(names))


@cache
def _authors() -> dict[str, str]:
    """The surnames and year of each entry in the bibliography."""
    config = yaml.safe_load((ROOT / "_config.yml").read_text(encoding="utf-8"))
    (file,) = config["bibtex_bibfiles"]
    found = {}
    for key, entry in parse_file(ROOT / file, encoding="utf-8").entries.items():
        people = entry.persons.get("author", [])
        names = ", ".join(" ".join(one.prelast_names + one.last_names) for one in people)
        found[key] = f"{Text.from_latex(names)} {entry.fields.get('year', '')}".strip()
    return found


def link(chapter: str, notebook: NotebookNode, text: str = "") -> str:
    return f"[{text or _title(notebook)}](../notebooks/{chapter}.ipynb)"


def _bounds(bounds: tuple[float, float] | None, unit: float) -> str:
    if not bounds:
        return "–"
    low, high = (f"{end / unit:g}" for end in bounds)
    return {low: low, "inf": f"from {low}"}.get(high, f"{low}–{high}")


def methods(module: str, quantity: str, label: str) -> str:
    evidence = mb.datasets.load("evidence")
    scores = evidence[evidence.headline & (evidence.quantity == quantity)].set_index("method")
    rows = []
    for name, method in getattr(mb, module).METHODS.items():
        filters = {"scale": method.scale, "confirmed": method.evidence}
        cited = f"[{escape(method.label)}](#cite-{method.reference})"
        equation = f"[(equation)](#{label}{name.replace('_', '-')})"
        anchor = _anchor(f"{module}.{name}", f"`{name}`", filters, _authors()[method.reference])
        fitted, score = method.fitted_on, scores.loc[name] if name in scores.index else None
        rows.append(
            {
                "Method": f"{cited} {equation} {anchor}",
                "Error, %": "–" if score is None else f"{score.mape:.0f}",
                "Fluids": escape(fitted.fluids) or "–",
                "$D$, mm": _bounds(fitted.diameter, 1e-3) if method.has_range else "not reported",
                "$G$, kg/(m² s)": _bounds(fitted.mass_flux, 1),
                "$q$, kW/m²": _bounds(fitted.heat_flux, 1e3),
                "$p$, kPa": _bounds(fitted.pressure, 1e3),
                "Confirmed by": method.evidence,
            }
        )
    reported = [column for column in rows[0] if any(row[column] != "–" for row in rows)]
    return _searchable([{column: row[column] for column in reported} for row in rows])


def errata(notebooks: Notebooks) -> str:
    order = {"kind": _KINDS, "chapter": [path.stem for path in execute.chapters()]}
    listed = ledger.errata().sort_values(list(order), key=lambda c: c.map(order[c.name].index))
    rows, seen = [], set()
    for row in listed.itertuples():
        notebook = notebooks[row.chapter]
        printed, corrected, effect = (
            quoting.fill(text, quoting.quoted(notebook))
            for text in (row.printed, row.corrected, row.effect)
        )
        title, source = _title(notebook), SOURCES[row.source]
        anchor = _anchor(row.id, row.id, {"class": row.kind, "source": source, "chapter": title})
        if row.chapter not in seen:
            seen.add(row.chapter)
            anchor = _addresses(row.chapter, make_id(title)) + anchor
        rows.append(
            {
                "Erratum": f"{anchor} {source}, {row.place}. **{row.kind.capitalize()}**",
                "Printed": printed,
                "Corrected": f"{corrected} (evidence: {row.evidence})",
                "Effect": f"{effect} ({link(row.chapter, notebook, 'chapter')})",
            }
        )
    return _searchable(rows, opens_on="class")


def claims(notebooks: Notebooks) -> str:
    rows = ledger.load().sort_values("weight", kind="stable")
    cells = ledger._cells(rows, "../notebooks/" + rows.chapter + ".ipynb#ledger").fillna("–")
    firsts = ~rows.chapter.duplicated()
    for claim in rows.itertuples():
        filters = {
            "weight": _WEIGHTS[claim.weight],
            "verdict": claim.verdict,
            "leaning": claim.leaning or "none",
            "source": SOURCES[claim.source],
            "chapter": _title(notebooks[claim.chapter]),
        }
        anchor = _anchor(f"{claim.chapter}.{claim.id}", claim.id, filters)
        if firsts[claim.Index]:
            anchor = _addresses(claim.chapter) + anchor
        cells.loc[claim.Index, "Claim"] = f"{anchor} {cells.Claim[claim.Index]}"
    shown = cells[["Claim", "Verdict", "Published", "Computed"]]
    return _searchable(shown.to_dict("records"), opens_on="weight")
