"""The manual builds as a site, its links lead somewhere, and its commands run."""

import re
import shutil
import subprocess
import sys
import textwrap
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
from program import ENVIRONMENT, PROGRAM, ROOT

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), ROOT / "params" / "README.md"]
GALLERY = sorted(ROOT.glob("docs/gallery/*.md"))


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.anchors, self.links, self.loads = set(), [], []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.anchors.add(found.get("id"))
        if target := found.get("href") or found.get("src"):
            (self.links if tag == "a" else self.loads).append(target)


def test_the_site_has_every_page_and_link_and_needs_no_network(tmp_path):
    pytest.importorskip("mkdocs")
    subprocess.run([sys.executable, "-m", "mkdocs", "build", "--strict", "--quiet", "--site-dir",
                    tmp_path], cwd=ROOT, check=True, timeout=300)
    pages = {path: Page(path) for path in tmp_path.rglob("*.html") if path.name != "404.html"}
    assert len(pages) == len(PAGES)
    assert len(re.findall(r"\.md$", (ROOT / "mkdocs.yml").read_text(), re.MULTILINE)) == len(PAGES)
    broken = []
    for path, page in pages.items():
        assert not any(urlsplit(target).netloc for target in page.loads)
        for target in (urlsplit(target) for target in page.links + page.loads):
            file = (path.parent / unquote(target.path)).resolve() if target.path else path
            if not target.netloc and (not file.exists() or target.fragment and unquote(
                    target.fragment) not in pages[file].anchors):
                broken.append((path.name, target.geturl()))
        prose = re.sub(r"<(code|script).*?</\1>", "", path.read_text(), flags=re.DOTALL)
        assert "$" not in prose, f"{path.name} has a formula that is not rendered"
    assert broken == []
    assert "Myers-Perry" in (tmp_path / "search" / "search_index.json").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_names_only_files_that_exist_and_has_whole_tables(page):
    text = page.read_text()
    for name in re.findall(r"\b(?:params|scripts|examples)/[\w/]+(?:\.\w+)?", text):
        assert (ROOT / name).exists(), name
    for table in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        assert len({row.count("|") for row in table.splitlines()}) == 1, table


@pytest.mark.parametrize("page", GALLERY, ids=lambda page: page.name)
def test_the_gallery_quotes_its_parameter_files_as_they_are(page):
    quotes = re.findall(r"\]\(([^)]+\.cfg)\)[^\n]*:\n\n((?: {4}.*\n)+)", page.read_text())
    assert quotes or page.name == "index.md"
    for name, block in quotes:
        settings = re.sub(r"#.*\n", "", (page.parent / name).read_text())
        assert textwrap.dedent(block) == settings


def steps(page):
    """Each file that the page has the reader save, as (name, text), and each command."""
    for lead, block in re.findall(r"((?:^\S.*\n)*)\n((?: {4}.*\n)+)", page.read_text(),
                                  re.MULTILINE):
        if saved := re.search(r"Save this as `(.*?)`", lead):
            yield saved[1], textwrap.dedent(block)
        elif not re.match(r" *\w+ += ", block):
            yield from ((None, line.strip()) for line in block.replace("\\\n", " ").splitlines())


# A run ends at once, and a large grid is made coarse.
SMALL_PROGRAM = f"""#!/bin/sh
case "$*" in
    run*qc0*|run*grazing*|run*spinning*) exec '{PROGRAM}' "$@" --set time.end=0 \\
        --set grid.resolution=10 --set horizons.every=0 --set errors.companion=0 \\
        --set initial_data.solve=false ;;
    run*) exec '{PROGRAM}' "$@" --set time.end=0 --set errors.companion=0 ;;
    *) exec '{PROGRAM}' "$@" ;;
esac
"""


WITH_COMMANDS = [ROOT / "docs" / "tutorial.md", *GALLERY]
CAN_DRAW = all(map(shutil.which, ["pvpython", "xvfb-run", "ffmpeg"]))


def cases(page):
    """A page that renders is run whole where that is possible, and otherwise without it."""
    renders = any("render" in text for name, text in steps(page) if not name)
    if not (renders and CAN_DRAW):
        yield pytest.param(page, False, id=page.name)
    if renders:
        yield pytest.param(page, True, id=f"{page.name} with render", marks=pytest.mark.skipif(
            not CAN_DRAW, reason="scripts/render needs ParaView's pvpython, xvfb-run and ffmpeg"))


@pytest.mark.long
@pytest.mark.parametrize("page, draws", [case for page in WITH_COMMANDS for case in cases(page)])
def test_the_commands_of_a_page_run(tmp_path, page, draws):
    for folder in "scripts", "params":
        (tmp_path / folder).symlink_to(ROOT / folder)
    program = tmp_path / "build" / "hyperweyl"
    program.parent.mkdir()
    program.write_text(SMALL_PROGRAM)
    program.chmod(0o755)
    environment = {**ENVIRONMENT, "HYPERWEYL": str(program),
                   "OMPI_MCA_rmaps_base_oversubscribe": "1"}
    commands = 0
    for name, text in steps(page):
        if name:
            (tmp_path / name).write_text(text)
        elif not text.startswith(("sudo", "paraview")) and (draws or "render" not in text):
            # These go by their results, which a run of no length lacks.
            costly = "--accuracy" in text or "reproduce" in text
            result = subprocess.run(text + " --cost" * costly, shell=True, cwd=tmp_path,
                                    env=environment, capture_output=True, text=True, timeout=600)
            assert result.returncode == 0, f"{text}\n{result.stderr}"
            commands += 1
    assert commands > 0


def test_the_example_for_contributors_fits_the_source(tmp_path):
    shutil.copytree(ROOT / "src", tmp_path / "src")
    text = (ROOT / "CONTRIBUTING.md").read_text()
    edits = re.findall(r"^In `(\S+)`, (after|before) `(.*?)`, add\n\n```c\n(.*?)```", text,
                       re.DOTALL | re.MULTILINE)
    assert len(edits) == 5
    for name, where, mark, lines in edits:
        source = (tmp_path / name).read_text().splitlines(keepends=True)
        place, = (index for index, line in enumerate(source) if mark in line)
        source.insert(place + (where == "after"), lines)
        (tmp_path / name).write_text("".join(source))
    files = dict(re.findall(r"Save this as `(\S+\.[ch])`:\n\n```c\n(.*?)```", text, re.DOTALL))
    assert len(files) == 3
    for name, source in files.items():
        (tmp_path / name).write_text(source)
    one_class = ["-DHW_CLASS=d2", "-DHW_GRID=2", "-DHW_RANGE=2", "-DHW_HAS_WW=1"]
    subprocess.run(["cc", "-fsyntax-only", "-Wall", "-Wextra", "-Werror", "-Isrc", *one_class,
                    f"-I{ROOT / 'include'}", *(name for name in files if name.endswith(".c")),
                    "src/initial_data/data.c", "src/config/table.c", "src/measure/measurements.c",
                    "src/solve/per_class/equations.c"], cwd=tmp_path, check=True)
