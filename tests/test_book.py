"""The outputs that chapters show, and the rules by which the ledger judges a claim."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from microboil import book, datasets, plots
from microboil.ledger import Ledger, load, reads, show

MARKDOWN = MarkdownIt("gfm-like").use(dollarmath_plugin)


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    monkeypatch.setattr(book, "_display", lambda data, **_: outputs.append(data))
    return outputs


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1234.5, "1230"),
        (0.012345, "0.0123"),
        (-9.996, "−10.0"),
        (2.5e6, "2.50 × 10⁶"),
        (3e-7, "3.00 × 10⁻⁷"),
        (-0.0, "0"),
    ],
)
def test_rounding(value, text):
    assert book.rounded(value) == text


@given(st.lists(st.sampled_from([*"\\`*_[]()|$~&<>{}!a", "<b>", "&amp;", "http://a"]), min_size=1))
def test_a_users_text_stays_text_in_a_table(pieces):
    text = "".join(pieces)
    table = book._markdown_table(pd.DataFrame({"group": [text], "n": [1]}), {}, ())
    _, _, cell, count = (token for token in MARKDOWN.parse(table) if token.type == "inline")
    assert [(part.type, part.content) for part in cell.children] == [("text", text)]
    assert count.content == "1"


def test_a_table_shows_a_named_index_and_marks_a_missing_value(shown):
    frame = pd.DataFrame({"h": [-1.26, np.nan]}, index=pd.Index(["a", "b"], name="run"))
    book.table(frame, caption="Synthetic.", formats={"h": ".1f"})
    assert shown[0]["text/markdown"].splitlines()[-2:] == ["| a | −1.3 |", "| b | – |"]


def test_an_unrounded_number_cannot_be_quoted():
    with pytest.raises(ValueError, match="h must be an integer or a rounded string"):
        book.quote(h=1 / 3)


@pytest.fixture
def claim(tmp_path, monkeypatch):
    def make(published, rule, reason=""):
        (tmp_path / "claims").mkdir()
        (tmp_path / "claims" / "trial.csv").write_text(
            "id,source,place,claim,published,unit,rule,reason\n"
            f"a,gugliermetti,nowhere,synthetic,{published},K,{rule},{reason}\n"
        )
        monkeypatch.setattr(datasets, "_ROOT", tmp_path)
        monkeypatch.setenv("MICROBOIL_STRICT", "1")
        return Ledger("trial")

    return make


@pytest.mark.parametrize(
    ("published", "rule", "computed", "verdict"),
    [
        ("1.40", "printed", 1.404, "reproduced"),
        ("1.40", "printed", 1.406, "inconclusive"),  # cut off, perhaps, and not rounded
        ("1.40", "printed", 1.411, "differs"),
        ("1.4", "printed", 1.44, "reproduced"),
        ("200", "rounded", 201.9, "reproduced"),
        ("200", "rounded", 202.1, "inconclusive"),
        ("200", "rounded", 204.1, "differs"),
        ("-200", "property", -209, "reproduced"),
        ("200", "property", 179, "differs"),
        ("200", "approximate", 161, "reproduced"),
        ("200", "approximate", 241, "inconclusive"),
        ("200", "approximate", 281, "differs"),
        ("200", "approximate", np.nan, "inconclusive"),
        ("10; 20", "property", [10, 20], "reproduced"),
        ("10; 20", "property", [10, 22.1], "differs"),
    ],
)
def test_the_verdict_follows_from_the_rule(claim, published, rule, computed, verdict):
    ledger = claim(published, rule)
    ledger.check("a", computed)
    row = ledger.rows().iloc[0]
    assert row.verdict == verdict
    assert (row.reason == "unexplained") == (verdict == "differs")
    assert (row.reason == "") == (verdict == "reproduced")


@pytest.mark.parametrize(
    ("computed", "options", "verdict"),
    [
        (300, {"variants": [250, 400]}, "differs"),
        (300, {"variants": [205, 400]}, "inconclusive"),
        (300, {"variants": [100]}, "inconclusive"),  # some assumption between the two gives 200
        (200, {"variants": [150]}, "inconclusive"),
        (200, {"variants": [195, 205], "rival": 150}, "reproduced"),
        (200, {"rival": 199}, "inconclusive"),
        (200, {"rival": [150, 199]}, "inconclusive"),
        (300, {"rival": 199}, "differs"),
    ],
)
def test_a_number_is_judged_over_all_assumptions_and_beside_a_rival(
    claim, computed, options, verdict
):
    ledger = claim("200", "property")
    ledger.check("a", computed, **options)
    assert ledger.rows().verdict[0] == verdict


@pytest.mark.parametrize(
    ("holds", "options", "verdict"),
    [
        (reads("nearly", -0.05), {"rival": reads("nearly", 0.5)}, "reproduced"),
        (reads("nearly", 0.05), {"rival": reads("nearly", 0.0)}, "inconclusive"),
        (reads("nearly", 0.15), {}, "inconclusive"),
        (reads("nearly", [0.3, 0.5]), {}, "differs"),
        (reads("nearly", [0.05, 0.5]), {}, "inconclusive"),
        (reads("much", 0.5), {}, "reproduced"),
        (reads("much", -0.5), {}, "differs"),
        (reads("most", 0.55), {}, "inconclusive"),
        (False, {"variants": [False, True]}, "inconclusive"),
    ],
)
def test_a_statement_is_judged_over_all_its_readings(claim, holds, options, verdict):
    ledger = claim("", "statement")
    ledger.check("a", holds, found="synthetic", **options)
    assert ledger.rows().verdict[0] == verdict


@pytest.mark.parametrize("draw", ["plot", "scatter", "bar", "fill_between"])
def test_a_figure_s_text_changes_when_a_curve_moves_by_ten_kelvin(shown, draw):
    for shift in (0, 1e-9, 10):
        fig, ax = plots.subplots()
        ax.plot([0, 1], [300, 400])
        getattr(ax, draw)([0, 0.5, 1], np.array([340, 350, 360]) + shift)
        book.figure(fig, "trial", caption="Synthetic.", alt="Two curves.")
    first, noisy, moved = (output["text/plain"] for output in shown[::2])
    assert first == noisy != moved


def test_a_statement_needs_a_truth_value_and_what_was_found(claim):
    ledger = claim("", "statement", "a misprint")
    with pytest.raises(ValueError, match="give True or False"):
        ledger.check("a", 0.3, found="0.3")
    ledger.check("a", False, found="the opposite")
    assert ledger.rows().loc[0, ["verdict", "reason"]].tolist() == ["differs", "a misprint"]


def test_a_claim_that_needs_unpublished_data_cannot_be_passed(claim):
    ledger = claim("13.4", "unpublished")
    with pytest.raises(ValueError, match="needs unpublished data"):
        ledger.check("a", 13.4)
    assert ledger.rows().verdict[0] == "needs the unpublished data"


def test_a_claim_cannot_be_left_out_or_checked_in_part(claim):
    ledger = claim("10; 20", "printed")
    with pytest.raises(ValueError, match="claims not checked: a"):
        ledger.rows()
    with pytest.raises(ValueError, match="1 computed values"):
        ledger.check("a", 10)


def test_a_span_gives_the_ends_of_what_is_known():
    assert book.span([[2.04, float("nan")], [-1.26, 0]], ".1f") == "−1.3 to 2.0"
    assert book.span([1234.5, 0.012345]) == "0.0123 to 1230"
    assert book.span([0.98, 1.02], ".0f") == "1"


@pytest.mark.parametrize(
    ("computed", "options", "leaning"),
    [
        (200, {}, "agrees"),
        (300, {"rival": 200}, "disagrees"),
        (210.2, {}, "agrees"),  # a miss of 5 % by 0.1
        (185.1, {"variants": [100]}, "agrees"),
        (218, {}, ""),
        (221, {"variants": [200]}, "disagrees"),
        (200, {"variants": [300]}, "agrees"),
        (200, {"rival": 200}, ""),
        (212, {"rival": 200}, ""),
        (np.nan, {}, ""),
    ],
)
def test_a_number_leans_by_its_likeliest_value(claim, computed, options, leaning):
    ledger = claim("200", "property")
    ledger.check("a", computed, **options)
    assert ledger.rows().leaning[0] == leaning


@pytest.mark.parametrize(
    ("near", "between", "far", "leaning"),
    [(9, 0, 1, "agrees"), (7, 3, 0, "agrees"), (6, 4, 0, ""), (8, 0, 2, "disagrees")],
)
def test_a_table_leans_by_the_share_of_its_numbers(claim, near, between, far, leaning):
    ledger, published = claim("", "property"), np.full(10, 200)
    computed = np.repeat([201, 218, 300], [near, between, far])
    ledger.check("a", computed, published=published, variants=[published])
    assert ledger.rows().loc[0, ["verdict", "leaning"]].tolist() == ["inconclusive", leaning]


@pytest.mark.parametrize(
    ("holds", "options", "words"),
    [
        ([True, False], {}, "no leaning"),
        (True, {"variants": [False]}, "leans to agree"),
        ([True, False], {"likeliest": False}, "leans to disagree"),
        ([True, False], {"likeliest": True, "rival": True}, "no leaning"),
        (True, {"likeliest": False}, "leans to disagree"),
        ([True, False], {"likeliest": reads("nearly", 0.14, halfway=True)}, "leans to agree"),
        ([True, False], {"likeliest": reads("nearly", 0.16, halfway=True)}, "no leaning"),
        ([True, False], {"likeliest": reads("much", 0.09, halfway=True)}, "leans to disagree"),
    ],
)
def test_a_statement_leans_by_its_likeliest_reading(claim, shown, holds, options, words):
    ledger = claim("", "statement")
    ledger.check("a", holds, found="synthetic", **options)
    ledger.show()
    assert f"**inconclusive, {words}**" in shown[0]["text/markdown"]


def test_a_stored_ledger_without_leanings_can_be_shown(shown):
    older = load().iloc[:1, :11].assign(verdict="inconclusive")
    show(older, caption="Stored.")
    assert "**inconclusive**" in shown[0]["text/markdown"]


@pytest.mark.parametrize(
    ("published", "rule", "name", "computed", "note"),
    [
        ("200", "property", "b", 200, "unknown claim 'b'"),
        ("200", "unpublished", "a", 200, "needs unpublished data"),
        ("200", "statement", "a", 200, "is a statement"),
        ("1", "printed", "a", True, "is a number"),
        ("10; 20", "printed", "a", 10, "1 computed values"),
    ],
)
def test_a_changed_claim_stops_the_book_but_not_a_readers_chapter(
    claim, shown, monkeypatch, capsys, published, rule, name, computed, note
):
    ledger = claim(published, rule)
    with pytest.raises(ValueError, match=note):
        ledger.check(name, computed)
    monkeypatch.delenv("MICROBOIL_STRICT")
    ledger.check(name, computed)
    ledger.show()
    assert note in capsys.readouterr().out
    assert "reproduced" not in set(ledger.rows().get("verdict", []))
