"""The values that a run used. Only the program reads the files that users write."""

import ast
import json
import re
from pathlib import Path
from typing import Any

from .errors import Error

# How parameters.cfg differs from a Python dictionary. Strings and comments match so as to stay.
SPELLING = re.compile(r'"(?:\\.|[^"\\])*"|#.*|(\w+)\s*=|true|false|[;()]')
IN_PYTHON = {";": ",", "(": "[", ")": "]", "true": "True", "false": "False"}


def value_text(value: Any) -> str:
    """A number, choice, list or group in the file's syntax."""
    if isinstance(value, dict):
        return "{ " + "".join(f"{name} = {value_text(x)}; " for name, x in value.items()) + "}"
    if isinstance(value, list):
        return "(" + ", ".join(map(value_text, value)) + ")"
    return json.dumps(value, ensure_ascii=False)


def values_of_cfg(text: str) -> dict[str, Any]:
    """For a run that has no parameters.json, as those of the first release have not."""
    text = SPELLING.sub(lambda m: f'"{m[1]}":' if m[1] else IN_PYTHON.get(m[0], m[0]), text)
    values = {}
    for name, value in dict(ast.literal_eval("{" + text + "\n}")).items():
        if isinstance(value, dict):
            values.update({f"{name}.{key}": member for key, member in value.items()})
        else:
            values[name] = value
    return values


def read_parameters(path: Path) -> dict[str, Any]:
    """The values of a run's parameters.cfg by their keys, such as "grid.resolution" and
    "black_holes". They come from the parameters.json beside it."""
    if path.with_suffix(".json").is_file():
        path = path.with_suffix(".json")
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    try:
        parameters = dict(json.loads(text)) if path.suffix == ".json" else values_of_cfg(text)
    except (SyntaxError, TypeError, ValueError) as problem:
        raise Error(f"{path} is not as hyperweyl wrote it") from problem
    for key in ("spacetime.dimensions", "grid.resolution", "grid.order"):
        if key not in parameters:
            raise Error(f"{path} is not as hyperweyl wrote it: it has no {key}")
    return parameters
