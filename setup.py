"""What pyproject.toml cannot say: the version is CMake's, and so is the folder build/."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from setuptools import setup

version, = re.findall(r"project\(hyperweyl VERSION (\S+)", Path("CMakeLists.txt").read_text())
with TemporaryDirectory() as scratch:
    setup(version=version,
          options={"build": {"build_base": scratch}, "egg_info": {"egg_base": scratch}})
