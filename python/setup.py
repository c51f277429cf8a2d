"""Builds the C program and bundles it. PARETOPLAN_BUILD may name a finished build to use instead."""
import os
import re
import subprocess
import sysconfig
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parent.parent


def cmake(*words: str | Path) -> None:
    subprocess.run(["cmake", *words], check=True)


class BuildWithProgram(build_py):
    def run(self) -> None:
        super().run()
        build = os.environ.get("PARETOPLAN_BUILD")
        if not build:
            build = str(Path(self.build_lib).with_name("cmake"))
            cmake("-S", ROOT, "-B", build)
            cmake("--build", build, "--target", "paretoplan", "--parallel", str(os.cpu_count() or 1))
        cmake("--install", build, "--component", "program", "--strip",
              "--prefix", Path(self.build_lib).resolve() / "paretoplan" / "native")


def version() -> str:
    return str(re.findall(r"project\(paretoplan VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0])


# The program needs this platform, but no particular Python.
setup(version=version(), cmdclass={"build_py": BuildWithProgram},
      options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}})
