"""A chapter's verdicts, and its links to figures and to rows."""

import pytest
from docutils import nodes
from docutils.core import publish_doctree
from myst_parser.parsers.docutils_ import Parser
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from microboil.book import MIME
from tools import refresh, typeset, verdicts


def row(name, verdict, leaning, weight="passing"):
    text = {"claim": f"Synthetic {name}", "published": "", "computed": "a | b"}
    judged = {"verdict": verdict, "leaning": leaning, "weight": weight}
    return {"chapter": "heat_sink", "id": name, **text, **judged}


def chapter(*rows):
    output = new_output("display_data", {MIME: {"ledger": list(rows)}})
    cells = [
        new_markdown_cell("Before.\n\n{{verdicts}}\n\nAfter."),
        new_code_cell(outputs=[output]),
    ]
    return new_notebook(cells=cells)


def test_the_verdicts_are_the_main_results_and_can_be_filled_again():
    rows = row("a", "inconclusive", "agrees", "main"), row("b", "differs", "disagrees")
    notebook = refresh.for_commit(chapter(*rows))
    text = notebook.cells[0].source
    assert "1 agrees with our result and 1 disagrees" in text
    assert r"| Synthetic a | a \| b | [inconclusive, leans to agree](" in text
    assert "Synthetic b" not in text
    assert "errata.md#heat_sink" in text
    assert refresh.for_commit(notebook).cells == notebook.cells

    notebook.cells[1].outputs[0].data[MIME]["ledger"][0]["leaning"] = "disagrees"
    built = typeset.chapter("heat_sink", notebook).cells[0].source
    assert '#heat_sink.a">inconclusive, leans to disagree</a>' in built
    assert "<!--" not in built
    assert built.startswith("Before.") and built.endswith("After.")


def test_with_no_main_result_the_verdicts_show_both_sides():
    rows = [row(name, "reproduced", "agrees") for name in "abcde"]
    rows += [row("f", "inconclusive", ""), row("g", "differs", "disagrees")]
    text = verdicts.fill("{{verdicts}}", chapter(*rows))
    assert [name for name in "abcdefg" if f"Synthetic {name}" in text] == list("abcg")


def test_the_verdicts_need_a_ledger():
    with pytest.raises(ValueError, match="no cell calls ledger.show"):
        verdicts.fill("{{verdicts}}", new_notebook())


@pytest.mark.parametrize(
    ("written", "built"),
    [
        ("[Fig.](#fig-map)", "{numref}`fig-heat-sink-map`"),
        ("[Fig.](three_zone.ipynb#fig-map)", "{numref}`fig-three-zone-map`"),
        ("[Fig.](../notebooks/fluids.ipynb#fig-map)", "{numref}`fig-fluids-map`"),
        ("[the map](#fig-map)", "the map ({numref}`fig-heat-sink-map`)"),
        ("[rows](../book/errata.md#fluids)", '<a href="../book/errata.html#fluids">rows</a>'),
        ("[row](ledger.md#fluids.a-b)", '<a href="../book/ledger.html#fluids.a-b">row</a>'),
        ("[rules](ledger.md#how-a-claim-is-judged)", "[rules](ledger.md#how-a-claim-is-judged)"),
        ("`[Fig.](#fig-map)`", "`[Fig.](#fig-map)`"),
    ],
)
def test_links_to_figures_and_rows(written, built):
    assert typeset.myst(written, "heat_sink") == built


def test_a_tables_caption_can_hold_code():
    caption = "From `assess`."
    text = f"{caption}\n\n| a |\n| -- |\n| 1 |"
    output = new_output("display_data", {"text/markdown": text, MIME: {"table": caption}})
    (table,) = publish_doctree(typeset.table("heat_sink", output), parser=Parser())
    assert table.next_node(nodes.title).astext() == "From assess."
