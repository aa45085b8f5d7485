"""Files of measurements by other laboratories, which are not ours to redistribute.

``python -m microboil.external``, which ``make data`` runs, downloads them to the user's cache.
Nothing else in the package uses the network. If the environment variable ``MICROBOIL_DATA`` names
a folder that already has the files, that folder is checked and used, and is never written to.
Each set is found on its own.

========================  ====================  =============================  ===========
Set                       Measured by           Compiled by                    Licence
========================  ====================  =============================  ===========
``stanton-pannell-1914``  Stanton and Pannell   Trettel                        CC BY 4.0
``reiss-2024``            Twelve studies        Reiss, Gerschenfeld and Colin  GPL-3.0
``phillips-2014``         Phillips              Bidar and Colombo              GPL-3.0
``nrc-chf``               Some sixty studies    Groeneveld, for the US NRC     None stated
``keniar``                Keniar and Garimella  The authors of CoINN           None stated
``milan-air-water``       Bolourchifard et al.  The same                       None stated
``r134a-workbook``        Not named             The repository htp-dp          None stated
``qu-mudawar-2003``       Qu and Mudawar        Zamal, from their figure       MIT
``taylor-bubbles``        A Roboflow user       The same                       CC BY 4.0
========================  ====================  =============================  ===========

The chapters that use them give the credits in full.
"""

import argparse
import hashlib
import os
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

import platformdirs

from ._core.types import one_of

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["FILES", "download", "load", "locate"]

_REGISTRY = (Path(__file__).parent / "_measured" / "registry.txt").read_text(encoding="utf-8")
_ROWS = [line.split() for line in _REGISTRY.splitlines() if not line.startswith("#")]
# Each file by its place in the folder: its address, pinned to a commit, and its SHA-256.
FILES = {name: (address, checksum) for name, checksum, address in _ROWS}

_ONLY_BY_NAME = (
    *("nrc-chf", "keniar", "milan-air-water", "r134a-workbook"),
    *("qu-mudawar-2003", "taylor-bubbles"),
)
_SILENCES = 2  # files in a row without any answer, after which a host is taken to be down


def _cache() -> Path:
    return platformdirs.user_cache_path("microboil")


def _set_of(file: str) -> str:
    return file.partition("/")[0]


def _sets() -> list[str]:
    return list(dict.fromkeys(map(_set_of, FILES)))


def _first_sets() -> set[str]:
    return set(_sets()).difference(_ONLY_BY_NAME)


def _faults(folder: Path, files: list[str]) -> list[str]:
    faults = []
    for name in files:
        if not (folder / name).is_file():
            faults.append(f"{name} is missing")
        elif hashlib.sha256((folder / name).read_bytes()).hexdigest() != FILES[name][1]:
            faults.append(f"{name} has another SHA-256 than the pinned one")
    return faults


def _named_folder(named: str, files: list[str]) -> Path:
    folder = Path(named).expanduser()
    if faults := _faults(folder, files) if folder.is_dir() else ["it is not a folder"]:
        raise ValueError(
            f"MICROBOIL_DATA must name a folder with the measurement files, not {named!r}: "
            f"{'; '.join(faults)}. Correct it, or unset it and run `make data`."
        )
    return folder


def locate(name: str | None = None) -> Path | None:
    """The folder of a set, with its checksums verified. It never downloads.

    Parameters
    ----------
    name
        A set, such as ``"nrc-chf"``. By default the first three are checked, and the result is the
        folder above theirs, as :mod:`microboil.independent` takes it.

    Returns
    -------
    pathlib.Path or None
        It lies in the folder named by ``MICROBOIL_DATA`` if that is set, and otherwise in the
        cache. None if the cache lacks one of its files, or if the named folder has none of a set
        that was asked for by name.

    Raises
    ------
    ValueError
        If a file is altered, or missing from the folder named by ``MICROBOIL_DATA``.
    """
    if name is not None and name not in _sets():
        raise ValueError(f"unknown set {name!r}; choose from {', '.join(_sets())}")
    wanted = {name} if name else _first_sets()
    files = [file for file in FILES if _set_of(file) in wanted]
    if named := os.environ.get("MICROBOIL_DATA"):
        folder = _named_folder(named, [])
        absent = name and not any((folder / file).is_file() for file in files)
        return None if absent else _named_folder(named, files) / (name or "")
    folder = _cache()
    if not all((folder / file).is_file() for file in files):
        return None
    if faults := _faults(folder, files):
        raise ValueError(f"in {folder}, {'; '.join(faults)}. Run `make data` to download again.")
    return folder / (name or "")


def load(name: str) -> "pd.DataFrame | None":
    """The points of a set, in SI, or None if its files are absent. It never downloads.

    Parameters
    ----------
    name
        ``"keniar"``, ``"r134a-workbook"``
            Frictional gradients and heat transfer coefficients, as :func:`microboil.assess`
            takes them. ``doubtful`` marks a flat curve of Keniar's that its compilers drop.
        ``"milan-air-water"``
            Frictional gradients, with the air's density and viscosity as ``rho_v`` and ``mu_v``.
        ``"nrc-chf"``
            Burn-outs of water, with ``study``, ``inlet_quality``, ``critical_heat_flux``, and the
            ``pressure`` and ``quality`` at the outlet.
        ``"qu-mudawar-2003"``
            Total pressure drops of water boiling in a heat sink, as
            :func:`microboil.assess_tubes` takes them. ``tube`` is one of its 21 channels.
    """
    from ._measured.loaders import LOADERS

    folder = locate(one_of("name", name, LOADERS))
    return None if folder is None else LOADERS[name](folder)


def _status(error: Exception) -> int | None:
    return getattr(getattr(error, "response", None), "status_code", None)


def _fetch(name: str) -> None:
    import pooch  # only here, because in a notebook its import warns of missing widgets

    address, checksum = FILES[name]
    source = pooch.create(
        _cache(), "", registry={name: checksum}, urls={name: address}, retry_if_failed=2
    )
    source.fetch(name)


def download() -> Path:
    """Download the files that the cache lacks or holds altered, and return their folder.

    A file is tried up to three times. A failure does not stop the others: all are reported at the
    end, and each set that did arrive can be used. With ``MICROBOIL_DATA`` set, this only checks
    the sets in that folder.

    Raises
    ------
    OSError
        If an address cannot be reached.
    ValueError
        If, with no such failure, what arrives has another SHA-256 than the pinned one. It is not
        kept.
    """
    if named := os.environ.get("MICROBOIL_DATA"):
        folder = _named_folder(named, [])
        there = {_set_of(file) for file in FILES if (folder / file).is_file()}
        if not there or there & _first_sets():
            there |= _first_sets()
        return _named_folder(named, [file for file in FILES if _set_of(file) in there])
    failures, silent, unreachable = [], Counter[str](), False
    for name, (address, _) in FILES.items():
        host = urlsplit(address).netloc
        if not _faults(_cache(), [name]):
            continue
        try:
            if silent[host] >= _SILENCES:
                raise OSError(f"not tried, since {host} does not answer")
            _fetch(name)
            silent[host] = 0
        except (OSError, ValueError) as error:
            failures.append(f"could not download {name} from {address}: {error}")
            unreachable |= isinstance(error, OSError)
            answered = _status(error) or isinstance(error, ValueError)
            silent[host] = 0 if answered else silent[host] + 1
    if failures:
        count = f"{len(failures)} of {len(FILES)} files failed. Every complete set can be used."
        raise (OSError if unreachable else ValueError)("\n".join([*failures, count]))
    return _cache()


def _main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="python -m microboil.external",
        description="Download other laboratories' measurements, or check those in MICROBOIL_DATA.",
    )
    parser.parse_args(arguments)
    try:
        folder = download()
    except (OSError, ValueError) as error:
        raise SystemExit(str(error)) from None
    absent = [file for file in FILES if not (folder / file).is_file()]
    print(f"{len(FILES) - len(absent)} files verified in {folder}")
    if absent:
        sets = ", ".join(dict.fromkeys(map(_set_of, absent)))
        print(f"That folder lacks {sets}. Unset MICROBOIL_DATA to download every set.")


if __name__ == "__main__":
    _main()
