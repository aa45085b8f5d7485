"""What the prose pages can quote: the chapters' numbers, and tables made from code and data."""

import json
import platform
from importlib.metadata import version

import pandas as pd

import microboil as mb
from microboil import ledger
from microboil.book import MIME, _markdown_table, escape
from microboil.ledger import SOURCES

from . import ROOT, execute, pdf, quoting, typeset
from .tables import Notebooks, claims, errata, link, methods, table


def values(notebooks: Notebooks) -> dict[str, str]:
    """``chapter.name`` is a number, ``chapter.figure.slug`` a figure, ``book.name`` a listing."""
    found = {
        "book.version": mb.__version__,
        "book.heat_transfer_methods": methods("heat_transfer", "saturated coefficient", "eq-"),
        "book.friction_methods": methods("friction", "two-phase friction", "eq-friction-"),
        "book.crisis_methods": methods("critical_heat_flux", "critical heat flux", "eq-chf-"),
        "book.caveats": _caveats(),
        "book.published_scores": _published_scores(),
        "book.crisis_count": str(len(mb.critical_heat_flux.METHODS)),
        "book.heat_transfer_count": str(len(mb.heat_transfer.METHODS)),
        "book.friction_count": str(len(mb.friction.METHODS)),
        "book.errata": errata(notebooks),
        "book.ledger": claims(notebooks),
        "book.data": _data(),
        "book.run_times": _run_times(notebooks),
        "book.pdf": _pdf(),
        "book.versions": _versions(),
        **_counts(),
        **_thresholds(),
    }
    for chapter, notebook in notebooks.items():
        found |= {f"{chapter}.{name}": text for name, text in quoting.quoted(notebook).items()}
        for cell in execute.code_cells(notebook):
            for output in cell.outputs:
                if name := output.get("data", {}).get(MIME, {}).get("figure"):
                    key = f"{chapter}.figure.{name.replace('-', '_')}"
                    found[key] = typeset.figure(chapter, output)
    return found


def _caveats() -> str:
    modules = {"heat transfer": mb.heat_transfer, "friction": mb.friction}
    return "\n".join(
        f"- **{escape(method.label)}** ({kind}). {escape(method.caveat)}"
        for kind, module in modules.items()
        for method in module.METHODS.values()
        if method.caveat
    )


def _published_scores() -> str:
    load = mb.datasets.load
    brunel = load("brunel_assessment").query("tube == 'all'")
    tables = {
        "BOEMIA": (load("boemia_heat_transfer"), "mape_both_percent", "within_30_both_percent"),
        "Brunel": (brunel, "mae_pct", "within_30_pct"),
        "São Paulo": (load("sao_paulo_assessment"), "mape_percent", "within_30_percent"),
    }
    labels = {name: method.label for name, method in mb.heat_transfer.METHODS.items()}
    columns = {}
    for place, (rows, error, share) in tables.items():
        rows = rows.set_axis(rows.method.map(labels).fillna(rows.get("label", "")))
        columns |= {f"{place}, error": rows[error], f"{place}, within": rows[share]}
    scores = pd.DataFrame(columns).sort_index().rename_axis("Method")
    return _markdown_table(scores, dict.fromkeys(scores, ".1f"), ())


def _counts() -> dict[str, str]:
    """``book.main_differs``, ``book.all_leans_agree``, ``book.errata_cosmetic`` and their like.

    ``agrees`` and ``disagrees`` count the firm verdicts and the leanings together.
    """
    every, kinds = ledger.load(), ledger.errata().kind
    counts = {"errata_count": len(kinds)}
    counts |= {f"errata_{kind.split()[-1]}": n for kind, n in kinds.value_counts().items()}
    for name, rows in {"main": every[every.weight == "main"], "all": every}.items():
        counts[f"{name}_claims"] = len(rows)
        for verdict in ledger.VERDICTS:
            counts[f"{name}_{verdict.split()[-1]}"] = (rows.verdict == verdict).sum()
        undecided = rows[rows.verdict == "inconclusive"]
        counts[f"{name}_no_leaning"] = (undecided.leaning == "").sum()
        for side in ("agree", "disagree"):
            counts[f"{name}_leans_{side}"] = (undecided.leaning == f"{side}s").sum()
            counts[f"{name}_{side}s"] = (rows.leaning == f"{side}s").sum()
    return {f"book.{name}": str(count) for name, count in counts.items()}


def _thresholds() -> dict[str, str]:
    """``book.rule_property``, ``book.word_nearly`` and their like: three cells of a table each."""
    pairs = {f"word_{word.replace(' ', '_')}": pair for word, pair in ledger.WORDS.items()}
    for rule, share in ledger.TOLERANCES.items():
        pairs[f"rule_{rule}"] = share, ledger._LENIENCE * share
    return {
        f"book.{name}": " | ".join(f"{100 * share:.3g} %" for share in (a, (a + b) / 2, b))
        for name, (a, b) in pairs.items()
    }


def _data() -> str:
    package = json.loads((ROOT / "data" / "datapackage.json").read_text(encoding="utf-8"))
    rows = []
    for resource in package["resources"]:
        origins = [
            f"[{SOURCES[source['key']]}](#cite-{source['key']}), {escape(source['place'])}"
            for source in resource.get("sources", [])
        ]
        rows.append(
            {
                "Name": f"[{escape(resource['name'])}](../data/{resource['path']})",
                "Content": escape(resource["title"]),
                "Kind": resource["kind"],
                "From": "; ".join(origins) or "–",
            }
        )
    return table(rows)


def _run_times(notebooks: Notebooks) -> str:
    ordered = [(path.stem, notebooks[path.stem]) for path in execute.chapters()]
    return table(
        [{"Chapter": link(*pair), "Seconds": f"{pair[1].metadata.seconds:.0f}"} for pair in ordered]
    )


def _pdf() -> str:
    """A link to the PDF, if one has been built: the site then holds a copy."""
    anchor = f'<a href="../{pdf.FILE.name}">one PDF</a>'
    return anchor if pdf.FILE.exists() else "one PDF, which `make pdf` builds"


def _versions() -> str:
    names = ["CoolProp", "thermo", "numpy", "scipy", "pandas", "matplotlib", "jupyter-book"]
    return ", ".join([f"Python {platform.python_version()}", *(f"{n} {version(n)}" for n in names)])
