"""A chapter's main verdicts, in the place of ``{{verdicts}}`` in its prose.

A refresh puts them between two comments, so that they read in JupyterLab and can be filled again.
"""

import re

import pandas as pd
from nbformat import NotebookNode

from microboil import ledger
from microboil.book import escape

from .execute import payloads
from .tables import table

_START, _END = "<!-- verdicts -->", "<!-- end of verdicts -->"
_PLACE = re.compile(rf"^\{{\{{verdicts\}}\}}$|^{_START}.*?{_END}", re.DOTALL | re.MULTILINE)
_FEW = 4


def fill(text: str, notebook: NotebookNode, *, keep_marks: bool = False) -> str:
    """Put the verdicts of an executed chapter in their place."""
    if not _PLACE.search(text):
        return text
    rows = pd.DataFrame([row for rows in payloads(notebook, "ledger") for row in rows])
    if rows.empty:
        raise ValueError("the prose asks for the verdicts, but no cell calls ledger.show()")
    chosen, closing = _chosen(rows), _links(rows.chapter[0])
    if chosen.computed.str.contains(r"\d \([−\d.]+ to ").any():
        closing = f"A range in brackets spans the other assumptions that we tried. {closing}"
    summary = f"{_counts(rows)}\n\n{_table(chosen)}\n\n{closing}"
    return _PLACE.sub(lambda _: f"{_START}\n\n{summary}\n\n{_END}" if keep_marks else summary, text)


def _chosen(rows: pd.DataFrame) -> pd.DataFrame:
    """The main results. Failing those, a few that agree and disagree by turns."""
    if (rows.weight == "main").any():
        return rows[rows.weight == "main"]
    firm_first = rows.sort_values(
        "verdict", key=lambda v: v.map(ledger.VERDICTS.index), kind="stable"
    )
    order = pd.DataFrame(
        {"open": firm_first.leaning == "", "turn": firm_first.groupby("leaning").cumcount()}
    )
    return rows.loc[order.sort_values(["open", "turn"]).index[:_FEW]].sort_index()


def _counts(rows: pd.DataFrame) -> str:
    untested = rows.verdict == "needs the unpublished data"
    groups = {
        ("agrees with our result", "agree with our results"): rows.leaning == "agrees",
        ("disagrees", "disagree"): rows.leaning == "disagrees",
        ("cannot be decided", "cannot be decided"): (rows.leaning == "") & ~untested,
        ("needs the unpublished data", "need the unpublished data"): untested,
    }
    parts = [
        f"{count} {one if count == 1 else many}"
        for (one, many), members in groups.items()
        if (count := members.sum())
    ]
    listed = " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
    sentence = f"Of the published claims in this chapter, {listed}."
    if ((rows.verdict == "inconclusive") & (rows.leaning != "")).any():
        sentence += " An inconclusive claim is counted by the way it leans."
    if (rows.weight == "main").any():
        return f"{sentence} The table has those that are main results of their source."
    if len(rows) > _FEW:
        return f"{sentence} All are passing remarks, of which the table shows {_FEW}."
    return f"{sentence} All are passing remarks."


def _table(rows: pd.DataFrame) -> str:
    lines = []
    for row, verdict in zip(rows.itertuples(), ledger.in_words(rows), strict=True):
        claim = f"{row.claim}: {row.published}" if row.published else row.claim
        lines.append(
            {
                "The source says": escape(claim),
                "We find": escape(row.computed) or "–",
                "Verdict": f"[{verdict}](../book/ledger.md#{row.chapter}.{row.id})",
            }
        )
    return table(lines)


def _links(chapter: str) -> str:
    text = (
        f"The ledger has [all of this chapter's claims](../book/ledger.md#{chapter}), with reasons"
    )
    if chapter in set(ledger.errata().chapter):
        text += f", and the errata have [its corrections](../book/errata.md#{chapter})"
    return text + "."
