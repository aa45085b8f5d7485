"""The ledger: each published claim beside what the package computes for it, with a verdict.

The claims are in ``data/claims``, one file for each chapter. A claim names the rule that sets its
tolerance, and the verdict follows from the comparison alone:

- **reproduced** if it holds under every assumption tried, and a trivial or wrong model fails;
- **differs** if it fails under every assumption, even at the most lenient threshold;
- **inconclusive** in between.

The **leaning** says which way the likeliest assumptions point: ``agrees``, ``disagrees``, or empty
if the test cannot tell.

A chapter may be older than the installed claims, so a claim that it leaves out or cannot check
gives a printed note. With the environment variable ``MICROBOIL_STRICT`` set, as in the book's
build and tests, it is an error.
"""

import os
from decimal import Decimal

import numpy as np
import pandas as pd

from . import book, datasets
from ._core.types import Array, ArrayLike, Mask, one_of

__all__ = [
    "SOURCES",
    "TOLERANCES",
    "VERDICTS",
    "WORDS",
    "Ledger",
    "errata",
    "in_words",
    "load",
    "reads",
    "show",
]

#: Relative tolerance of each numeric rule. None is less than half a unit of the last printed digit.
#: A claim differs only beyond twice its tolerance.
TOLERANCES = {"printed": 0.0, "rounded": 0.01, "property": 0.05, "approximate": 0.20}
#: The verdicts that a claim can get.
VERDICTS = ("reproduced", "differs", "needs the unpublished data", "inconclusive")
#: For each word, its threshold and the most lenient one that is plausible. The first three bound a
#: relative difference from above. "much" bounds one from below, and the last two a share.
WORDS = {
    "nearly": (0.10, 0.20),
    "about": (0.20, 0.40),
    "slightly": (0.20, 0.40),
    "much": (0.20, 0.10),
    "most": (2 / 3, 0.50),
    "nearly all": (0.90, 0.80),
}

#: The short name of each source, by its key in the bibliography.
SOURCES = {
    "gugliermetti": "Thesis",
    "mahmoud2013": "Mahmoud and Karayiannis",
    "ribatski2007": "Ribatski et al.",
    "aguiar2017": "Aguiar",
    "dallolio2008": "Dall'Olio",
}
_REPRODUCED, _DIFFERS, _UNPUBLISHED, _INCONCLUSIVE = VERDICTS
_ASSUMED = "it turns on an assumption or a threshold of ours"
_TOO_EASY = "it holds, but a trivial or wrong model passes too"
_LENIENCE = 2
_LEANINGS = {"agrees": "leans to agree", "disagrees": "leans to disagree", "": "no leaning"}
_LISTED_IN_FULL = 4
_CAPTION = (
    "Published claims and computed results, judged by [the ledger's rules](../book/ledger.md#how-a-"
    "claim-is-judged). [Their rows there](../book/ledger.md#{}) say what was varied and which "
    "rival was tried."
)


def reads(word: str, value: ArrayLike, *, halfway: bool = False) -> Mask:
    """Whether a word fits a value: at its threshold, then at its most lenient one.

    The result has a first axis of two, and suits :meth:`Ledger.check` as it is. For "nearly",
    "about" and "slightly", ``value`` is a relative difference of either sign. For "much" it is a
    relative change in the direction claimed, and for "most" and "nearly all" a share.

    With ``halfway``, the first threshold is halfway to the lenient one, as a leaning needs it.
    """
    one_of("word", word, WORDS)
    values, (threshold, lenient) = np.asarray(value, dtype=float), WORDS[word]
    if np.isnan(values).any():
        raise ValueError(f"whether {word!r} fits cannot be told from nan")
    if halfway:
        threshold = (threshold + lenient) / 2
    if lenient > threshold:
        return np.array([np.abs(values) <= threshold, np.abs(values) <= lenient])
    return np.array([values >= threshold, values >= lenient])


class Ledger:
    """The claims of one chapter, named as its notebook is."""

    def __init__(self, chapter: str) -> None:
        file = datasets._ROOT / "claims" / f"{chapter}.csv"
        if not file.is_file():
            chapters = ", ".join(sorted(path.stem for path in file.parent.glob("*.csv")))
            raise ValueError(f"no claims for chapter {chapter!r}; choose from {chapters}")
        claims = pd.read_csv(file, dtype=str, keep_default_na=False)
        blank = {"weight": "", "assumed": "", "rival": ""}
        self._chapter = chapter
        self._claims = {claim["id"]: blank | claim for claim in claims.to_dict("records")}
        self._rows: dict[str, dict[str, str]] = {}
        for name, claim in self._claims.items():
            if claim["rule"] not in (*TOLERANCES, "statement", "unpublished"):
                raise ValueError(f"claim {name!r} has the unknown rule {claim['rule']!r}")
            if claim["rule"] == "unpublished":
                self._rows[name] = self._blank_row(name)

    def _claim(self, name: str) -> dict[str, str]:
        if name not in self._claims:
            raise ValueError(f"unknown claim {name!r}; choose from {', '.join(self._claims)}")
        return self._claims[name]

    def _digits(self, name: str) -> list[str]:
        return [text.strip() for text in self._claim(name)["published"].split(";") if text.strip()]

    def _with_unit(self, name: str, text: str) -> str:
        return f"{text} {self._claim(name)['unit']}".strip() if text else ""

    def published(self, name: str) -> Array:
        """The published number of a claim, or an array of them."""
        return np.array(self._digits(name), dtype=float).squeeze()[()]

    def check(
        self,
        name: str,
        computed: ArrayLike,
        *,
        published: ArrayLike | None = None,
        found: str = "",
        variants: ArrayLike | None = None,
        rival: ArrayLike | None = None,
        likeliest: ArrayLike | None = None,
    ) -> None:
        """Compare a computed result with a claim.

        Parameters
        ----------
        name
            The claim's id.
        computed
            Numbers in the claim's unit, under the likeliest assumptions, or whether a statement
            holds. An array of truth values has one for each plausible reading: each assumption,
            or each threshold of :func:`reads`.
        published
            The published numbers, if they stand in a table and not with the claim. The claim is
            reproduced only if every one is.
        found
            For a statement: what was found, in a few words.
        variants
            ``computed`` again for other plausible values of what was assumed, along the first
            axis. Numbers are taken to cover all that lies between them.
        rival
            ``computed`` by a trivial or wrong model. If that passes too, the test shows nothing.
        likeliest
            For a statement: whether it holds under the likeliest assumptions, as a truth value or
            from :func:`reads` with ``halfway``. It sets the leaning, and is ``computed`` by
            default. Truth values that are not all alike give no leaning.
        """
        try:
            rule = self._claim(name)["rule"]
            if rule == "unpublished":
                raise ValueError(f"{name!r} needs unpublished data, so it cannot be checked")
            if rule == "statement":
                self._weigh(name, computed, found, variants, rival, likeliest)
            elif likeliest is None and np.asarray(computed).dtype != bool:
                self._compare(name, computed, published, variants, rival)
            else:
                raise ValueError(f"{name!r} is a number: give the likeliest one as computed")
        except ValueError as error:
            _note(error)

    def _weigh(
        self,
        name: str,
        computed: ArrayLike,
        found: str,
        variants: ArrayLike | None,
        rival: ArrayLike | None,
        likeliest: ArrayLike | None,
    ) -> None:
        likely = np.ravel(computed if likeliest is None else likeliest)
        given = [np.ravel(t) for t in (likely, computed, variants, rival) if t is not None]
        if not found or any(truth.dtype != bool or not truth.size for truth in given):
            raise ValueError(f"{name!r} is a statement: give True or False, and found='...'")
        holds = np.concatenate(given if rival is None else given[:-1])
        passes = None if rival is None else bool(given[-1].all())
        leaning = _leaning(agrees=likely.all(), disagrees=not likely.any())
        self._judge(name, holds.all(), not holds.any(), passes, leaning)
        self._rows[name] |= {"computed": found, "tolerance": "true or false"}

    def _compare(
        self,
        name: str,
        computed: ArrayLike,
        table: ArrayLike | None,
        variants: ArrayLike | None,
        rival: ArrayLike | None,
    ) -> None:
        digits, ours = self._digits(name), np.ravel(np.asarray(computed, dtype=float))
        if table is not None:
            digits = [np.format_float_positional(v, 10, trim="-") for v in np.ravel(table) * 1.0]
        values = np.array(digits, dtype=float)
        if not digits or values.shape != ours.shape or np.isnan(values).any():
            raise ValueError(f"{name!r}: {ours.size} computed values for the published {digits}")
        last_digit = np.array([10.0 ** int(Decimal(text).as_tuple().exponent) for text in digits])
        if table is not None:  # reading a table as numbers drops its trailing zeros
            last_digit[:] = last_digit.min()
        share = TOLERANCES[self._claim(name)["rule"]]
        tolerance = np.maximum(share * np.abs(values), last_digit / 2)
        slack = tolerance * (1 + 1e-9)

        tried = ours[None] if variants is None else np.vstack([ours, _rows(name, variants, ours)])
        agree = np.abs(tried - values) <= slack
        # A missing value is no evidence against a source: NaN fails both comparisons.
        beyond = np.maximum(tried.min(axis=0) - values, values - tried.max(axis=0))
        passes = None
        if rival is not None:
            passes = bool((np.abs(_rows(name, rival, ours) - values) <= slack).all(axis=1).any())
        leaning = _leaning_of_numbers(np.abs(ours - values) / slack)
        never = (beyond > _LENIENCE * slack).any()

        stated, by_digit = f"{100 * share:.0f} %", last_digit / 2 >= tolerance
        if by_digit.any():
            stated = "last digit" if by_digit.all() else f"{stated} or last digit"
        if len(digits) <= _LISTED_IN_FULL:
            printed = "; ".join(map(book._signed, digits))
            result = self._with_unit(name, "; ".join(map(_spread, tried.T, digits)))
        else:
            low, high = (digits[pick(values)] for pick in (np.argmin, np.argmax))
            printed = f"{len(digits)} values, {book._signed(low)} to {book._signed(high)}"
            span = f"{_like(np.nanmin(ours), low)} to {_like(np.nanmax(ours), high)}"
            result = f"{self._with_unit(name, span)}; {agree[0].sum()} of {len(digits)} agree"
        self._judge(name, agree.all(), never, passes, leaning)
        published = self._with_unit(name, printed)
        self._rows[name] |= {"published": published, "computed": result, "tolerance": stated}

    def _blank_row(self, name: str) -> dict[str, str]:
        """A claim's row before it is checked, in the order of the ledger's columns."""
        claim = self._claims[name]
        return {
            "chapter": self._chapter,
            **{key: claim[key] for key in ("id", "source", "place", "claim", "rule")},
            "published": self._with_unit(name, "; ".join(map(book._signed, self._digits(name)))),
            "computed": "",
            "tolerance": "",
            "verdict": _UNPUBLISHED,
            **{key: claim[key] for key in ("reason", "weight", "assumed")},
            "rival": "",
            "leaning": "",
        }

    def _judge(
        self, name: str, always: object, never: object, rival_passes: bool | None, leaning: str
    ) -> None:
        """Start a claim's row, with its verdict, the reason and the leaning."""
        row = self._rows[name] = self._blank_row(name)
        if never:
            verdict, reason, leaning = _DIFFERS, row["reason"] or "unexplained", "disagrees"
        elif always and not rival_passes:
            verdict, reason, leaning = _REPRODUCED, "", "agrees"
        else:
            verdict, leaning = _INCONCLUSIVE, "" if rival_passes else leaning
            reason = row["reason"] or (_TOO_EASY if always else _ASSUMED)
        row |= {"verdict": verdict, "reason": reason, "leaning": leaning}
        if rival_passes is not None:
            outcome = "passes too" if rival_passes else "fails"
            row["rival"] = f"{self._claims[name]['rival'] or 'unnamed'} ({outcome})"

    def rows(self) -> pd.DataFrame:
        """A row for each claim that has been checked, or that needs unpublished data."""
        if unchecked := [name for name in self._claims if name not in self._rows]:
            _note(ValueError(f"claims not checked: {', '.join(unchecked)}"))
        return pd.DataFrame([self._rows[name] for name in self._claims if name in self._rows])

    def show(self) -> None:
        """Show the chapter's rows, and hand them to the book's ledger."""
        rows = self.rows()
        if rows.empty:
            return
        show(rows.drop(columns=["assumed", "rival"]), caption=_CAPTION.format(self._chapter))
        count = f"Entered in the ledger: {len(rows)}"
        book._display({"text/plain": count, book.MIME: {"ledger": rows.to_dict("records")}})


def _note(error: ValueError) -> None:
    """Report that a chapter and the installed claims do not match."""
    if os.environ.get("MICROBOIL_STRICT"):
        raise error
    print(f"Note: {error}. The claims may have changed since this chapter was written.")


def _leaning(*, agrees: object, disagrees: object) -> str:
    if agrees:
        return "agrees"
    return "disagrees" if disagrees else ""


def _leaning_of_numbers(misses: Array) -> str:
    """The leaning of one number or of a table, from each miss as a multiple of its tolerance."""
    too_many_far = np.mean(misses > _LENIENCE) > 1 - WORDS["nearly all"][0] + 1e-9
    most_near = np.mean(misses <= (1 + _LENIENCE) / 2) >= WORDS["most"][0]
    return _leaning(agrees=most_near and not too_many_far, disagrees=too_many_far)


def _rows(name: str, results: ArrayLike, like: Array) -> Array:
    """Other results for a claim, one to a row."""
    array = np.asarray(results, dtype=float)
    if not array.size or array.size % like.size:
        raise ValueError(f"{name!r}: shape {array.shape} does not hold sets of {like.size} values")
    return array.reshape(-1, like.size)


def _like(value: float, printed: str) -> str:
    """A computed value to three figures, or to as many as were printed if that is more."""
    if printed.lstrip("-").isdigit() and float(value).is_integer() and abs(value) < 1e6:
        return book._signed(f"{value:.0f}")
    return book.rounded(value, max(3, len(Decimal(printed).normalize().as_tuple().digits)))


def _spread(tried: Array, printed: str) -> str:
    """The first result, and the range of all if they differ."""
    first, low, high = (_like(value, printed) for value in (tried[0], tried.min(), tried.max()))
    return first if low == high else f"{first} ({low} to {high})"


def load() -> pd.DataFrame:
    """The ledger of the whole book, as gathered from its chapters by ``make refresh``."""
    return pd.read_csv(datasets.path("ledger"), dtype=str, keep_default_na=False)


def errata() -> pd.DataFrame:
    """Every erratum, with its chapter. In the text, ``{{name}}`` is a number of that chapter."""
    tables = [
        pd.read_csv(file, dtype=str, keep_default_na=False).assign(chapter=file.stem)
        for file in sorted((datasets._ROOT / "errata").glob("*.csv"))
    ]
    return pd.concat(tables, ignore_index=True)


def in_words(rows: pd.DataFrame) -> "pd.Series[str]":
    """Each row's verdict, with its leaning if it is inconclusive and the rows have leanings."""
    if "leaning" not in rows:
        return rows.verdict
    leaning = rows.leaning.fillna("").map(_LEANINGS)
    return rows.verdict.where(rows.verdict != _INCONCLUSIVE, f"{_INCONCLUSIVE}, " + leaning)


def _cells(rows: pd.DataFrame, link: "pd.Series[str] | None") -> pd.DataFrame:
    """Rows of the ledger as Markdown."""
    text = rows.reindex(columns=rows.columns.union(["weight", "assumed", "rival"]), fill_value="")
    text = text.map(book.escape)

    def part(column: str, before: str) -> "pd.Series[str]":
        return text[column].map(lambda words: words and before + words)

    claim = text.claim if link is None else "[" + text.claim + "](" + link + ")"
    main = text.weight.map(lambda weight: "; **main result**" if weight == "main" else "")
    tolerance = text.tolerance.replace("true or false", "")
    return pd.DataFrame(
        {
            "Claim": claim + " (" + rows.source.map(SOURCES) + ", " + text.place + main + ")",
            "Published": text.published + tolerance.map(lambda words: words and f" (to {words})"),
            "Computed": text.computed + part("assumed", ". Varied: ") + part("rival", ". Rival: "),
            "Verdict": "**" + in_words(text) + "**" + part("reason", ": "),
        }
    ).replace("", None)


def show(rows: pd.DataFrame, *, caption: str, linked: bool = False) -> None:
    """Show rows of the ledger in a notebook; if ``linked``, each claim leads to its chapter."""
    shown = _cells(rows, rows.chapter + ".ipynb#ledger" if linked else None)
    book.table(shown, caption=caption, markdown=list(shown.columns))
