"""Move a built site into the user's folder, replacing only what an earlier export wrote there."""

import hashlib
import json
import os
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from .turns import sole_writer

# Maps each exported file to the digests that we may have left in it.
MANIFEST = ".lattice-course-site.json"
DRAFT = ".lattice-course-site.part"


def publish_site(site: Path, folder: Path) -> None:
    """Copy `site` into `folder`, and remove what is left of an earlier export. On an error, change nothing."""
    new = {path.relative_to(site).as_posix(): [_digest(path)] for path in site.rglob("*") if path.is_file()}
    with sole_writer(folder):
        old = _read_manifest(folder)
        refuse_clashes(folder, new)
        _remove_drafts(folder)
        with tempfile.TemporaryDirectory(prefix=DRAFT, dir=folder) as scratch:
            # Whatever needs room on the disk is done first. After that, files are only renamed.
            draft = Path(scratch)
            for name in new:
                (draft / "new" / name).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(site / name, draft / "new" / name)
            # Both editions are claimed meanwhile, so that the next export can finish one that was killed.
            _write_manifest(draft / "both", {name: old.get(name, []) + new.get(name, []) for name in new | old})
            _write_manifest(draft / "final", new)
            _write_manifest(draft / "before", old)
            moves = [(folder / name, draft / "old" / name) for name in old if (folder / name).exists()]
            moves += [(draft / "new" / name, folder / name) for name in new]
            (draft / "both").replace(folder / MANIFEST)
            try:
                _move_all_or_none([*moves, (draft / "final", folder / MANIFEST)])
            except OSError:
                if old:
                    (draft / "before").replace(folder / MANIFEST)
                else:
                    (folder / MANIFEST).unlink()
                raise


def refuse_clashes(folder: Path, names: Iterable[str]) -> None:
    """Raise if one of these files exists in `folder` and is not exactly as an export left it."""
    ours = _read_manifest(folder)
    # Even a page that is no longer exported counts: left behind, it could hold solutions.
    for name in sorted({*names, *ours}):
        path = folder / name
        if os.path.lexists(path) and not (path.is_file() and _digest(path) in ours.get(name, [])):
            raise ValueError(
                f"{path} would be replaced, and no export wrote it, or it has been edited since. "
                "Nothing was changed. Move that file, or name a new folder."
            )


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _read_manifest(folder: Path) -> dict[str, list[str]]:
    path = folder / MANIFEST
    if not path.exists():
        return {}
    try:
        return {
            name: list(digests)
            for name, digests in json.loads(path.read_text(encoding="utf-8")).items()
            if (folder / name).resolve().is_relative_to(folder.resolve())
        }
    except (ValueError, AttributeError, TypeError) as error:
        raise ValueError(f"{path}, the record of an earlier export, is damaged. Name a new folder.") from error


def _write_manifest(path: Path, files: dict[str, list[str]]) -> None:
    path.write_text(json.dumps(files, indent=1, sort_keys=True), encoding="utf-8")


def _remove_drafts(folder: Path) -> None:
    """An export that was killed leaves its draft, which could hold solutions."""
    for draft in folder.glob(f"{DRAFT}*"):
        if draft.is_dir():
            shutil.rmtree(draft)
        else:
            draft.unlink()


def _move_all_or_none(moves: list[tuple[Path, Path]]) -> None:
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        raise
