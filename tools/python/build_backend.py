"""Builds the wheel for pip, with CMake.

The compiler and every library come from the system, so a backend that pip must download would add
only the need for a network. CMAKE_ARGS in the environment goes to CMake.
"""

from __future__ import annotations

import base64
import hashlib
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path
from typing import Any


def cmake_setting(pattern: str) -> str:
    found = re.search(pattern, Path("CMakeLists.txt").read_text(encoding="utf-8"))
    assert found, pattern
    return found[1]


def stem() -> str:
    return "dctsim-" + cmake_setting(r"project\(dctsim VERSION (\S+)")


def metadata() -> str:
    summary = cmake_setting(r'DESCRIPTION "(.*)"')
    return (f"Metadata-Version: 2.1\nName: dctsim\nVersion: {stem().split('-')[1]}\n"
            f"Summary: {summary}\nRequires-Python: >=3.9\n"
            "Provides-Extra: arrays\nRequires-Dist: numpy; extra == 'arrays'\n")


def compile_package(folder: Path) -> Path:
    """Returns the folder that holds the package."""
    subprocess.run(["cmake", "-S", ".", "-B", str(folder), "-G", "Ninja", "-DDCTSIM_PYTHON=ON",
                    "-DDCTSIM_BUILD_TESTS=OFF", "-DDCTSIM_INSTALL=OFF",
                    f"-DPython_EXECUTABLE={sys.executable}",
                    *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
    subprocess.run(["cmake", "--build", str(folder), "--target", "dctsim_python",
                    "--parallel", str(len(os.sched_getaffinity(0)))], check=True)
    return folder / "python"


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(wheel_directory: str, files: dict[str, bytes]) -> str:
    python = "cp{}{}".format(*sys.version_info)
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    about = f"{stem()}.dist-info/"
    files[about + "METADATA"] = metadata().encode()
    files[about + "WHEEL"] = (f"Wheel-Version: 1.0\nGenerator: dctsim\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    record = "".join(record_line(*file) for file in files.items()) + f"{about}RECORD,,\n"
    name = f"{stem()}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory) / name, "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, content in {**files, about + "RECORD": record.encode()}.items():
            wheel.writestr(path, content)
    return name


def build_wheel(wheel_directory: str, config_settings: Any = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as folder:
        package = compile_package(Path(folder)) / "dctsim"
        files = {f"dctsim/{path.name}": path.read_bytes()
                 for path in sorted(package.iterdir()) if path.is_file()}
    return write_wheel(wheel_directory, files)


def build_editable(wheel_directory: str, config_settings: Any = None,
                   metadata_directory: str | None = None) -> str:
    """The wheel only points to a build in the checkout."""
    folder = compile_package(Path("build-editable").resolve())
    return write_wheel(wheel_directory, {"dctsim.pth": os.fsencode(folder) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    """The checkout's latest commit."""
    name = f"{stem()}.tar.gz"
    subprocess.run(["git", "archive", f"--prefix={stem()}/", "-o", f"{sdist_directory}/{name}",
                    f"--add-virtual-file={stem()}/PKG-INFO:{metadata()}", "HEAD"], check=True)
    return name
