"""Reads the parameters.cfg that a run wrote. Only the program reads files that users write."""

import json
import re
from collections import deque
from pathlib import Path
from typing import Any

from .errors import Error

TOKEN = re.compile(r'#.*|"(?:\\.|[^"\\])*"|[\[\](){}=]|[^\s\[\](){}=;,#"]+')
ESCAPES = {"f": "\f", "n": "\n", "r": "\r", "t": "\t"}


def unescape(match: re.Match[str]) -> str:
    code = match[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else ESCAPES.get(code, code)


def read_value(tokens: deque[str]) -> Any:
    token = tokens.popleft()
    if token == "{":
        return read_group(tokens)
    if token in ("[", "("):
        values = []
        while tokens[0] not in ("]", ")"):
            values.append(read_value(tokens))
        tokens.popleft()
        return values
    if token.startswith('"'):
        return re.sub(r"\\(x[0-9a-fA-F]{2}|.)", unescape, token[1:-1])
    if token in ("true", "false"):
        return token == "true"
    return int(token) if token.lstrip("-").isdecimal() else float(token)


def read_group(tokens: deque[str]) -> dict[str, Any]:
    group = {}
    while (name := tokens.popleft()) != "}":
        if tokens.popleft() != "=":
            raise ValueError(name)
        group[name] = read_value(tokens)
    return group


def value_text(value: Any) -> str:
    """A number, choice, list or group in the file's syntax."""
    if isinstance(value, dict):
        return "{ " + "".join(f"{name} = {value_text(x)}; " for name, x in value.items()) + "}"
    if isinstance(value, list):
        return "(" + ", ".join(map(value_text, value)) + ")"
    return json.dumps(value)


def read_parameters(path: Path) -> dict[str, Any]:
    """The values by their keys, such as "grid.resolution" and "black_holes"."""
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    tokens = [token for token in TOKEN.findall(text) if not token.startswith("#")]
    try:
        groups = read_group(deque([*tokens, "}"]))
    except (IndexError, ValueError) as problem:
        raise Error(f"{path} is not as hyperweyl wrote it") from problem
    parameters = {}
    for name, value in groups.items():
        if isinstance(value, dict):
            parameters.update({f"{name}.{key}": member for key, member in value.items()})
        else:
            parameters[name] = value
    for key in ("spacetime.dimensions", "grid.resolution", "grid.order"):
        if key not in parameters:
            raise Error(f"{path} is not as hyperweyl wrote it: it has no {key}")
    return parameters
