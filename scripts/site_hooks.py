"""Lets MkDocs use the pages as they are in the checkout. docs/ becomes the site's top, and the
files beside it that pages link to are added."""

import importlib
import posixpath
import re
import shutil
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
BESIDE = ["README.md", "CONTRIBUTING.md", "LICENSE", "CITATION.cff", "examples/*",
          "include/hyperweyl/*", "params/README.md", "params/*/*.cfg"]
KATEX = Path("/usr/share/javascript/katex")
LINK = re.compile(r"(?<=\]\()(?!\w+:|#)[^)#\s]+")


def on_files(files: Any, config: Any) -> Any:
    file = importlib.import_module("mkdocs.structure.files").File
    for path in (path for pattern in BESIDE for path in sorted(ROOT.glob(pattern))):
        files.append(file(str(path.relative_to(ROOT)), str(ROOT), config["site_dir"], False))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    folder = Path(page.file.abs_src_path).parent.relative_to(ROOT)

    def on_site(link: re.Match[str]) -> str:
        target = posixpath.normpath(f"{folder}/{link[0]}").removeprefix("docs/")
        return posixpath.relpath(target, posixpath.dirname(page.file.src_uri) or ".")

    return LINK.sub(on_site, markdown)


def on_post_build(config: Any) -> None:
    shutil.copytree(KATEX, Path(config["site_dir"]) / "katex", dirs_exist_ok=True)
